models:
  - name: ansatz_grid
    description: >-
      One row per cell of the grid: the regression of r on x = (Σφ^•α)^•(δ/α) over stock-days.
    data_tests:
      - unique_and_finite:
          name: ansatz_grid_is_unique_and_finite
          arguments: {key: [alpha, delta]}
    columns:
      - name: alpha
        data_type: double
        description: "{{ doc('coimpact_alpha') }}"
      - name: delta
        data_type: double
        description: "{{ doc('coimpact_delta') }}"
      - name: y_ratio
        data_type: double
        description: Y = Σxr/Σx². Null if x is always 0.
      - name: r_squared
        data_type: double
        description: >-
          (Σxr)²/(Σx²·Σr²), uncentred. Null if x or r is always 0.

unit_tests:
  - name: months_add_up
    model: ansatz_grid
    given:
      - input: ref('int_return_sums')
        rows: [{sum_rr: 12}, {sum_rr: 20}]
      - input: ref('int_ansatz_sums')
        rows:
          - {family: grid, alpha: 1, delta: 0.5, sum_xr: 1, sum_xx: 1}
          - {family: grid, alpha: 1, delta: 0.5, sum_xr: 3, sum_xx: 1}
          - {family: additive, alpha: 1, delta: 0.5, sum_xr: 9, sum_xx: 9}
    expect:
      rows: [{y_ratio: 2, r_squared: 0.25}]
