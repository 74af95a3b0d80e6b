unit_tests:
  - name: an_order_that_is_alone_meets_no_crowd
    model: int_size_moments
    given:
      - input: ref('int_cost_terms')
        rows:
          - {trade_date: 2024-01-02, size_bin: -4, weight: 2, crowd_met: -3}
          - {trade_date: 2024-01-03, size_bin: -4, weight: 1, crowd_met: 0}
    expect:
      rows:
        - {month: 2024-01-01, n_crowded: 1, weight: 3, crowd_squared: 18}
