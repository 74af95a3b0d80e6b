-- Sums per segment and bin, twice over: by date (for the errors) and by N (for the models).
with binned as (
    select
        observations.*,
        cells.whole_bin as bin
    from {{ ref('int_observations') }} as observations
    inner join {{ ref('int_size_cells') }} as cells
        on observations.segment_id = cells.segment_id and observations.size_cell = cells.size_cell
    where cells.whole_bin is not null

    union all

    select
        observations.*,
        {{ bin_of('cells.n_below - 1 + rank() over in_cell') }} as bin
    from {{ ref('int_observations') }} as observations
    inner join {{ ref('int_size_cells') }} as cells
        on observations.segment_id = cells.segment_id and observations.size_cell = cells.size_cell
    where cells.whole_bin is null
    window in_cell as (partition by cells.segment_id, cells.size_cell order by observations.size)
),

marked as (
    select
        binned.*,
        (binned.size between settings.fit_min_phi and settings.fit_max_phi)::integer as is_in_fit
    from binned
    cross join {{ ref('stg_settings') }} as settings
)

select
    segment_id,
    bin,
    trade_date,
    n_metaorders,
    count(*) as n_observations,
    sum(size) as sum_size,
    sum(sqrt(size)) as sum_root_size,
    sum(y) as sum_y,
    sum(y * y) as sum_yy,
    sum(is_in_fit * size) as fit_sum_xx,
    sum(is_in_fit * sqrt(size) * y) as fit_sum_xy
from marked
group by grouping sets ((segment_id, bin, trade_date), (segment_id, bin, n_metaorders))
