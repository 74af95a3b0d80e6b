with counts as (
    select
        duration_bin,
        participation_bin,
        sum(n_metaorders)::bigint as n
    from {{ ref('int_order_histogram') }}
    where duration_bin is not null
    group by duration_bin, participation_bin
)

select
    pow(10, duration_bin / 10) as duration_low,
    pow(10, (duration_bin + 1) / 10) as duration_high,
    pow(10, participation_bin / 10) as participation_low,
    pow(10, (participation_bin + 1) / 10) as participation_high,
    n as n_metaorders,
    n / sum(n) over () / (duration_high - duration_low) / (participation_high - participation_low)
        as density
from counts
order by duration_bin, participation_bin
