-- What should an order pay, by size, in basis points at the usual volatility?
-- The last two columns are the day's move from open to close, which is not a price paid.
with usual as (
    select 1e4 * median(volatility) as bps_per_sigma from stock_days
)

select
    curve.size as phi,
    curve.shortfall_bps,
    curve.shortfall_low_bps,
    curve.shortfall_high_bps,
    model.source as model_source,
    if(law.law is null, null, usual.bps_per_sigma * estimate_impact(curve.size, 1)) as alone_bps,
    if(law.law is null, null, usual.bps_per_sigma * estimate_impact(curve.size, null)) as with_the_usual_crowd_bps
from cost_curve as curve
cross join cost_model as model
cross join impact_law as law
cross join usual
where curve.size in (0.0001, 0.001, 0.003, 0.01, 0.03, 0.1)
order by curve.size
