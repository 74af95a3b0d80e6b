models:
  - name: moves_by_name
    description: >-
      One row per investor, broker, month or label, and currency: the parts of metaorder_moves in
      basis points, weighted by traded value. The parts are null without a law, and errors with one
      date. For what each name paid, see cost_scorecards.
    data_tests:
      - unique_and_finite:
          name: moves_by_name_is_unique_and_finite
          arguments: {key: [dimension, name, currency]}
    columns: &columns
      - name: dimension
        data_type: varchar
        description: investor, broker, month, or the name of a label.
      - name: name
        data_type: varchar
        description: The investor, the broker, the label's value, or the month as YYYY-MM.
      - name: n_metaorders
        data_type: bigint
        description: How many kept metaorders.
      - name: effective_dates
        data_type: double
        description: >-
          (Σw)²/Σw² over the dates' traded values w: how many equal dates the data is worth.
      - name: traded_value
        data_type: double
        description: Shares × the day's opening price, in the bars' currency.
      - name: total_bps
        data_type: double
        description: The mean move from open to close, in the direction of trading.
      - name: total_error_bps
        data_type: double
        description: Its standard error, clustered by date.
      - name: own_bps
        data_type: double
        description: The part due to the orders themselves.
      - name: crowd_bps
        data_type: double
        description: The part due to the crowd.
      - name: crowd_error_bps
        data_type: double
        description: Its standard error, clustered by date, with the law taken as known.
      - name: residual_bps
        data_type: double
        description: The part that the law does not explain.
      - name: residual_error_bps
        data_type: double
        description: Its standard error, clustered by date.
      - name: p_value
        data_type: double
        description: The chance of so large a residual by luck. Null below 10 effective dates.
      - name: verdict
        data_type: varchar
        description: >-
          costlier or cheaper if its days moved more or less than the law explains, allowing for
          the number of names; else as_expected or insufficient_data. It is not about prices paid.
      - name: currency
        data_type: varchar
        description: >-
          The currency of traded_value: the base where a rate is loaded, else the orders' own. Null
          if unknown.

  - name: scorecards
    description: >-
      Another name for moves_by_name, which is about the day's move and not about prices paid. For
      those, see cost_scorecards.
    columns: *columns

unit_tests:
  - name: costs_are_weighted_by_value
    model: moves_by_name
    given:
      - input: ref('stg_settings')
        rows: [{false_discovery_rate: 0.05}]
      - input: ref('impact_law')
        rows: [{y_ratio: 0.5}]
      - input: ref('int_daily_rates')
        rows:
          - {trade_date: 2024-01-02, currency: EUR, base_currency: USD, base_rate: 3}
          - {trade_date: 2024-01-03, currency: USD, base_currency: USD, base_rate: 1}
      - input: ref('int_law_sums')
        format: csv
        rows: |
          name,trade_date,currency,n,value,total,own,crowd
          P,2024-01-02,EUR,1,1,10000,10000,5000
          P,2024-01-03,USD,1,1,50000,10000,5000
    expect:
      rows:
        - {name: P, currency: USD, total_bps: 20000, own_bps: 5000, residual_bps: 12500, verdict: insufficient_data}
