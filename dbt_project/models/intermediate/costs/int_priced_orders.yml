unit_tests:
  - name: only_an_order_with_no_times_is_held_to_the_days_vwap
    model: int_priced_orders
    given:
      - input: ref('int_bar_history')
        rows: []
      - input: ref('daily_bars')
        rows:
          - {trade_date: 2024-01-02, symbol: A, vwap: 7}
      - input: ref('int_paid_orders')
        rows:
          - {metaorder_id: 1, trade_date: 2024-01-02, symbol: A, price: 8, open: 6}
          - {metaorder_id: 2, trade_date: 2024-01-02, symbol: A, price: 8, open: 6, start_time: "2024-01-02 10:00:00", end_time: "2024-01-02 11:00:00"}
    expect:
      rows:
        - {metaorder_id: 1, vwap: 7, day_vwap: 7}
        - {metaorder_id: 2, vwap: null, day_vwap: 7}
