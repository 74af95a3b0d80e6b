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
