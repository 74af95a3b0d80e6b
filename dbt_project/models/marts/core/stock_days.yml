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
        description: The trading day, in exchange-local time.
      - name: symbol
        data_type: varchar
        description: The stock's ticker, in capitals.
      - name: n_metaorders
        data_type: integer
        description: >-
          N: the kept metaorders in that stock on that day.
      - name: net_sign
        data_type: integer
        description: Buys minus sells, counted in metaorders.
      - name: net_phi
        data_type: double
        description: >-
          Φ: the stock-day's net flow, as a signed fraction of its volume.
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
        description: σ = (high − low)/open.
      - name: normalized_return
        data_type: double
        description: r = ln(close/open)/σ. It is not signed by any order's side.
      - name: size_group
        data_type: varchar
        description: >-
          small, mid or large: the stock's third of that month's traded stocks, by market
          capitalisation if at least half have one, else by traded value. Null if it lacks the
          figure.
