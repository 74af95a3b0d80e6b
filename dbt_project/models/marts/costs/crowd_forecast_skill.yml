models:
  - name: crowd_forecast_skill
    description: >-
      One row per date with flow: how well the forecast had done, out of sample, up to that date.
    columns:
      - name: trade_date
        data_type: date
        description: The last date counted.
      - name: n_dates
        data_type: bigint
        description: Dates that had been forecast.
      - name: skill
        data_type: double
        description: >-
          The share of the squared signed root of Φ that the forecasts explained. Null before the
          first.
      - name: skill_error
        data_type: double
        description: Its standard error, over dates.
      - name: has_skill
        data_type: boolean
        description: Whether that is three errors above 0, over 20 dates or more.
      - name: skill_low
        data_type: double
        description: The low end of the skill's 95% confidence interval.
      - name: skill_high
        data_type: double
        description: The high end.
