unit_tests:
  - name: an_order_counts_under_each_of_its_names
    model: int_term_sums
    given:
      - input: ref('int_cost_terms')
        rows:
          - {trade_date: 2024-01-02, broker: A, algo: POV, weight: 1, shortfall_bps: 3}
          - {trade_date: 2024-01-02, broker: B, algo: POV, weight: 2, shortfall_bps: 5}
    expect:
      rows:
        - {name: A, weight: 1, weighted_shortfall: 3}
        - {name: B, weight: 2, weighted_shortfall: 10}
        - {name: POV, weight: 3, weighted_shortfall: 13}
        - {name: 2024-01, weight: 3, weighted_shortfall: 13}
        - {name: all, weight: 3, weighted_shortfall: 13}
