models:
  - name: crowding_by_month
    description: >-
      One row per month and size group, and for the whole market. Errors are clustered by date, and
      null with one date.
    data_tests:
      - unique_and_finite:
          name: crowding_by_month_is_unique_and_finite
          arguments: {key: [month, size_group]}
    columns:
      - name: month
        data_type: date
        description: "{{ doc('coimpact_month') }}"
      - name: size_group
        data_type: varchar
        description: all, small, mid or large.
      - name: n_stock_days
        data_type: bigint
        description: How many stock-days.
      - name: mean_n
        data_type: double
        description: The mean number of metaorders on a stock-day.
      - name: sign_correlation
        data_type: double
        description: >-
          C_ε, pooled over stock-days with N > 1. Null if there are none, or all signs are equal.
      - name: sign_correlation_error
        data_type: double
        description: Its standard error.
      - name: intercept
        data_type: double
        description: >-
          I₀, in units of σ: the whole history's square-root Y × the month's mean crowd_pressure
          over metaorders. Null unless that Y is ok.
      - name: intercept_error
        data_type: double
        description: Its standard error, with Y taken as known.
      - name: y_ratio
        data_type: double
        description: The month's own Y in r = Y·Φ^•½. Null if Φ is always 0.
      - name: y_ratio_error
        data_type: double
        description: Its standard error.

unit_tests:
  - name: a_day_of_buyers_and_a_day_of_sellers_are_fully_correlated
    model: crowding_by_month
    given:
      - input: ref('ansatz_fits')
        rows: [{variant: square_root, status: ok, y_ratio: 2}]
      - input: ref('stock_days')
        format: csv
        rows: |
          trade_date,n_metaorders,net_sign,rho,net_phi,crowd_pressure,normalized_return
          2024-01-02,2,2,1,0.25,0.25,1
          2024-01-03,2,-2,1,-0.25,0.75,-1
    expect:
      rows: [{mean_n: 2, sign_correlation: 1, intercept: 1, y_ratio: 2}]
