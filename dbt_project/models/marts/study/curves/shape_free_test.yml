models:
  - name: shape_free_test
    description: >-
      One row per α of the grid: how well bin means of r on Σφ^•α explain returns, with no shape
      assumed.
    data_tests:
      - unique_and_finite:
          name: shape_free_test_is_unique_and_finite
          arguments: {key: [alpha]}
    columns:
      - name: alpha
        data_type: double
        description: "{{ doc('coimpact_alpha') }}"
      - name: n_bins
        data_type: integer
        description: >-
          How many bins have stock-days. Each is a third of a decade wide, and both signs share it.
      - name: r_squared
        data_type: double
        description: The share of Σr² explained. Null if r is always 0.
      - name: adjusted_r_squared
        data_type: double
        description: >-
          The same, less what that many bins explain by chance. Null with as many bins as
          stock-days.

unit_tests:
  - name: two_bin_means_explain_half
    model: shape_free_test
    given:
      - input: ref('int_return_sums')
        rows: [{sum_rr: 8, n_stock_days: 4}]
      - input: ref('int_ansatz_sums')
        rows:
          - {family: step, alpha: 1, delta: 0, sum_xr: -2, sum_xx: 2}
          - {family: step, alpha: 1, delta: 1, sum_xr: 2, sum_xx: 2}
          - {family: step, alpha: 1, delta: 2, sum_xr: 0, sum_xx: 0}
    expect:
      rows: [{n_bins: 2, r_squared: 0.5, adjusted_r_squared: 0}]
