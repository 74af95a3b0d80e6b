-- One row per point and model: I/Y.
with impacts as (
    select
        *,
        sqrt(phi) as square_root,
        gaussian_impact(phi, n_metaorders, phi_std, phi_correlation, delta) as gaussian,
        sign_model_impact(phi, n_metaorders, phi_std, sign_correlation, delta) as sign_model
    from {{ ref('int_model_points') }}
)

select
    impacts.* exclude (square_root, gaussian, sign_model),
    unnest(['square_root', 'gaussian', 'sign_model', 'sign_model_observed']) as model,
    unnest([
        impacts.square_root, impacts.gaussian, impacts.sign_model, observed.normalized_impact
    ]) as normalized_impact
from impacts
inner join {{ ref('int_observed_size_impacts') }} as observed on impacts.point_id = observed.point_id
