unit_tests:
  - name: the_later_bar_wins_and_totals_run_through_the_day
    model: int_market_path
    given:
      - input: ref('int_months')
        rows: []
      - input: ref('stg_settings')
        format: sql
        rows: select interval 300 second as max_price_age
      - input: ref('stg_intraday')
        format: csv
        rows: |
          row_id,load_id,trade_date,symbol,starts_at,bar_seconds,volume,high,low,close,is_quote
          1,1,2024-01-02,A,2024-01-02 10:00:00,60,100,12,9,9,false
          2,1,2024-01-02,A,2024-01-02 10:01:00,60,999,20,20,20,false
          3,2,2024-01-02,A,2024-01-02 10:01:00,60,200,20,20,20,false
          4,3,2024-01-02,A,2024-01-02 10:01:00,0,0,,,,true
    expect:
      rows:
        - {volume_through: 100, turnover_through: 1000, previous_close: null, price_seconds_through: 600}
        - {volume_through: 300, turnover_through: 5000, previous_close: 9, price_seconds_through: 1800}
