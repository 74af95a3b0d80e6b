unit_tests:
  - name: like_orders_of_a_day_share_a_cell
    model: int_cost_cells
    given:
      - input: ref('int_cost_orders')
        rows:
          - {trade_date: 2024-01-02, size: 0.25, shortfall: 1, is_later_day: false, market_move: 1}
          - {trade_date: 2024-01-02, size: 0.25, shortfall: 3, is_later_day: false, market_move: 1}
          - {trade_date: 2024-01-02, size: 0.25, shortfall: 4, is_later_day: false, market_move: -1}
    expect:
      rows:
        - {count: 2, size: 0.25, shortfall: 2, mean_square: 5}
        - {count: 1, size: 0.25, shortfall: 4, mean_square: 16}
