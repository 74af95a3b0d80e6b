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
    1e4 * volatility * spread as spread_bps,
    1e4 * volatility * impact as impact_bps,
    1e4 * volatility * coalesce(crowd_cost, 0) as crowding_bps,
    1e4 * volatility * market as market_bps,
    total_bps - spread_bps - impact_bps - crowding_bps - market_bps as unexplained_bps,
    1e4 * volatility * drift as drift_bps,
    {{ labels_of('orders') }}
from {{ ref('int_cost_residuals') }} as orders
