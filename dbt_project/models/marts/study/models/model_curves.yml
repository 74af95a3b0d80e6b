models:
  - name: model_curves
    description: One row per calibrated model, N or mix of N, and size.
    data_tests:
      - unique_and_finite:
          name: model_curves_is_unique_and_finite
          arguments: {key: [model, weighting, n_metaorders, phi]}
    columns:
      - name: model
        data_type: varchar
        description: "{{ doc('coimpact_model') }}"
      - name: weighting
        data_type: varchar
        description: >-
          fixed_n; stock_days, the paper's average over p(N); or metaorders, over N·p(N), which is
          the mix that an order meets.
      - name: n_metaorders
        data_type: integer
        description: N. Null for a mix.
      - name: phi
        data_type: double
        description: The order's size, as a fraction of the day's volume. 0 is the limit from above.
      - name: impact
        data_type: double
        description: >-
          The expected impact, in units of σ. Null without a fitted Y. It is only as good as that
          Y's status in ansatz_fits.
      - name: normalized_impact
        data_type: double
        description: The expected impact over Y.
      - name: intercept
        data_type: double
        description: >-
          I₀: the curve's impact at φ = 0. Null without a fitted Y.
      - name: crossover_phi
        data_type: double
        description: >-
          The size where the linear and power-law asymptotes meet; for a mix, its mean. Null for
          sign_model_observed.

unit_tests:
  - name: orders_meet_large_crowds_more_often_than_days_do
    model: model_curves
    given:
      - input: ref('impact_law')
        rows: [{model_y_ratio: 2}]
      - input: ref('ansatz_fits')
        rows: [{variant: square_root}]
      - input: ref('int_model_impacts')
        rows:
          - {model: sign_model_observed, n_metaorders: 1, phi: 0, weight: 1, normalized_impact: 0}
          - {model: sign_model_observed, n_metaorders: 3, phi: 0, weight: 1, normalized_impact: 4}
    expect:
      rows:
        - {weighting: fixed_n, impact: 0}
        - {weighting: fixed_n, impact: 8}
        - {weighting: stock_days, impact: 4}
        - {weighting: metaorders, impact: 6}
