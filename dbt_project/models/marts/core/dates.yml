models:
  - name: dates
    description: One row per calendar day, from the data's first to its last.
    data_tests:
      - unique_and_finite:
          name: dates_is_unique_and_finite
          arguments: {key: [trade_date]}
    columns:
      - name: trade_date
        data_type: date
        description: The calendar day.
      - name: year
        data_type: integer
        description: Its year.
      - name: quarter
        data_type: integer
        description: Its quarter, from 1 to 4.
      - name: month
        data_type: date
        description: The first day of the calendar month.
      - name: weekday
        data_type: varchar
        description: Its English name, such as Monday.
      - name: has_bars
        data_type: boolean
        description: Whether any symbol has a bar on it.
      - name: n_stock_days
        data_type: bigint
        description: How many stock-days.
      - name: n_metaorders
        data_type: bigint
        description: How many kept metaorders.
