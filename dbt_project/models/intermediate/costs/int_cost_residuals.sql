-- One row per order that the cost model covers: what an order like it is expected to pay, and
-- what each cause added to this one. Both are in usual daily ranges.
{{ config(materialized='coimpact_view') }}

select
    orders.* exclude (life),
    floor(2 * log10(orders.size))::integer as size_bin,
    -- Where orders stop with the price, an order's own life is luck, and its like's stands in.
    coalesce(model.usual_lives[greatest(size_bin + 25, 1)], orders.life) as life,
    {{ haste('orders.size', 'orders.log_participation') }} as haste,
    model.timing
    + {{ expected_cost('orders.size', 'haste', 'orders.crowd', 'orders.half_spread', 'orders.thinness') }} as expected,
    1e4 * orders.volatility * expected as expected_bps,
    {{ shifted_root('orders.fill_rate * orders.size') }} as filled_root,
    orders.fill_rate * (
        model.own_spread_effect * coalesce(orders.half_spread, model.usual_spread, 0)
        + model.own_thinness_effect * coalesce(orders.thinness, 0)
    ) as spread,
    model.drift_y_ratio * filled_root as drift,
    (orders.fill_rate * model.own_y_ratio + (1 - orders.fill_rate) * model.rest_y_ratio) * filled_root - drift
    + model.own_participation_effect * haste * {{ shifted_root('orders.size') }} as impact,
    model.crowding_effect * orders.crowding as crowd_cost,
    model.market_effect * orders.market_move * coalesce(model.usual_lives[greatest(size_bin + 25, 1)], orders.life) / 2
        as market,
    orders.fill_rate * model.own_constant + (1 - orders.fill_rate) * model.rest_constant as constant
from {{ ref('int_cost_orders') }} as orders
inner join {{ ref('int_shortfall_fit') }} as model on orders.benchmark = model.benchmark
where model.own_y_ratio is not null
