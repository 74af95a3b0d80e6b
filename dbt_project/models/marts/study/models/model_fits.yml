models:
  - name: model_fits
    description: >-
      One row per segment and model: whether the model describes the bins up to fit_max_phi.
    data_tests:
      - unique_and_finite:
          name: model_fits_is_unique_and_finite
          arguments: {key: [curve, segment, model]}
    columns:
      - name: curve
        data_type: varchar
        description: all, by_n or by_rho.
      - name: segment
        data_type: varchar
        description: all, an N bucket such as 2-4, correlated or uncorrelated.
      - name: model
        data_type: varchar
        description: "{{ doc('coimpact_model') }}"
      - name: chi_squared
        data_type: double
        description: >-
          The misses squared, under the bins' covariance clustered by date. Null with too few dates
          or bins.
      - name: degrees_of_freedom
        data_type: integer
        description: The number of bins, less one for Y. Null without a fitted Y.
      - name: p_value
        data_type: double
        description: >-
          The chance of so large a miss if the curve were right (Hotelling's test). Null with
          chi_squared.
      - name: verdict
        data_type: varchar
        description: >-
          rejected (p below 0.01), consistent or insufficient_data. Noisy data is consistent with
          every model.

unit_tests:
  - name: a_model_is_rejected_below_one_percent
    model: model_fits
    given:
      - input: ref('int_segments')
        rows: [{segment_id: 0}]
      - input: ref('int_model_goodness')
        rows: [{segment_id: 0, model: a, p_value: 0.009}, {segment_id: 0, model: b, p_value: 0.01}]
    expect:
      rows: [{model: a, verdict: rejected}, {model: b, verdict: consistent}]
