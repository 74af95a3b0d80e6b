unit_tests:
  - name: a_bin_is_a_tenth_of_a_decade
    model: int_order_histogram
    given:
      - input: ref('metaorders')
        rows:
          - {trade_date: 2024-01-02, sign: -1, phi: -0.011, participation_rate: 0.11, volume_duration: 1}
          - {trade_date: 2024-01-03, sign: -1, phi: -0.012, participation_rate: 0.12, volume_duration: 0.9}
    expect:
      rows: [{phi_bin: -20, participation_bin: -10, duration_bin: -1, n_metaorders: 2}]
