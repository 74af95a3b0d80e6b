-- One row per N: the mean Herfindahl index of N sizes drawn independently from the pooled |φ|.
-- As 1/x² = ∫ t·exp(-tx) dt, it equals N ∫ t·E[s²exp(-ts)]·E[exp(-ts)]^(N-1) dt: nothing is drawn.
with sizes as (
    select
        sum(sum_size) / sum(n_orders) as size,
        sum(n_orders) / sum(sum(n_orders)) over () as share
    from {{ ref('int_size_histogram') }}
    group by size_bin
),

-- Evenly spaced in log t, where the trapezoid rule is accurate to 1e-9.
transforms as (
    select
        sum(sizes.share * exp(-exp(nodes.step / 3) * sizes.size)) as laplace,
        sum(sizes.share * pow(exp(nodes.step / 3) * sizes.size, 2) * exp(-exp(nodes.step / 3) * sizes.size))
            as weighted
    from sizes
    cross join range(-75, 120) as nodes (step)
    group by nodes.step
)

select
    buckets.n_metaorders,
    buckets.n_metaorders * sum(transforms.weighted * pow(transforms.laplace, buckets.n_metaorders - 1)) / 3
        as herfindahl
from {{ ref('int_n_buckets') }} as buckets
cross join transforms
group by buckets.n_metaorders
