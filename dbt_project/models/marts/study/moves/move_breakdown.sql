with sums as (
    select * from {{ ref('int_move_sums') }}
),

-- The day's parts must add up, so all are over the same orders: those with the prices for them.
counts as (
    select
        coalesce(sum(n_metaorders) filter (where n_prices = 2), 0) as n_with_both,
        coalesce(sum(n_metaorders) filter (where n_prices >= 1), 0) as n_with_arrival
    from sums
    where dimension = 'all'
),

marked as (
    select
        sums.*,
        case
            when counts.n_with_arrival = 0 then 0 when 2 * counts.n_with_both >= counts.n_with_arrival then 2 else 1
        end as wanted,
        if(sums.n_prices >= wanted, sums.n_metaorders, 0) as n_whole
    from sums
    cross join counts
),

parts as (
    select
        dimension,
        name,
        trade_date,
        unnest(['day', 'before', 'during', 'after', 'overnight', 'previous_day', 'opening_gap', 'market']) as part,
        unnest([
            day, before_arrival.part, during, day - before_arrival.part - during,
            overnight, previous_day, opening_gap, market_move.part
        ]) as total,
        unnest([
            n_whole, n_whole * (wanted > 0)::integer, n_whole * (wanted = 2)::integer, n_whole * (wanted = 2)::integer,
            n_overnight, n_previous_day, n_opening_gap, market_move.n
        ]) as n
    from marked
),

by_date as (
    select
        dimension,
        name,
        part,
        sum(total) as total,
        sum(n) as n
    from parts
    where n > 0
    group by dimension, name, part, trade_date
)

select
    dimension,
    name,
    part,
    sum(n)::bigint as n_metaorders,
    sum(total) / sum(n) as bps,
    {{ clustered_error('total', 'n') }} as error_bps,
    count(*) as n_dates,
    bps - {{ clustered_margin('error_bps', 'n_dates', effective_dates('n')) }} as low_bps,
    2 * bps - low_bps as high_bps
from by_date
group by dimension, name, part
order by dimension, name, part
