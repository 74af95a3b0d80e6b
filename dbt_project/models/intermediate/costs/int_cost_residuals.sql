-- One row per order that the cost model covers: what an order like it is expected to pay, and
-- what each cause added to this one. Both are in usual daily ranges.
{{ config(materialized='coimpact_view') }}

select
    orders.*,
    {{ haste('orders.size', 'orders.log_participation') }} as haste,
    model.timing
    + {{ expected_cost('orders.size', 'haste', 'orders.crowd', 'orders.half_spread', 'orders.thinness') }} as expected,
    orders.range_bps * expected as expected_bps,
    {{ cause('spread', 'orders') }} as spread,
    {{ cause('drift', 'orders') }} as drift,
    {{ cause('impact', 'orders') }} as impact,
    {{ cause('crowding', 'orders') }} as crowd_cost,
    {{ cause('market', 'orders') }} as market
from {{ ref('int_cost_terms') }} as orders
cross join {{ ref('int_shortfall_fit') }} as model
