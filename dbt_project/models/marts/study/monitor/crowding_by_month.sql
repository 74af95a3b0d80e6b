with by_date as (
    select
        trade_date,
        if(grouping(size_group) = 1, 'all', size_group) as segment,
        count(*) as n_days,
        sum(n_metaorders) as n_orders,
        count(rho) as n_shared,
        sum(rho) as sum_rho,
        sum(net_sign / n_metaorders) filter (where rho is not null) as sum_mean_sign,
        sum(crowd_pressure * n_metaorders) as sum_pressure,
        sum({{ signed_power('net_phi', '0.5') }} * normalized_return) as sum_xr,
        sum(abs(net_phi)) as sum_xx
    from {{ ref('stock_days') }}
    group by grouping sets ((trade_date), (trade_date, size_group))
),

-- A month's own Y is noisy, so the intercept takes the whole history's and moves with crowding alone.
law as (
    select if(status = 'ok', y_ratio, null) as y_ratio
    from {{ ref('ansatz_fits') }}
    where variant = 'square_root'
)

select
    date_trunc('month', trade_date)::date as month,
    segment as size_group,
    sum(n_days)::bigint as n_stock_days,
    sum(n_orders) / sum(n_days) as mean_n,
    {{ correlation('(sum(sum_rho) / sum(n_shared))', '(sum(sum_mean_sign) / sum(n_shared))', '1') }}
        as sign_correlation,
    {{ clustered_error('sum_rho', 'n_shared') }} as sign_correlation_error,
    any_value(law.y_ratio) * sum(sum_pressure) / sum(n_orders) as intercept,
    abs(any_value(law.y_ratio)) * {{ clustered_error('sum_pressure', 'n_orders') }} as intercept_error,
    sum(sum_xr) / nullif(sum(sum_xx), 0) as y_ratio,
    {{ clustered_error('sum_xr', 'sum_xx') }} as y_ratio_error
from by_date
cross join law
where segment is not null
group by month, segment
order by month, segment
