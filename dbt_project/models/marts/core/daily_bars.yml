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
        description: "{{ doc('coimpact_trade_date') }}"
      - name: symbol
        data_type: varchar
        description: "{{ doc('coimpact_symbol') }}"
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
      - name: source
        data_type: varchar
        description: >-
          bars; intraday, if made from intraday prices; or partial_intraday, if those span under 80%
          of the session.
      - name: exchange
        data_type: varchar
        description: The symbol's MIC. Null if none is given.
      - name: opens_at
        data_type: timestamp
        description: The session's open, in local time. Null if the hours are unknown.
      - name: closes_at
        data_type: timestamp
        description: The session's close, in local time. Null if the hours are unknown.
      - name: auction_ends_at
        data_type: timestamp
        description: When the closing auction has printed. It is `closes_at` where the session includes it.
      - name: break_starts_at
        data_type: timestamp
        description: The start of the lunch break, in local time. Null if there is none.
      - name: break_ends_at
        data_type: timestamp
        description: The end of the lunch break. Null if there is none.
      - name: session_minutes
        data_type: double
        description: The minutes from open to close, less lunch. Null if the hours are unknown.
      - name: vwap
        data_type: double
        description: >-
          The day's volume-weighted average price: as given, else turnover over volume. Null if
          unknown or outside the day's range.
      - name: spread_bps
        data_type: double
        description: >-
          The bid-ask spread: the median of the day's quotes, else the bar's own, else the symbol's.
          Null if unknown.

unit_tests:
  - name: the_later_bar_wins_and_a_flat_or_broken_one_is_unusable
    model: daily_bars
    given:
      - input: ref('int_months')
        rows: []
      - input: ref('stg_universe')
        rows: []
      - input: ref('stg_bars')
        format: csv
        rows: |
          row_id,trade_date,symbol,open,high,low,close,volume
          1,2024-01-02,A,1,2,1,2,5
          2,2024-01-02,A,8,10,6,8,7
          3,2024-01-02,FLAT,8,8,8,8,7
          4,2024-01-02,BROKEN,8,10,6,11,7
          5,2024-01-02,IDLE,8,10,6,8,0
      - input: ref('stg_intraday')
        rows: []
      - input: ref('int_derived_bars')
        rows: []
      - input: ref('stg_symbols')
        rows: []
      - input: ref('int_sessions')
        rows: []
      - input: ref('stg_settings')
        rows: [{timezone: UTC}]
    expect:
      rows:
        - {symbol: A, volume: 7, is_usable: true, volatility: 0.5, normalized_return: 0}
        - {symbol: FLAT, volume: 7, is_usable: false, volatility: null, normalized_return: null}
        - {symbol: BROKEN, volume: 7, is_usable: false, volatility: null, normalized_return: null}
        - {symbol: IDLE, volume: 0, is_usable: false, volatility: null, normalized_return: null}

  - name: a_doubling_over_a_range_of_one_returns_log_two
    model: daily_bars
    given:
      - input: ref('int_months')
        rows: []
      - input: ref('stg_universe')
        rows: [{symbol_key: AB, valid_from: 2024-01-01, valid_to: 2024-01-02}]
      - input: ref('stg_bars')
        format: csv
        rows: |
          row_id,trade_date,symbol,open,high,low,close,volume
          1,2024-01-02,A.B,1,2,1,2,5
          2,2024-01-03,A.B,1,2,1,1,5
      - input: ref('stg_intraday')
        rows: []
      - input: ref('int_derived_bars')
        rows: []
      - input: ref('stg_symbols')
        rows: []
      - input: ref('int_sessions')
        rows: []
      - input: ref('stg_settings')
        rows: [{timezone: UTC}]
    expect:
      rows:
        - {in_universe: true, normalized_return: 0.6931471805599453}
        - {in_universe: false, normalized_return: 0}
