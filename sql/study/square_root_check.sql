-- At which sizes does measured impact depart from the square root?
select
    curves.mean_abs_phi,
    curves.impact,
    fits.y_ratio * sqrt(curves.mean_abs_phi) as square_root,
    (curves.impact - square_root) / nullif(curves.clustered_standard_error, 0) as z_score
from impact_curves as curves
inner join y_ratios as fits on curves.curve = fits.curve and curves.segment = fits.segment
where curves.curve = 'all'
order by curves.bin
