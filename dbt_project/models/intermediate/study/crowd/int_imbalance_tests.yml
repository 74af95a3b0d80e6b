unit_tests:
  - name: two_orders_are_too_few_to_test
    model: int_imbalance_tests
    given:
      - input: ref('stg_settings')
        rows: [{false_discovery_rate: 0.05}]
      - input: ref('calibration')
        rows: [{sample: all, n_metaorders: 2, sign_correlation: 0}]
      - input: ref('stock_days')
        rows: [{n_metaorders: 2, net_sign: 2}, {n_metaorders: 2, net_sign: -2}]
    expect:
      rows: [{n_metaorders: 2, imbalance: 2, q_independent: null, q_model: null}]
