select
    curves.curve,
    curves.segment,
    models.model,
    curves.bin,
    curves.n_observations,
    curves.mean_abs_phi,
    curves.impact,
    curves.clustered_standard_error,
    models.model_impact,
    (curves.impact - models.model_impact)
    / if(curves.clustered_standard_error > 1e-7, curves.clustered_standard_error, null)
        as z_score
from {{ ref('int_model_bins') }} as models
inner join {{ ref('int_segments') }} as segments on models.segment_id = segments.segment_id
inner join {{ ref('impact_curves') }} as curves
    on segments.curve = curves.curve and segments.segment = curves.segment and models.bin = curves.bin
order by models.segment_id, models.model, curves.bin
