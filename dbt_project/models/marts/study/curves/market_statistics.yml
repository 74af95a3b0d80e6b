models:
  - name: market_statistics
    description: One row per summary figure, beside the paper's.
    data_tests:
      - unique_and_finite:
          name: market_statistics_is_unique_and_finite
          arguments: {key: [statistic]}
    columns:
      - name: statistic
        data_type: varchar
        description: >-
          mean_n, phi_std, phi_std_exponent, sign_correlation, sign_correlation_plateau,
          participation_exponent, duration_exponent, participation_duration_correlation or
          volume_share. `intercept` is I₀, the day's move that even a tiny order meets, in σ, and
          intercept_bps is that at the mean σ.
      - name: value
        data_type: double
        description: The measured value. Null with insufficient data.
      - name: standard_error
        data_type: double
        description: >-
          Clustered by date; for an exponent, that of the line through the bins. Null where none is
          computed.
      - name: paper_value
        data_type: double
        description: The paper's value. Null if it gives none.
      - name: status
        data_type: varchar
        description: ok or insufficient_data.
      - name: low
        data_type: double
        description: The low end of its 95% confidence interval. Null without a standard error.
      - name: high
        data_type: double
        description: The high end.

unit_tests:
  - name: three_lone_days_and_a_crowd_of_five_average_two
    model: market_statistics
    given:
      - input: ref('stg_settings')
        rows: [{plateau_min_n: 20}]
      - input: ref('order_distributions')
        rows: []
      - input: ref('crowding_by_month')
        rows: []
      - input: ref('ansatz_fits')
        rows: []
      - input: ref('crowding_by_n')
        rows: []
      - input: ref('int_order_histogram')
        rows: []
      - input: ref('stock_days')
        rows: [{gross_phi: 0.25, volume: 4, open: 2}]
      - input: ref('int_crowd_sums')
        rows:
          - {sample: all, n_metaorders: 1, n_stock_days: 3}
          - {sample: all, n_metaorders: 5, n_stock_days: 1}
    expect:
      format: csv
      rows: |
        statistic,value
        mean_n,2
        volume_share,0.25
        intercept,
        intercept_bps,
        phi_std,
        phi_std_exponent,
        sign_correlation,
        sign_correlation_plateau,
        participation_exponent,
        duration_exponent,
        participation_duration_correlation,
