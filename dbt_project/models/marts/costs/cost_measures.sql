with defined as (
    select [
        ('implementation_shortfall', 'total', 'implementation shortfall'),
        ('shortfall_from_arrival', 'total', 'implementation shortfall from arrival'),
        ('delay', 'part', 'delay'),
        ('trading', 'part', 'trading'),
        ('opportunity', 'part', 'the unfilled part'),
        ('commission', 'part', 'commission'),
        {{ each_benchmark("('@name', 'benchmark', '@title')") }},
        ('attributed', 'total', 'the cost that is attributed'),
        ('spread', 'cause', 'the spread'),
        ('impact', 'cause', 'own impact'),
        ('crowding', 'cause', 'the crowd'),
        ('market', 'cause', 'the market'),
        ('unexplained', 'cause', 'unexplained'),
        ('with_crowd', 'total', 'orders with the crowd'),
        ('against_crowd', 'total', 'orders against the crowd')
    ] as entries
),

listed as (
    select
        unnest(entries) as entry,
        generate_subscripts(entries, 1) as turn
    from defined
),

counts as (
    select
        measure,
        sum(n_orders)::bigint as n_orders
    from {{ ref('daily_costs') }}
    where dimension = 'all'
    group by measure
),

counted as (
    select
        listed.entry[1] as measure,
        listed.entry[2] as kind,
        listed.entry[3] as title,
        listed.turn,
        coalesce(counts.n_orders, 0) as n_orders
    from listed
    left join counts on listed.entry[1] = counts.measure
),

-- The first that a fifth of the orders have. Some from a decision and some from arrival are not pooled.
ranked as (
    select
        *,
        max(n_orders) filter (where measure = 'delay') over () as n_decided,
        n_orders > 0 and 5 * n_orders >= max(n_orders) over ()
        and (kind = 'benchmark' or turn <= 2)
        and (measure != 'implementation_shortfall' or n_decided in (0, n_orders)) as can_lead
    from counted
)

select
    measure,
    kind,
    title,
    turn::integer as turn,
    n_orders,
    coalesce(turn = min(turn) filter (where can_lead) over (), false) as is_headline
from ranked
where n_orders > 0
order by turn
