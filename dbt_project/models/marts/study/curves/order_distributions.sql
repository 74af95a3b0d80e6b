with counts as (
    select
        unnest(['phi', 'phi', 'participation_rate', 'volume_duration']) as measure,
        unnest(['all', if(sign > 0, 'buy', 'sell'), 'all', 'all']) as side,
        unnest([phi_bin, phi_bin, participation_bin, duration_bin]) as bin,
        n_metaorders as n
    from {{ ref('int_order_histogram') }}
)

select
    measure,
    side,
    pow(10, bin / 10) as bin_low,
    pow(10, (bin + 1) / 10) as bin_high,
    sum(n)::bigint as n_metaorders,
    sum(n) / sum(sum(n)) over (partition by measure, side) / (bin_high - bin_low) as density
from counts
where bin is not null
group by measure, side, bin
order by measure, side, bin
