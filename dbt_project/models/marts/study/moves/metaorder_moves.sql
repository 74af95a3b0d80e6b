-- A view, because each month's refit moves the split of every metaorder in history.
{{ config(materialized='coimpact_view') }}

with added_impacts as (
    select
        orders.trade_date,
        orders.symbol,
        sum({{ signed_power('orders.phi', 'law.delta') }}) as total
    from {{ ref('metaorders') }} as orders
    cross join {{ ref('impact_law') }} as law
    where law.law = 'additive'
    group by orders.trade_date, orders.symbol
),

impacts as (
    select
        orders.*,
        rates.base_currency,
        rates.base_rate,
        orders.sign * orders.normalized_return as signed_return,
        law.y_ratio * pow(abs(orders.phi), law.delta) as own_impact,
        law.y_ratio * orders.sign
        * coalesce(added_impacts.total, {{ signed_power('orders.net_phi', 'law.delta') }}) as joint_impact
    from {{ ref('metaorders') }} as orders
    left join added_impacts
        on orders.trade_date = added_impacts.trade_date and orders.symbol = added_impacts.symbol
    left join {{ ref('int_daily_rates') }} as rates
        on orders.trade_date = rates.trade_date and orders.currency = rates.currency
    cross join {{ ref('impact_law') }} as law
)

select
    metaorder_id,
    trade_date,
    symbol,
    investor,
    broker,
    phi,
    n_metaorders,
    quantity * open as traded_value,
    volatility,
    signed_return,
    own_impact,
    joint_impact - own_impact as crowd_impact,
    signed_return - joint_impact as residual,
    currency,
    base_currency,
    base_rate,
    {{ labels_of('impacts') }}
from impacts
