unit_tests:
  - name: a_dates_slope_uses_no_later_date
    model: int_forecast_skill
    given:
      - input: ref('int_daily_moves')
        rows:
          - {trade_date: 2024-01-02, recent_flow: 1, net_phi: 0.25}
          - {trade_date: 2024-01-03, recent_flow: 1, net_phi: -1}
          - {trade_date: 2024-01-04, recent_flow: 1, net_phi: 0}
    expect:
      rows:
        - {trade_date: 2024-01-02, root_slope: 0.5, has_skill: false}
        - {trade_date: 2024-01-03, root_slope: -0.25, has_skill: false}
