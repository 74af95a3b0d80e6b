models:
  - name: crowding_by_n
    description: One row per number N of metaorders on a stock-day.
    data_tests:
      - unique_and_finite:
          name: crowding_by_n_is_unique_and_finite
          arguments: {key: [n_metaorders]}
    columns:
      - name: n_metaorders
        data_type: integer
        description: "{{ doc('coimpact_n_metaorders') }}"
      - name: n_stock_days
        data_type: bigint
        description: How many stock-days.
      - name: probability
        data_type: double
        description: >-
          p(N): the share of stock-days.
      - name: mean_rho
        data_type: double
        description: The mean of ρ. Null at N = 1.
      - name: mean_rho_error
        data_type: double
        description: >-
          The standard error of mean_rho, clustered by date. Null at N = 1 or with one date.
      - name: sign_correlation
        data_type: double
        description: >-
          C_ε = (mean ρ − m²)/(1 − m²), with m the mean sign. Null at N = 1 or if all signs are
          equal.
      - name: phi_correlation
        data_type: double
        description: >-
          C_φ: the correlation of φ between two metaorders. Null at N = 1 or if φ does not vary.
      - name: phi_std
        data_type: double
        description: >-
          Σ_N: the population standard deviation of φ.
      - name: crossover_phi
        data_type: double
        description: >-
          φ*_N = Σ_N·√(N − 1): the size of the others' flow, below which impact is linear.
      - name: mean_herfindahl
        data_type: double
        description: The mean of ζ.
      - name: independent_herfindahl
        data_type: double
        description: The mean ζ that N sizes drawn independently from all metaorders would have.

unit_tests:
  - name: a_shared_lean_to_buy_is_not_correlation
    model: crowding_by_n
    given:
      - input: ref('int_independent_herfindahl')
        rows: [{n_metaorders: 5}]
      - input: ref('int_crowd_sums')
        rows:
          # The mean sign is a half, so a mean rho of a quarter is chance alone.
          - {sample: all, n_metaorders: 5, n_stock_days: 4, sum_rho: 1, sum_mean_sign: 2, sum_mean_phi: 4, sum_mean_square: 20, sum_mean_product: 12}
          - {sample: correlated, n_metaorders: 5, n_stock_days: 4, sum_rho: 4}
    expect:
      rows: [{mean_rho: 0.25, sign_correlation: 0, phi_correlation: 0.5, phi_std: 2, crossover_phi: 4}]
