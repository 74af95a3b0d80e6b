-- Does the market react to the net flow, or do impacts add up?
select
    fits.variant,
    fits.status,
    fits.delta,
    fits.y_ratio,
    fits.r_squared,
    later.r_squared as out_of_sample_r_squared,
    fits.advantage,
    fits.is_favoured
from ansatz_fits as fits
left join walk_forward_summary as later on fits.variant = later.law
where fits.variant in ('net_flow', 'additive')
order by fits.r_squared desc
