with per_n as (
    select
        *,
        case
            when model = 'square_root' then 0
            when model = 'gaussian' then gaussian_crossover(n_metaorders, phi_std, phi_correlation, delta)
            -- Less its intercept, the sign model's curve is close to that of independent orders.
            when model = 'sign_model' then gaussian_crossover(n_metaorders, phi_std, 0, delta)
        end as crossover_phi
    from {{ ref('int_model_impacts') }}
    where segment_id is null
),

weighted as (
    select
        model,
        phi,
        normalized_impact,
        crossover_phi,
        unnest(['fixed_n', 'stock_days', 'metaorders']) as weighting,
        unnest([n_metaorders, null, null]) as fixed_n,
        unnest([1, weight, weight * n_metaorders]) as share
    from per_n
),

curves as (
    select
        model,
        weighting,
        fixed_n,
        phi,
        sum(share * normalized_impact) / sum(share) as normalized_impact,
        sum(share * crossover_phi) / sum(share) as crossover_phi
    from weighted
    group by model, weighting, fixed_n, phi
),

scaled as (
    select
        curves.*,
        curves.normalized_impact * if(curves.model = 'square_root', fit.y_ratio, law.model_y_ratio) as impact
    from curves
    cross join {{ ref('impact_law') }} as law
    inner join {{ ref('ansatz_fits') }} as fit on fit.variant = 'square_root'
)

select
    model,
    weighting,
    fixed_n as n_metaorders,
    phi,
    impact,
    normalized_impact,
    arg_min(impact, phi) over (partition by model, weighting, fixed_n) as intercept,
    crossover_phi
from scaled
order by model, weighting, fixed_n, phi
