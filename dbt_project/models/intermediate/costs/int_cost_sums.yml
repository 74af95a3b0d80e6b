unit_tests:
  - name: what_all_miss_at_a_size_is_no_ones_doing
    model: int_cost_sums
    given:
      - input: ref('int_cost_residuals')
        rows:
          - {trade_date: 2024-01-02, broker: A, size_bin: 0, value: 1, volatility: 1, life: 0.99, shortfall: 3, constant: 0, spread: 0, impact: 0, drift: 0}
          - {trade_date: 2024-01-02, broker: B, size_bin: 0, value: 1, volatility: 1, life: 0.99, shortfall: 1, constant: 0, spread: 0, impact: 0, drift: 0}
    expect:
      rows:
        - {name: A, weight: 1, unexplained: 10000}
        - {name: B, weight: 1, unexplained: -10000}
        - {name: 2024-01, weight: 2, unexplained: 0}
