-- Which investors paid the most for trading with the crowd?
-- crowd_bps and crowd_cost are of the day's move. They rank the investors only where no price is known.
with paid as (
    select * from cost_summary
    where dimension = 'investor' and measure = 'crowding'
),

moves as (
    select * from moves_by_name
    where dimension = 'investor'
)

select
    coalesce(paid.name, moves.name) as investor,
    if(paid.name is null, 'only the day''s move', 'prices paid') as ranked_on,
    paid.money as paid_for_crowding,
    paid.bps,
    paid.low_bps,
    paid.high_bps,
    coalesce(paid.currency, moves.currency) as currency,
    moves.traded_value,
    moves.crowd_bps,
    moves.crowd_error_bps,
    moves.traded_value * moves.crowd_bps / 1e4 as crowd_cost
from paid
full join moves on paid.name = moves.name and paid.currency is not distinct from moves.currency
qualify
    row_number() over (
        partition by coalesce(paid.currency, moves.currency) order by paid.money desc nulls last, crowd_cost desc
    ) <= 25
order by currency asc, paid.money desc nulls last, crowd_cost desc
