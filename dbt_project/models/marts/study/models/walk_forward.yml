models:
  - name: walk_forward
    description: >-
      One row per month but the first, and law: its returns predicted from the earlier months alone.
    data_tests:
      - unique_and_finite:
          name: walk_forward_is_unique_and_finite
          arguments: {key: [month, law]}
    columns:
      - name: month
        data_type: date
        description: "{{ doc('coimpact_month') }}"
      - name: law
        data_type: varchar
        description: net_flow, additive, linear or no_impact.
      - name: delta
        data_type: double
        description: The exponent that fitted the earlier months best. Null for no_impact.
      - name: y_ratio
        data_type: double
        description: The Y fitted on the earlier months.
      - name: n_stock_days
        data_type: bigint
        description: How many stock-days.
      - name: total_squares
        data_type: double
        description: The month's Σr².
      - name: r_squared
        data_type: double
        description: >-
          1 − Σ(r − prediction)²/Σr². Negative if worse than predicting nothing. Null if r is always
          0.

unit_tests:
  - name: february_is_predicted_with_januarys_slope
    model: walk_forward
    given:
      - input: ref('int_return_sums')
        rows: [{month: 2024-02-01, sum_rr: 16}]
      - input: ref('int_ansatz_sums')
        rows:
          - {month: 2024-01-01, family: linear, delta: 1, sum_xr: 2, sum_xx: 1}
          - {month: 2024-02-01, family: linear, delta: 1, sum_xr: 3, sum_xx: 1}
    expect:
      rows: [{law: linear, y_ratio: 2, r_squared: 0.5}, {law: no_impact, y_ratio: 0, r_squared: 0}]
