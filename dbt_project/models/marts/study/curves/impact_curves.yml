models:
  - name: impact_curves
    description: >-
      One row per curve, segment and bin of sizes. Bins are evenly filled, and equal sizes share
      one.
    data_tests:
      - unique_and_finite:
          name: impact_curves_is_unique_and_finite
          arguments: {key: [curve, segment, bin]}
    columns:
      - name: curve
        data_type: varchar
        description: "{{ doc('coimpact_curve') }}"
      - name: segment
        data_type: varchar
        description: "{{ doc('coimpact_segment') }}"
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
      - name: standard_error
        data_type: double
        description: >-
          The sample standard deviation over √n, as in the paper. It ignores shared returns. Null
          with one observation.
      - name: clustered_standard_error
        data_type: double
        description: >-
          The standard error of impact, clustered by date. Use this one. Null with one date.
      - name: normalized_impact
        data_type: double
        description: impact over the segment's Y in y_ratios. Null unless that is positive.

unit_tests:
  - name: returns_of_one_and_three_have_a_mean_of_two_and_an_error_of_one
    model: impact_curves
    given:
      - input: ref('y_ratios')
        rows: [{sort_order: 0, y_ratio: 4}]
      - input: ref('int_bin_sums')
        rows:
          - {segment_id: 0, bin: 1, trade_date: 2024-01-02, n_observations: 1, sum_size: 0.25, sum_y: 1, sum_yy: 1}
          - {segment_id: 0, bin: 1, trade_date: 2024-01-03, n_observations: 1, sum_size: 0.75, sum_y: 3, sum_yy: 9}
          - {segment_id: 0, bin: 1, n_metaorders: 1, n_observations: 2, sum_size: 1, sum_y: 4, sum_yy: 10}
    expect:
      rows: [{n_observations: 2, mean_abs_phi: 0.5, impact: 2, standard_error: 1, normalized_impact: 0.5}]
