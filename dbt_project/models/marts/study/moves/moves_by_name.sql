with converted as (
    select
        sums.dimension,
        sums.name,
        sums.trade_date,
        sums.n,
        coalesce(rates.base_currency, sums.currency) as currency,
        coalesce(rates.base_rate, 1) as rate,
        rate * sums.value as value,
        rate * sums.total as total,
        rate * law.y_ratio * sums.own as own,
        rate * law.y_ratio * sums.crowd as crowd
    from {{ ref('int_law_sums') }} as sums
    left join {{ ref('int_daily_rates') }} as rates
        on sums.trade_date = rates.trade_date and sums.currency = rates.currency
    cross join {{ ref('impact_law') }} as law
),

by_date as (
    select
        dimension,
        name,
        currency,
        sum(n) as n,
        sum(value) as value,
        sum(total) as total,
        sum(own) as own,
        sum(crowd) as crowd,
        sum(total - own - crowd) as unexplained
    from converted
    group by dimension, name, currency, trade_date
),

cards as (
    select
        dimension,
        name,
        currency,
        sum(n)::bigint as n_metaorders,
        -- A few large days can carry most of the weight, and then there are few clusters.
        {{ effective_dates('value') }} as effective_dates,
        sum(value) as traded_value,
        sum(total) / sum(value) as total_bps,
        {{ clustered_error('total', 'value') }} as total_error_bps,
        sum(own) / sum(value) as own_bps,
        sum(crowd) / sum(value) as crowd_bps,
        {{ clustered_error('crowd', 'value') }} as crowd_error_bps,
        sum(unexplained) / sum(value) as residual_bps,
        {{ clustered_error('unexplained', 'value') }} as residual_error_bps
    from by_date
    group by dimension, name, currency
),

tested as (
    select
        *,
        case
            when effective_dates >= 10
                then two_sided_p_value(residual_bps / nullif(residual_error_bps, 0), effective_dates - 1)
        end as p_value
    from cards
),

judged as (
    {{ tested_together('tested') }}
)

select
    dimension,
    name,
    n_metaorders,
    effective_dates,
    traded_value,
    total_bps,
    total_error_bps,
    own_bps,
    crowd_bps,
    crowd_error_bps,
    residual_bps,
    residual_error_bps,
    p_value,
    case
        when p_value is null then 'insufficient_data'
        when not stands_out then 'as_expected'
        when residual_bps > 0 then 'costlier'
        else 'cheaper'
    end as verdict,
    currency
from judged
order by dimension, name
