with returns as (
    select
        sum(sum_rr) as sum_rr,
        sum(n_stock_days) as n_stock_days
    from {{ ref('int_return_sums') }}
),

-- In this family, delta numbers the bin, and sum_xx counts its stock-days.
bins as (
    select
        alpha,
        pow(sum(sum_xr), 2) / sum(sum_xx) as explained
    from {{ ref('int_ansatz_sums') }}
    where family = 'step' and sum_xx > 0
    group by alpha, delta
)

select
    bins.alpha,
    count(*)::integer as n_bins,
    sum(bins.explained) / nullif(returns.sum_rr, 0) as r_squared,
    1 - (1 - r_squared) * returns.n_stock_days / nullif(returns.n_stock_days - count(*), 0)
        as adjusted_r_squared
from bins
cross join returns
group by bins.alpha, returns.sum_rr, returns.n_stock_days
order by bins.alpha
