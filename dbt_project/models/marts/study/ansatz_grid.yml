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
        description: >-
          α: 1 if only the net flow matters, δ if impacts add.
      - name: delta
        data_type: double
        description: >-
          δ: the exponent of impact in size.
      - name: y_ratio
        data_type: double
        description: Y = Σxr/Σx². Null if x is always 0.
      - name: r_squared
        data_type: double
        description: >-
          (Σxr)²/(Σx²·Σr²), uncentred. Null if x or r is always 0.
