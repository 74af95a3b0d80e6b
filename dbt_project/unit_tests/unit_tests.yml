unit_tests:
  - name: one_dissenter_in_four_gives_no_correlation
    model: stock_days
    given:
      - input: ref('int_stock_day_flows')
        rows:
          - {trade_date: 2024-01-02, symbol: A, n_metaorders: 4, net_sign: 2}
          - {trade_date: 2024-01-02, symbol: B, n_metaorders: 2, net_sign: 0}
          - {trade_date: 2024-01-02, symbol: C, n_metaorders: 1, net_sign: -1}
    expect:
      rows: [{symbol: A, rho: 0}, {symbol: B, rho: -1}, {symbol: C, rho: null}]

  - name: fractional_shares_that_cancel_give_exactly_zero
    model: int_stock_day_flows
    given:
      - input: ref('int_judged_metaorders')
        rows:
          - {trade_date: 2024-01-02, symbol: A, sign: 1, quantity: 0.1}
          - {trade_date: 2024-01-02, symbol: A, sign: 1, quantity: 0.2}
          - {trade_date: 2024-01-02, symbol: A, sign: -1, quantity: 0.3}
          - {trade_date: 2024-01-02, symbol: A, sign: 1, quantity: 9, reason: too_short}
      - input: ref('daily_bars')
        rows: [{trade_date: 2024-01-02, symbol: A, volume: 10}]
    expect:
      rows: [{n_metaorders: 3, net_phi: 0}]

  - name: each_filter_excludes_at_its_threshold_and_not_before
    model: int_judged_metaorders
    given:
      - input: ref('stg_settings')
        rows: [{latest_end_time: "16:01:00", min_duration_seconds: 120, max_participation: 0.3}]
      - input: ref('daily_bars')
        rows: [{trade_date: 2024-01-02, symbol: A, volume: 100, is_usable: true}]
      - input: ref('int_interval_volumes')
        rows: []
      - input: ref('int_merged_metaorders')
        format: csv
        rows: |
          metaorder_id,trade_date,symbol,sign,quantity,start_time,end_time,interval_volume
          1,2024-01-02,A,1,29,2024-01-02 15:58:58,2024-01-02 16:00:59,
          2,2024-01-02,A,1,1,2024-01-02 16:00:00,2024-01-02 16:01:00,
          3,2024-01-02,A,1,1,2024-01-02 10:00:00,2024-01-02 10:02:00,
          4,2024-01-02,A,1,3,,,10
          5,2024-01-02,A,1,30,,,
          6,2024-01-02,A,1,101,,,
          7,2024-01-02,A,1,1,2024-01-02 10:00:00,2024-01-03 09:45:00,
    expect:
      rows:
        - {metaorder_id: 1, reason: null}
        - {metaorder_id: 2, reason: ends_late}
        - {metaorder_id: 3, reason: too_short}
        - {metaorder_id: 4, reason: high_participation}
        - {metaorder_id: 5, reason: high_participation}
        - {metaorder_id: 6, reason: exceeds_volume}
        - {metaorder_id: 7, reason: ends_late}

  - name: the_investor_level_merges_a_side_across_brokers
    model: int_merged_metaorders
    given:
      - input: ref('stg_settings')
        rows: [{metaorder_level: investor}]
      - &reported
        input: ref('int_reported_metaorders')
        rows:
          - {metaorder_id: 1, investor: X, broker: P, sign: 1, quantity: 10}
          - {metaorder_id: 2, investor: X, broker: Q, sign: 1, quantity: 20}
          - {metaorder_id: 3, investor: X, broker: P, sign: -1, quantity: 30}
          - {metaorder_id: 4, sign: 1, quantity: 1}
          - {metaorder_id: 5, sign: 1, quantity: 2}
    expect:
      rows:
        - {metaorder_id: 1, broker: null, sign: 1, quantity: 30}
        - {metaorder_id: 3, broker: P, sign: -1, quantity: 30}
        - {metaorder_id: 4, broker: null, sign: 1, quantity: 1}
        - {metaorder_id: 5, broker: null, sign: 1, quantity: 2}

  - name: the_net_level_cancels_a_round_trip_and_leaves_the_anonymous_alone
    model: int_merged_metaorders
    given:
      - input: ref('stg_settings')
        rows: [{metaorder_level: investor_net}]
      - *reported
    expect:
      rows:
        - {metaorder_id: 1, sign: null, quantity: 0}
        - {metaorder_id: 4, sign: 1, quantity: 1}
        - {metaorder_id: 5, sign: 1, quantity: 2}

  - name: equal_sizes_share_a_bin
    model: int_bin_sums
    given:
      - input: ref('stg_settings')
        rows: [{fit_min_phi: 0, fit_max_phi: 1}]
      - input: ref('int_size_cells')
        rows: [{segment_id: 0, size_cell: 0, n_below: 0, n_observations: 4, n_bins: 2}]
      - input: ref('int_observations')
        rows:
          - {segment_id: 0, size_cell: 0, size: 1}
          - {segment_id: 0, size_cell: 0, size: 2}
          - {segment_id: 0, size_cell: 0, size: 2}
          - {segment_id: 0, size_cell: 0, size: 3}
    expect:
      rows:
        # Once by date, and once by N.
        - {bin: 1, n_observations: 3}
        - {bin: 2, n_observations: 1}
        - {bin: 1, n_observations: 3}
        - {bin: 2, n_observations: 1}

  - name: a_snapshot_holds_until_the_next
    model: stg_universe
    given:
      - input: ref('stg_dead_spans')
        rows: []
      - input: source('raw', 'universe')
        rows: [{symbol: BRK.B, as_of: 2024-01-01}, {symbol: A, as_of: 2024-02-01}]
    expect:
      rows:
        - {symbol_key: BRKB, valid_to: 2024-01-31}
        - {symbol_key: A, valid_to: 9999-01-01}
