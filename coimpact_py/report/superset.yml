# The Superset dashboard. superset.py turns it into the bundle that Superset imports.
# A dataset has its own `sql`, or is a ready `query`.
datasets:
  summary:
    sql: >-
      select turn, title as measure, round(bps, 1) as bps, round(low_bps, 1) as low_bps,
        round(high_bps, 1) as high_bps, round(money) as money, currency,
        round(100 * fill_rate, 1) as percent_filled, kind
      from main.cost_summary join main.cost_measures using (measure) where dimension = 'all'
  months:
    dated_by: month
    sql: >-
      select (name || '-01')::date as month, coalesce(currency, 'unknown currency') as paid_in,
        title, bps, money
      from main.cost_summary join main.cost_measures using (measure)
      where dimension = 'month' and is_headline
  validation:
    query: predicted_against_paid
  reversion:
    sql: select * from main.impact_decay
  paid_orders:
    dated_by: trade_date
    has_labels: true
    sql: >-
      select trade_date, broker, investor, strategy, algo, portfolio, trader, sector,
        coalesce(base_currency, currency, 'unknown currency') as paid_in,
        quantity * arrival_price * coalesce(base_rate, 1) as arrival_value,
        shortfall_cost * coalesce(base_rate, 1) as paid
      from main.execution_costs where arrival_price is not null
  moves:
    dated_by: trade_date
    has_labels: true
    sql: >-
      select trade_date, broker, investor, strategy, algo, portfolio, trader, sector,
        1e4 * volatility * own_impact as own_bps, 1e4 * volatility * crowd_impact as crowd_bps
      from main.metaorder_moves
  checks:
    sql: select question, verdict, coalesce(reason, '') as reason from main.impact_checks
  ranked_names:
    sql: >-
      select dimension, name, verdict, n_orders, round(excess_bps, 1) as excess_bps,
        round(excess_error_bps, 1) as error_bps, shrunk_excess_bps, vwap_verdict,
        round(vwap_excess_bps, 1) as vwap_excess_bps
      from main.cost_scorecards where verdict != 'insufficient_data'
  all_in:
    sql: >-
      select name as broker, round(bps, 1) as all_in_bps, round(low_bps, 1) as low_bps,
        round(high_bps, 1) as high_bps, round(money) as money, currency, n_orders
      from main.cost_summary where dimension = 'broker' and measure = 'implementation_shortfall'
  venues:
    query: venues
  exceptions:
    dated_by: trade_date
    sql: >-
      select trade_date, order_id, symbol, broker, detail,
        if(is_open, 'open', 'signed off by ' || reviewer) as status
      from main.exceptions
  curve:
    sql: >-
      select round(100 * mean_abs_phi, 4) as percent_of_volume, impact,
        clustered_standard_error as impact_error
      from main.impact_curves where curve = 'all' and mean_abs_phi >= 1e-4
  crowding:
    dated_by: month
    sql: select * from main.crowding_by_month where size_group = 'all'
  one_sided_days:
    dated_by: trade_date
    sql: select * from main.crowding_monitor
  exclusions:
    dated_by: month
    sql: select * from main.filter_funnel
  warnings:
    sql: >-
      select code, subject, n_affected, message from main.data_warnings
      union all
      select 'none', null, 0, 'The checks found nothing.'
      where not exists (select 1 from main.data_warnings)

label_filters: [broker, investor, strategy, algo, portfolio, trader, sector]

# Each inner list is one row of the page. A chart has `metrics` along `x`, or is a table of `columns`.
rows:
  - - title: Implementation shortfall, in its parts
      dataset: summary
      where: kind = 'part' or measure = 'implementation shortfall'
      columns: [measure, bps, low_bps, high_bps, money, currency, percent_filled]
      order: [turn, true]
    - title: Against each benchmark
      dataset: summary
      where: kind = 'benchmark'
      columns: [measure, bps, low_bps, high_bps, money, currency]
      order: [turn, true]
  - - title: Cost by month, basis points
      dataset: months
      kind: line
      x: month
      series: [title, paid_in]
      metrics: {Cost: avg(bps)}
    - title: Cost by month, money
      dataset: months
      kind: bar
      x: month
      series: [title, paid_in]
      metrics: {Cost: sum(money)}
    - title: Fills against arrival, basis points
      dataset: paid_orders
      kind: line
      x: trade_date
      series: [paid_in]
      metrics: {Cost: "1e4 * sum(paid) / sum(arrival_value)"}
  - - title: All-in cost by broker
      dataset: all_in
      columns: [broker, all_in_bps, low_bps, high_bps, money, currency, n_orders]
      order: [all_in_bps, false]
    - title: Venues, against like fills
      dataset: venues
      columns: [venue, verdict, excess_bps, spread_paid_bps, after_1_minute_bps]
      order: [excess_bps, false]
  - - title: Exceptions
      dataset: exceptions
      columns: [trade_date, order_id, symbol, broker, detail, status]
      order: [trade_date, false]
  - - title: What caused the cost
      dataset: summary
      where: kind = 'cause'
      columns: [measure, bps, low_bps, high_bps, money, currency]
      order: [turn, true]
    - title: Is the day's move impact?
      dataset: checks
      columns: [question, verdict, reason]
  - - title: Predicted against paid, by tenth of size
      dataset: validation
      kind: line
      x: size_decile
      metrics: {Paid: avg(paid_bps), Predicted: avg(predicted_bps)}
    - title: Share of the move left, by days after
      dataset: reversion
      kind: line
      x: horizon_days
      metrics:
        Left: avg(remaining_share)
        95% low: avg(remaining_low)
        95% high: avg(remaining_high)
    - title: Day's move in ranges, by % of volume
      dataset: curve
      kind: line
      x: percent_of_volume
      metrics:
        Move: avg(impact)
        95% low: avg(impact - 1.96 * impact_error)
        95% high: avg(impact + 1.96 * impact_error)
  - - title: Paid beyond like orders, all history
      dataset: ranked_names
      columns: [dimension, name, verdict, excess_bps, error_bps, vwap_verdict, vwap_excess_bps]
      order: [shrunk_excess_bps, false]
  - - title: Modelled day's move, basis points
      dataset: moves
      kind: bar
      x: trade_date
      metrics: {If alone: avg(own_bps), Among the others: avg(own_bps + crowd_bps)}
    - title: Sign correlation by month
      dataset: crowding
      kind: line
      x: month
      metrics:
        Correlation: avg(sign_correlation)
        95% low: avg(sign_correlation - 1.96 * sign_correlation_error)
        95% high: avg(sign_correlation + 1.96 * sign_correlation_error)
    - title: The most one-sided stock-days
      dataset: one_sided_days
      columns: [trade_date, symbol, net_sign, is_crowded]
      order: [p_model, true]
  - - title: Orders excluded by month
      dataset: exclusions
      kind: bar
      x: month
      series: [reason]
      metrics: {Excluded: sum(n_excluded)}
    - title: Data warnings
      dataset: warnings
      columns: [code, subject, n_affected, message]
      order: [n_affected, false]
