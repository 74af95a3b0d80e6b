-- One row per metaorder that is only a part of its day's order: one fund's, or one broker's.
-- An id alone does not prove that, since a whole market's file reuses ids among strangers.
{{ config(materialized='coimpact_view') }}

with claims as not materialized (
    select
        *,
        round(price, 6) as paid,
        -- With no id, only a block's allocations show: one broker, one price and the same times.
        hash(trade_date, order_id, if(order_id is null, hash(symbol, sign, broker, paid, start_time, end_time), 0))
            as claim
    from {{ ref('int_reported_metaorders') }} as orders
    where
        order_id is not null
        or (price is not null and start_time < end_time and coalesce(portfolio, investor) is not null)
),

distinct_claims as (
    select
        claim,
        date_trunc('month', min(trade_date)) as month,
        count(*) as n_rows,
        count(order_id) > 0 as is_an_id,
        min(symbol) != max(symbol) or min(sign) != max(sign) as conflicts
    from claims
    group by claim
),

-- Strangers who share an id seldom share the stock and the side too. Now and then they do share a price.
months as (
    select
        month,
        coalesce(avg(conflicts::integer) filter (where is_an_id and n_rows > 1) >= 0.1, false) as are_reused,
        not are_reused and count_if(is_an_id and n_rows > 1) >= 10 as are_proved,
        avg((n_rows > 1)::integer) filter (where not is_an_id) >= 0.02 as has_blocks
    from distinct_claims
    group by month
),

habits as (
    select
        distinct_claims.claim,
        months.*
    from distinct_claims
    inner join months on distinct_claims.month = months.month
    where n_rows > 1 and (is_an_id or has_blocks)
),

keyed as (
    select
        claims.metaorder_id,
        claims.start_time,
        hash(claims.claim, symbol, sign) as trade,
        hash(trade, coalesce(parent_id::varchar, investor, if(are_reused, broker, null))) as same_owner,
        hash(trade, paid, start_time, end_time, if(are_reused or (paid is null and not are_proved), broker, null))
            as same_fills,
        hash(trade, arrival_time, arrival_price, decision_time, decision_price, case
            when are_reused then metaorder_id::varchar
            when not are_proved and arrival_time is null then coalesce(broker, metaorder_id::varchar)
        end) as same_start,
        metaorder_id as label_0
    from claims
    inner join habits on claims.claim = habits.claim
    qualify count(*) over (partition by trade) > 1
),

-- Rows that any of those join are one order. Each step passes the lowest id along one of them.
{% for key in ['same_owner', 'same_fills', 'same_start', 'same_owner', 'same_fills'] %}
    step_{{ loop.index }} as (
        select
            *,
            min(label_{{ loop.index0 }}) over (partition by {{ key }}) as label_{{ loop.index }}
        from {{ 'keyed' if loop.first else 'step_' ~ loop.index0 }}
    ),
{% endfor %}

-- Each window copies its rows, so the other columns are joined on only now.
leads as (
    select
        metaorder_id,
        first_value(metaorder_id) over (partition by label_5 order by start_time, metaorder_id) as lead_id
    from step_5
    qualify count(*) over (partition by label_5) > 1
)

select
    claims.*,
    leads.lead_id
from claims
inner join leads on claims.metaorder_id = leads.metaorder_id
