unit_tests:
  - name: moves_are_weighted_by_value_and_the_laws_parts_lose_their_y
    model: int_law_sums
    given:
      - input: ref('impact_law')
        rows: [{y_ratio: 0.5}]
      - input: ref('metaorder_moves')
        format: csv
        rows: |
          trade_date,broker,traded_value,volatility,signed_return,own_impact,crowd_impact
          2024-01-02,P,3,1,1,0.5,0.25
          2024-01-02,P,1,1,5,0.5,0.25
    expect:
      rows:
        - {name: P, n: 2, value: 4, total: 80000, own: 40000, crowd: 20000}
        - {name: 2024-01, n: 2, value: 4, total: 80000, own: 40000, crowd: 20000}
