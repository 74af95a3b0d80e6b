unit_tests:
  - name: one_plus_twice_the_shifted_root
    model: int_cost_residuals
    given:
      - input: ref('int_shortfall_fit')
        rows:
          - {intercept: 1, timing: 0, y_ratio: 2, shift: 9, own_y_ratio: 3, rest_y_ratio: 0, drift_y_ratio: 1, own_participation_effect: 0}
      - input: ref('int_cost_terms')
        rows:
          - {size: 16, range_bps: 5000, filled_root: 2, paid_root: 2}
    expect:
      rows:
        - {expected: 5, expected_bps: 25000, impact: 4, drift: 2}
