select
    segments.curve,
    segments.segment,
    fits.form,
    fits.amplitude,
    fits.amplitude_error,
    fits.shape,
    fits.shape_error,
    fits.n_bins,
    fits.chi_squared,
    fits.p_value,
    fits.status
from {{ ref('int_curve_fits') }} as fits
inner join {{ ref('int_segments') }} as segments on fits.segment_id = segments.segment_id
order by fits.segment_id, fits.form
