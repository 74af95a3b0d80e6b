with sizes as (
    select
        sizes.size,
        model.*,
        unnest(estimate_shortfall(sizes.size, null, null)),
        coalesce(sizes.size > model.max_size, false) as is_extrapolated
    from unnest([1e-5, 1e-4, 3e-4, 0.001, 0.003, 0.01, 0.03, 0.05, 0.1, 0.3]::double[]) as sizes (size)
    cross join {{ ref('cost_model') }} as model
)

select
    size,
    shortfall_bps,
    shortfall_low_bps,
    shortfall_high_bps,
    100 * shortfall_bps as cost_per_million,
    1e4 * usual_volatility * drift_y_ratio * {{ shifted_root('size') }} as drift_bps,
    outcome_low_bps,
    outcome_high_bps,
    1e4 * usual_volatility * timing as timing_bps,
    is_extrapolated,
    -- The nearest to 1% of the sizes that the desk has traded.
    row_number() over (order by is_extrapolated or coalesce(size < min_size, false), abs(ln(size / 0.01)), size) = 1
        as is_example
from sizes as model
order by size
