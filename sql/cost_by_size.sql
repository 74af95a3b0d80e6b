-- What move should an order expect, by size, in basis points at the usual volatility?
with usual as (
    select 1e4 * median(volatility) as bps_per_sigma from stock_days
)

select
    sizes.phi,
    usual.bps_per_sigma * estimate_impact(sizes.phi, 1) as alone_bps,
    usual.bps_per_sigma * estimate_impact(sizes.phi, null) as with_the_usual_crowd_bps
from unnest([0.0001, 0.001, 0.003, 0.01, 0.03, 0.1]::double[]) as sizes (phi)
cross join usual
order by sizes.phi
