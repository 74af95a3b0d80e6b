unit_tests:
  - name: chosen_groups_are_added_and_the_later_load_stands
    model: stg_flows
    given:
      - input: ref('int_months')
        rows: []
      - input: ref('stg_dead_spans')
        rows: []
      - input: ref('stg_aliases')
        rows: []
      - input: ref('stg_symbols')
        rows: []
      - input: ref('stg_settings')
        format: sql
        rows: |
          select 'UTC' as timezone, ['foreign', 'trusts'] as flow_groups
      - input: source('raw', 'flows')
        rows:
          - {load_id: 1, trade_date: 2024-01-02, symbol: A, investor: Foreign, sign: 1, quantity: 99}
          - {load_id: 2, trade_date: 2024-01-02, symbol: A, investor: Foreign, sign: 1, quantity: 10}
          - {load_id: 1, trade_date: 2024-01-02, symbol: A, investor: trusts, sign: -1, quantity: 3}
          - {load_id: 1, trade_date: 2024-01-02, symbol: A, investor: dealers, sign: 1, quantity: 50}
    expect:
      rows:
        - {symbol: A, net_quantity: 7}
