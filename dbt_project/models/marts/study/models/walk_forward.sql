with candidates as (
    select
        month,
        family as law,
        delta,
        sum_xr,
        sum_xx,
        sum(sum_xr) over earlier as past_xr,
        sum(sum_xx) over earlier as past_xx
    from {{ ref('int_ansatz_sums') }}
    where family in ('net_flow', 'additive', 'linear')
    window earlier as (
        partition by family, delta order by month rows between unbounded preceding and 1 preceding
    )
),

-- Both the exponent and Y come from the earlier months alone.
predictions as (
    select
        month,
        law,
        delta,
        past_xr / past_xx as y_ratio,
        y_ratio * (2 * sum_xr - y_ratio * sum_xx) as explained
    from candidates
    where past_xx > 0
    qualify row_number() over (partition by month, law order by past_xr * past_xr / past_xx desc, delta asc) = 1
),

with_nothing as (
    select * from predictions
    union all
    select distinct
        month,
        'no_impact' as law,
        null as delta,
        0 as y_ratio,
        0 as explained
    from predictions
)

select
    with_nothing.month,
    with_nothing.law,
    with_nothing.delta,
    with_nothing.y_ratio,
    returns.n_stock_days,
    returns.sum_rr as total_squares,
    with_nothing.explained / nullif(returns.sum_rr, 0) as r_squared
from with_nothing
inner join {{ ref('int_return_sums') }} as returns on with_nothing.month = returns.month
order by with_nothing.month, with_nothing.law
