models:
  - name: walk_forward_summary
    description: >-
      One row per law: walk_forward over all months. Empty with only one month.
    data_tests:
      - unique_and_finite:
          name: walk_forward_summary_is_unique_and_finite
          arguments: {key: [law]}
    columns:
      - name: law
        data_type: varchar
        description: net_flow, additive, linear or no_impact.
      - name: n_months
        data_type: bigint
        description: How many months were predicted.
      - name: r_squared
        data_type: double
        description: The out-of-sample r² over those months.
      - name: gap_to_best
        data_type: double
        description: How far r_squared lies below the best law's.
      - name: gap_error
        data_type: double
        description: The standard error of that gap, clustered by month. Null with one month.
      - name: verdict
        data_type: varchar
        description: >-
          best; worse, if the gap is significant at 5%; cannot_tell; or insufficient_data, below
          three months.

unit_tests:
  - name: months_are_weighted_by_their_squares
    model: walk_forward_summary
    given:
      - input: ref('walk_forward')
        format: csv
        rows: |
          month,law,r_squared,total_squares
          2024-01-01,linear,0.25,3
          2024-02-01,linear,0.75,1
          2024-01-01,no_impact,0,3
          2024-02-01,no_impact,0,1
    expect:
      rows:
        - {law: linear, r_squared: 0.375, gap_to_best: 0, verdict: insufficient_data}
        - {law: no_impact, r_squared: 0, gap_to_best: 0.375, verdict: insufficient_data}
