unit_tests:
  - name: sizes_are_summed_apart
    model: int_size_weights
    given:
      - input: ref('int_cost_terms')
        rows:
          - {trade_date: 2024-01-02, size_bin: -4, weight: 1, crowd_met: 3}
          - {trade_date: 2024-01-02, size_bin: -4, weight: 2, crowd_met: -1}
          - {trade_date: 2024-01-02, size_bin: -3, weight: 4, crowd_met: 0}
    expect:
      rows:
        - {name: 2024-01, size_bin: -4, weight: 3, crowd_met: 1}
        - {name: 2024-01, size_bin: -3, weight: 4, crowd_met: 0}
