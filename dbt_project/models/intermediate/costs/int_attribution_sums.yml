unit_tests:
  - name: what_the_causes_leave_is_unexplained
    model: int_attribution_sums
    given:
      - input: ref('int_shortfall_fit')
        rows:
          - {own_y_ratio: 3, rest_y_ratio: 0, drift_y_ratio: 0, own_participation_effect: 0, own_spread_effect: 1, own_thinness_effect: 0, market_effect: 1}
      - input: ref('int_term_sums')
        rows:
          - attributed: "{measure: attributed, money: 20, value: 100}"
            money: "{known_spread: 1, unknown_spread: 0, filled_thinness: 0, paid_root: 2, filled_root: 2, crowding: 5, market_term: 4}"
    expect:
      rows:
        - {measure: attributed, money: 20}
        - {measure: spread, money: 1}
        - {measure: impact, money: 6}
        - {measure: crowding, money: 0}
        - {measure: market, money: 4}
        - {measure: unexplained, money: 9}
