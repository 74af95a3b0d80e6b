-- A view, because each month's refit moves the split of every order in history.
{{ config(materialized='coimpact_view') }}

select
    metaorder_id,
    trade_date,
    investor,
    broker,
    benchmark,
    size,
    fill_rate,
    value,
    currency,
    sign(crowding)::integer as crowd_side,
    shortfall_bps as total_bps,
    range_bps * spread as spread_bps,
    range_bps * impact as impact_bps,
    range_bps * crowd_cost as crowding_bps,
    range_bps * market as market_bps,
    {{ unexplained('total_bps', 'bps') }} as unexplained_bps,
    range_bps * drift as drift_bps,
    {{ labels_of('orders') }}
from {{ ref('int_cost_residuals') }} as orders
