-- One row per name, date and currency: its orders' moves in basis points, times their value.
-- The law's parts are for a Y of 1, since Y moves with every refit and the rest of the law seldom does.
{{ config(materialized='incremental_by_month', meta={'shape': 'select law, delta from main.impact_law'}) }}

with parts as (
    select
        trade_date,
        currency,
        {{ name_columns() }},
        count(*) as n,
        sum(traded_value) as value,
        sum(traded_value * volatility * signed_return) * 1e4 as total,
        sum(traded_value * volatility * own_impact / law.y_ratio) * 1e4 as own,
        sum(traded_value * volatility * crowd_impact / law.y_ratio) * 1e4 as crowd
    from {{ ref('metaorder_moves') }}
    cross join {{ ref('impact_law') }} as law
    where {{ in_batch('trade_date') }}
    group by {{ name_sets('trade_date, currency') }}
)

select
    dimension,
    name,
    trade_date,
    currency,
    sum(n)::bigint as n,
    sum(value) as value,
    sum(total) as total,
    sum(own) as own,
    sum(crowd) as crowd
from ({{ by_every_name('parts') }}) as named
group by dimension, name, trade_date, currency
