with sizes as (
    select
        pow(10, steps.step / 8) as phi,
        -- With nothing kept, the paper's Σ still gives the pictures.
        coalesce(nullif(statistics.value, 0), statistics.paper_value) as phi_std
    from range(-48, -3) as steps (step)
    cross join {{ ref('market_statistics') }} as statistics
    where statistics.statistic = 'phi_std'
),

curves (curve, n_metaorders, correlation, phi, normalized_impact) as (
    select
        'gaussian_by_n',
        n,
        0,
        phi,
        gaussian_impact(phi, n, phi_std, 0, 0.5)
    from sizes, unnest([2, 10, 30, 60]) as crowds (n)
    union all
    -- The scale is the one that would give the Gaussian's width at a stability of 2.
    select
        'levy_by_n',
        n,
        0,
        phi,
        levy_impact(phi, n, pow(phi_std / sqrt(2), 1.5), 1.5, 0.5)
    from sizes, unnest([2, 10, 30, 60]) as crowds (n)
    union all
    select
        'sign_model_by_n',
        n,
        0.01,
        phi,
        sign_model_impact(phi, n, phi_std, 0.01, 0.5)
    from sizes, unnest([5, 10, 30, 100]) as crowds (n)
    union all
    select
        'sign_model_by_correlation',
        5,
        c,
        phi,
        sign_model_impact(phi, 5, phi_std, c, 0.5)
    from sizes, unnest([0.01, 0.05, 0.1, 0.5]) as correlations (c)
    union all
    select
        'intercept_by_correlation',
        5,
        step / 40,
        0,
        sign_model_impact(0, 5, phi_std, step / 40, 0.5)
    from (select distinct phi_std from sizes) as scale, range(41) as steps (step)
    union all
    select
        'rescaled_gaussian',
        null,
        0,
        phi * 1000,
        rescaled_gaussian_impact(phi * 1000, 0.5)
    from sizes
)

select
    curve,
    n_metaorders::integer as n_metaorders,
    correlation::double as correlation,
    phi,
    normalized_impact
from curves
order by curve, n_metaorders, correlation, phi
