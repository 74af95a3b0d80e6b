-- One row per order that the cost model covers, with the terms that the fitted coefficients multiply.
{{ config(materialized='coimpact_view') }}

with model as (
    {{ cost_shape(ref('int_shortfall_fit')) }}
)

select
    orders.* exclude (life),
    floor(2 * log10(orders.size))::integer as size_bin,
    -- Where orders stop with the price, an order's own life is luck, and its like's stands in.
    coalesce(model.usual_lives[greatest(size_bin + 25, 1)], orders.life) as usual_life,
    1 - orders.fill_rate as unfilled,
    coalesce(orders.fill_rate * orders.half_spread, 0) as known_spread,
    if(orders.half_spread is null, orders.fill_rate, 0) as unknown_spread,
    coalesce(orders.fill_rate * orders.thinness, 0) as filled_thinness,
    {{ shifted_root('orders.fill_rate * orders.size') }} as filled_root,
    orders.fill_rate * filled_root as paid_root,
    -- The root times the order's haste is a sum of these three.
    if(orders.log_participation is null, 0, {{ shifted_root('orders.size') }}) as root_with_speed,
    coalesce(root_with_speed * orders.log_participation, 0) as root_by_speed,
    if(orders.log_participation is null, 0, root_with_speed * ln(greatest(orders.size, 1e-12))) as root_by_size,
    orders.market_move * usual_life / 2 as market_term,
    1e4 * orders.volatility as range_bps,
    range_bps * orders.crowding as crowd_met,
    -- An order's noise grows with its volatility and its life. Value counts by its root, so that
    -- large orders matter more without a few days drowning the rest.
    sqrt(orders.value) / (orders.volatility * orders.volatility * (usual_life + 0.01)) as weight
from {{ ref('int_cost_orders') }} as orders
inner join model on orders.benchmark = model.benchmark
where {{ in_batch('orders.trade_date') }}
