-- One row per name and date: its orders' shortfall, and the part that their difficulty leaves over.
-- A weight holds the root of a value, which `scale` takes out of its currency.
with currencies as (
    select
        currency,
        sqrt(sum(attributed.n_orders) / sum(attributed.value)) as scale
    from {{ ref('int_term_sums') }}
    where dimension = 'all'
    group by currency
),

-- What the model misses at a size, or in a crowd, is no name's doing, though one name may get
-- all such orders. This is a weighted line through each size's residuals.
lines as (
    select
        sums.size_bin,
        sum(currencies.scale * sums.weight) as total,
        sum(currencies.scale * {{ beyond_difficulty('sums.weighted') }}) / total as misfit,
        sum(currencies.scale * sums.weighted.crowding) / total as mean_crowd,
        sum(currencies.scale * sums.crowd_squared) / total - mean_crowd * mean_crowd as variance,
        sum(currencies.scale * {{ beyond_difficulty('sums.by_crowd') }}) / total - mean_crowd * misfit as co_moment,
        sum(sums.n_crowded) >= 100 and variance > 1e-9 as has_slope
    from {{ ref('int_size_moments') }} as sums
    inner join currencies on sums.currency is not distinct from currencies.currency
    cross join {{ ref('int_shortfall_fit') }} as model
    group by sums.size_bin
),

parts as (
    select
        sums.dimension,
        sums.name,
        sums.trade_date,
        sums.currency,
        sums.attributed.n_orders,
        sums.weight,
        sums.weighted_shortfall,
        {{ beyond_difficulty('sums.weighted') }} as residual
    from {{ ref('int_term_sums') }} as sums
    cross join {{ ref('int_shortfall_fit') }} as model
    where sums.dimension != 'all'
    union all by name
    select
        sums.dimension,
        sums.name,
        sums.trade_date,
        sums.currency,
        -lines.misfit * sums.weight
        - if(lines.has_slope, lines.co_moment / lines.variance * (sums.crowd_met - lines.mean_crowd * sums.weight), 0)
            as residual
    from {{ ref('int_size_weights') }} as sums
    inner join lines on sums.size_bin = lines.size_bin
)

select
    parts.dimension,
    parts.name,
    parts.trade_date,
    sum(parts.n_orders)::bigint as n_orders,
    sum(currencies.scale * parts.weight) as weight,
    sum(currencies.scale * parts.weighted_shortfall) as shortfall,
    sum(currencies.scale * parts.residual) as unexplained
from parts
inner join currencies on parts.currency is not distinct from currencies.currency
group by parts.dimension, parts.name, parts.trade_date
