-- One row per segment and narrow cell of sizes. Counting cells gives most observations their
-- bin without a sort; only those in a cell that holds a bin's edge still need a rank.
with cells as (
    select
        segment_id,
        size_cell,
        count(*) as n_in_cell
    from {{ ref('int_observations') }}
    where segment_id is not null
    group by segment_id, size_cell
),

counted as (
    select
        cells.*,
        (sum(cells.n_in_cell) over (partition by cells.segment_id order by cells.size_cell) - cells.n_in_cell)::bigint
            as n_below,
        (sum(cells.n_in_cell) over (partition by cells.segment_id))::bigint as n_observations,
        least(settings.n_bins, greatest(1, n_observations // settings.min_bin_size)) as n_bins
    from cells
    cross join {{ ref('stg_settings') }} as settings
)

select
    segment_id,
    size_cell,
    n_below,
    n_observations,
    n_bins,
    case
        when {{ bin_of('n_below') }} = {{ bin_of('n_below + n_in_cell - 1') }} then {{ bin_of('n_below') }}
    end as whole_bin
from counted
