models:
  - name: daily_bars
    description: >-
      One row per date and symbol with a bar. Of conflicting bars, the later load's stands.
    data_tests:
      - unique_and_finite:
          name: daily_bars_is_unique_and_finite
          arguments: {key: [trade_date, symbol]}
    columns:
      - name: trade_date
        data_type: date
        description: The trading day, in exchange-local time.
      - name: symbol
        data_type: varchar
        description: The stock's ticker, in capitals.
      - name: open
        data_type: double
        description: The opening price. Null if missing.
      - name: high
        data_type: double
        description: The day's highest price. Null if missing.
      - name: low
        data_type: double
        description: The day's lowest price. Null if missing.
      - name: close
        data_type: double
        description: The closing price. Null if missing.
      - name: volume
        data_type: double
        description: >-
          V: the day's market volume, in shares. Null if missing.
      - name: market_cap
        data_type: double
        description: Market capitalisation. Null if not loaded.
      - name: is_usable
        data_type: boolean
        description: >-
          False for a missing or non-positive price or volume, high = low, or an open or close
          outside the range.
      - name: in_universe
        data_type: boolean
        description: Whether the symbol was a member on that date. Null if no universe is loaded.
      - name: volatility
        data_type: double
        description: σ = (high − low)/open. Null if the bar is unusable.
      - name: normalized_return
        data_type: double
        description: r = ln(close/open)/σ. Null if the bar is unusable.
