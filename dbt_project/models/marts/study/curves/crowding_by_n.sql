with means as (
    select
        n_metaorders,
        sum(n_stock_days)::bigint as n_days,
        sum(sum_rho) / n_days as mean_rho,
        {{ clustered_error('sum_rho', 'n_stock_days') }} as mean_rho_error,
        sum(sum_mean_sign) / n_days as mean_sign,
        sum(sum_mean_phi) / n_days as mean_phi,
        sum(sum_mean_square) / n_days as mean_square,
        sum(sum_mean_product) / n_days as mean_product,
        sum(sum_herfindahl) / n_days as mean_herfindahl
    from {{ ref('int_crowd_sums') }}
    where sample = 'all'
    group by n_metaorders
)

select
    means.n_metaorders,
    means.n_days as n_stock_days,
    means.n_days / sum(means.n_days) over () as probability,
    means.mean_rho,
    means.mean_rho_error,
    {{ correlation('means.mean_rho', 'means.mean_sign', '1') }} as sign_correlation,
    {{ correlation('means.mean_product', 'means.mean_phi', 'means.mean_square') }} as phi_correlation,
    sqrt(greatest(means.mean_square - means.mean_phi * means.mean_phi, 0)) as phi_std,
    phi_std * sqrt(means.n_metaorders - 1) as crossover_phi,
    means.mean_herfindahl,
    independent.herfindahl as independent_herfindahl
from means
inner join {{ ref('int_independent_herfindahl') }} as independent
    on means.n_metaorders = independent.n_metaorders
order by means.n_metaorders
