with flows as (
    select
        count(*) as n_stock_days,
        1 - sum(kept_gross_phi) / sum(gross_phi) as removed_share,
        avg((kept_net_phi * net_phi < 0)::integer) as flipped_share,
        avg((net_phi = 0)::integer) as balanced_share,
        sum(abs(net_phi)) < 0.1 * sum(abs(kept_net_phi)) as is_artefact
    from {{ ref('int_unfiltered_flows') }}
    where not exceeds_volume
),

fits as (
    select
        'filtered' as sample,
        *
    from {{ ref('ansatz_fits') }}
    union all by name
    select
        'unfiltered' as sample,
        *
    from {{ ref('int_unfiltered_fits') }}
),

results as (
    select
        sample,
        max(status) filter (where variant = 'square_root') as status,
        max(y_ratio) filter (where variant = 'square_root') as y_ratio,
        max(y_ratio_low) filter (where variant = 'square_root') as y_ratio_low,
        max(y_ratio_high) filter (where variant = 'square_root') as y_ratio_high,
        max(advantage) filter (where variant = 'net_flow') as advantage,
        coalesce(max(variant) filter (where is_favoured), 'cannot_tell') as verdict
    from fits
    group by sample
)

select
    flows.n_stock_days,
    flows.removed_share,
    flows.flipped_share,
    flows.balanced_share,
    coalesce(flows.is_artefact, false) as is_artefact,
    filtered.y_ratio,
    filtered.y_ratio_low,
    filtered.y_ratio_high,
    filtered.verdict,
    filtered.advantage,
    unfiltered.y_ratio as unfiltered_y_ratio,
    unfiltered.y_ratio_low as unfiltered_y_ratio_low,
    unfiltered.y_ratio_high as unfiltered_y_ratio_high,
    unfiltered.verdict as unfiltered_verdict,
    unfiltered.advantage as unfiltered_advantage,
    abs(filtered.y_ratio - unfiltered.y_ratio)
    / coalesce(nullif(greatest(abs(filtered.y_ratio), abs(unfiltered.y_ratio)), 0), 1) as y_move,
    coalesce(filtered.y_ratio_high < unfiltered.y_ratio_low or unfiltered.y_ratio_high < filtered.y_ratio_low, false)
        as is_y_move_clear,
    coalesce(y_move > 0.25, false) as is_y_move_large,
    is_y_move_clear and is_y_move_large as y_depends_on_filters,
    filtered.verdict != unfiltered.verdict as verdict_depends_on_filters
from flows
inner join results as filtered on filtered.sample = 'filtered'
-- Where nothing was filtered, there is only the one result.
inner join results as unfiltered on unfiltered.sample = (select max(every.sample) from results as every)
