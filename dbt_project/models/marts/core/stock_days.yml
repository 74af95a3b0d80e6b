models:
  - name: stock_days
    description: One row per date and symbol with at least one kept metaorder.
    data_tests:
      - unique_and_finite:
          name: stock_days_is_unique_and_finite
          arguments: {key: [trade_date, symbol]}
    columns:
      - name: trade_date
        data_type: date
        description: "{{ doc('coimpact_trade_date') }}"
      - name: symbol
        data_type: varchar
        description: "{{ doc('coimpact_symbol') }}"
      - name: n_metaorders
        data_type: integer
        description: "{{ doc('coimpact_n_metaorders') }}"
      - name: net_sign
        data_type: integer
        description: Buys minus sells, counted in metaorders.
      - name: net_phi
        data_type: double
        description: "{{ doc('coimpact_net_phi') }}"
      - name: gross_phi
        data_type: double
        description: The sum of abs(φ) over the stock-day's metaorders.
      - name: herfindahl
        data_type: double
        description: ζ = Σφ²/(Σabs(φ))², from 1/N for equal sizes to 1 when one order dominates.
      - name: rho
        data_type: double
        description: >-
          ρ: the mean product of signs over the stock-day's pairs of metaorders. Null at N = 1.
      - name: crowd_pressure
        data_type: double
        description: >-
          The mean over metaorders of ε·(Φ − φ)^•½: the others' impact in an order's direction, over
          Y.
      - name: open
        data_type: double
        description: The opening price.
      - name: volume
        data_type: double
        description: >-
          V: the day's market volume, in shares.
      - name: volatility
        data_type: double
        description: "{{ doc('coimpact_volatility') }}"
      - name: normalized_return
        data_type: double
        description: r = ln(close/open)/σ. It is not signed by any order's side.
      - name: size_group
        data_type: varchar
        description: >-
          small, mid or large: the stock's third of that month's traded stocks, by market
          capitalisation if at least half have one, else by traded value. Null if it lacks the
          figure.
      - name: currency
        data_type: varchar
        description: "{{ doc('coimpact_currency') }}"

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

  - name: two_buyers_push_each_other
    model: stock_days
    given:
      - input: ref('int_stock_day_flows')
        format: sql
        rows: |
          select date '2024-01-02' as trade_date, 'A' as symbol, 2 as n_metaorders, 2 as net_sign,
              0.5 as net_phi, 0.5 as gross_phi, 0.5 as herfindahl, [0.25, 0.25] as phis, 1 as open,
              8 as volume, 9 as market_cap, 1 as volatility, 0 as normalized_return, 'USD' as currency
    expect:
      rows: [{rho: 1, crowd_pressure: 0.5, size_group: small}]
