-- One row per name and date: its orders' shortfall, and the part that their difficulty leaves over.
with orders as not materialized (
    select * from {{ ref('int_cost_residuals') }}
),

usual_values as (
    select
        currency,
        avg(value) as usual_value
    from orders
    group by currency
),

-- An order's noise grows with its volatility and its life. Value counts by its root, so that
-- large orders matter more without a few days drowning the rest.
weighted as not materialized (
    select
        orders.*,
        sqrt(orders.value / usual_values.usual_value)
        / (orders.volatility * orders.volatility * (orders.life + 0.01)) as weight,
        1e4 * orders.volatility * orders.crowding as crowd_met,
        1e4 * orders.volatility * (
            orders.shortfall - orders.constant - orders.spread - orders.impact - orders.drift
            - coalesce(orders.crowd_cost, 0)
        ) as residual
    from orders
    inner join usual_values on orders.currency is not distinct from usual_values.currency
),

-- What the model misses at a size, or in a crowd, is no name's doing, though one name may get
-- all such orders. This is a weighted line through each size's residuals.
moments as (
    select
        size_bin,
        count_if(crowd_met != 0) as n_crowded,
        sum(weight * residual) / sum(weight) as misfit,
        sum(weight * crowd_met) / sum(weight) as usual_crowd,
        sum(weight * crowd_met * crowd_met) / sum(weight) - usual_crowd * usual_crowd as variance,
        sum(weight * crowd_met * residual) / sum(weight) - usual_crowd * misfit as covariance
    from weighted
    group by size_bin
),

judged as (
    select
        weighted.*,
        weighted.residual - moments.misfit - if(
            moments.n_crowded >= 100 and moments.variance > 1e-9,
            moments.covariance / moments.variance * (weighted.crowd_met - moments.usual_crowd),
            0
        ) as unexplained
    from weighted
    inner join moments on weighted.size_bin = moments.size_bin
),

parts as (
    select
        trade_date,
        {{ name_columns() }},
        count(*) as n_orders,
        sum(weight) as weight,
        sum(weight * shortfall_bps) as shortfall,
        sum(weight * unexplained) as unexplained
    from judged
    group by {{ name_sets('trade_date') }}
),

named as (
    {{ by_every_name('parts') }}
)

select
    dimension,
    name,
    trade_date,
    sum(n_orders)::bigint as n_orders,
    sum(weight) as weight,
    sum(shortfall) as shortfall,
    sum(unexplained) as unexplained
from named
group by dimension, name, trade_date
