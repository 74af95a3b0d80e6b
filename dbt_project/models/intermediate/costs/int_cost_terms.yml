unit_tests:
  - name: a_quarter_filled_in_the_fits_own_benchmark
    model: int_cost_terms
    given:
      - input: ref('int_shortfall_fit')
        rows: [{benchmark: arrival, shift: 9, own_y_ratio: 3}]
      - input: ref('int_cost_orders')
        rows:
          - {trade_date: 2024-01-02, benchmark: arrival, size: 64, fill_rate: 0.25, half_spread: 8, value: 9, volatility: 0.5, life: 0.99}
          - {trade_date: 2024-01-02, benchmark: open, size: 16}
    expect:
      rows:
        - {filled_root: 2, paid_root: 0.5, known_spread: 2, unknown_spread: 0, root_with_speed: 0, weight: 12}
