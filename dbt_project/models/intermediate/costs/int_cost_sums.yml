unit_tests:
  - name: what_all_miss_at_a_size_is_no_ones_doing
    model: int_cost_sums
    given:
      - input: ref('int_shortfall_fit')
        rows:
          - {own_constant: 0, rest_constant: 0, own_y_ratio: 0, rest_y_ratio: 0, drift_y_ratio: 0, own_participation_effect: 0, own_spread_effect: 0, own_thinness_effect: 0}
      - input: ref('int_term_sums')
        rows:
          - {dimension: all, attributed: "{n_orders: 2, value: 8}"}
          - dimension: broker
            name: A
            weight: 2
            weighted: "{shortfall: 6, fill_rate: 0, unfilled: 0, known_spread: 0, unknown_spread: 0, filled_thinness: 0, filled_root: 0, paid_root: 0, crowding: 0}"
      - input: ref('int_size_moments')
        rows:
          - size_bin: 0
            weight: 4
            weighted: "{shortfall: 8, fill_rate: 0, unfilled: 0, known_spread: 0, unknown_spread: 0, filled_thinness: 0, filled_root: 0, paid_root: 0, crowding: 0}"
      - input: ref('int_size_weights')
        rows: [{dimension: broker, name: A, size_bin: 0, weight: 2}]
    expect:
      rows:
        # A's orders paid 3, where all paid 2. The usual value is 4, which halves the weights.
        - {name: A, weight: 1, unexplained: 1}
