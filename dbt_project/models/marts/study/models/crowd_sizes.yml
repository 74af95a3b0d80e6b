models:
  - name: crowd_sizes
    description: >-
      One row per pool of N and tenth of a decade in size: the observed sizes that the models use.
    data_tests:
      - unique_and_finite:
          name: crowd_sizes_is_unique_and_finite
          arguments: {key: [pool, size_bin]}
    columns:
      - name: pool
        data_type: integer
        description: The pool in calibration, for the sample all.
      - name: size_bin
        data_type: integer
        description: floor(10·log₁₀(abs(φ))).
      - name: mean_size
        data_type: double
        description: The bin's mean abs(φ).
      - name: n_orders
        data_type: bigint
        description: How many metaorders.

unit_tests:
  - name: three_fine_bins_make_one
    model: crowd_sizes
    given:
      - input: ref('calibration')
        rows: [{sample: all, n_metaorders: 2, pool: 2}, {sample: correlated, n_metaorders: 2, pool: 2}]
      - input: ref('int_size_histogram')
        rows:
          - {n_metaorders: 2, size_bin: -3, n_orders: 3, sum_size: 2}
          - {n_metaorders: 2, size_bin: -1, n_orders: 1, sum_size: 1}
    expect:
      rows: [{size_bin: -1, n_orders: 4, mean_size: 0.75}]
