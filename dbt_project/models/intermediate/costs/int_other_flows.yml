unit_tests:
  - name: an_order_meets_the_part_of_the_others_that_overlaps_it
    model: int_other_flows
    given:
      - input: ref('int_placed_orders')
        rows:
          - {metaorder_id: 1, trade_date: 2024-01-02, symbol: A, is_timed: true, starts: 0.25, life: 0.25, sign: 1, quantity: 7}
      - input: ref('int_crowd_trades')
        rows:
          - {trade_date: 2024-01-02, symbol: A, net_quantity: 7, starts: 0.25, ends: 0.5}
          - {trade_date: 2024-01-02, symbol: A, net_quantity: 100, starts: 0, ends: 1}
          - {trade_date: 2024-01-02, symbol: A, net_quantity: -10, starts: 0.375, ends: 0.625}
          - {trade_date: 2024-01-02, symbol: A, net_quantity: 99, starts: 0.75, ends: 1}
    expect:
      rows:
        - {other_quantity: 20}
