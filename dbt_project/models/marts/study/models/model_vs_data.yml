models:
  - name: model_vs_data
    description: >-
      One row per measured bin and model, with the model taken under that bin's own mix of N.
    data_tests:
      - unique_and_finite:
          name: model_vs_data_is_unique_and_finite
          arguments: {key: [curve, segment, model, bin]}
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
      - name: bin
        data_type: integer
        description: The bin's number, from 1 for the smallest sizes.
      - name: n_observations
        data_type: bigint
        description: "{{ doc('coimpact_n_observations') }}"
      - name: mean_abs_phi
        data_type: double
        description: The bin's mean size, abs(φ) or abs(Φ), as a fraction of the day's volume.
      - name: impact
        data_type: double
        description: The bin's mean return in the direction of trading, in units of σ.
      - name: clustered_standard_error
        data_type: double
        description: >-
          The standard error of impact, clustered by date. Use this one. Null with one date.
      - name: model_impact
        data_type: double
        description: The model's impact, in units of σ. Null without a fitted Y.
      - name: z_score
        data_type: double
        description: >-
          (impact − model_impact)/clustered_standard_error. Null if either is unknown.

unit_tests:
  - name: the_gap_is_in_clustered_errors
    model: model_vs_data
    given:
      - input: ref('int_segments')
        rows: [{segment_id: 0, curve: all, segment: all}]
      - input: ref('int_model_bins')
        rows: [{segment_id: 0, bin: 1, model_impact: 1}]
      - input: ref('impact_curves')
        rows: [{curve: all, segment: all, bin: 1, impact: 2, clustered_standard_error: 0.5}]
    expect:
      rows: [{z_score: 2}]
