unit_tests:
  - name: the_excess_is_over_days_with_the_same_n
    model: int_symbol_crowding
    given:
      - input: ref('calibration')
        rows: [{sample: all, n_metaorders: 1}, {sample: all, n_metaorders: 2, mean_rho: 0.25}]
      - input: ref('crowding_monitor')
        rows:
          - {trade_date: 2024-01-02, symbol: A, is_crowded: true}
          - {trade_date: 2024-01-03, symbol: A, is_crowded: false}
      - input: ref('stock_days')
        rows:
          - {trade_date: 2024-01-02, symbol: A, n_metaorders: 2, rho: 1}
          - {trade_date: 2024-01-03, symbol: A, n_metaorders: 1}
    expect:
      rows: [{n_shared_days: 1, n_crowded_days: 1, excess_rho: 0.75}]
