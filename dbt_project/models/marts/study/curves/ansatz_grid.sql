with returns as (
    select sum(sum_rr) as sum_rr from {{ ref('int_return_sums') }}
)

select
    sums.alpha,
    sums.delta,
    sum(sums.sum_xr) / nullif(sum(sums.sum_xx), 0) as y_ratio,
    pow(sum(sums.sum_xr), 2) / nullif(sum(sums.sum_xx) * returns.sum_rr, 0) as r_squared
from {{ ref('int_ansatz_sums') }} as sums
cross join returns
where sums.family = 'grid'
group by sums.alpha, sums.delta, returns.sum_rr
order by sums.alpha, sums.delta
