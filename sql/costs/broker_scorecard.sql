-- Does any broker cost more or less than its orders' sizes, spreads and crowds explain?
-- total_bps and the residuals are the day's move. The verdict is on that only where no price is known.
with moves as (
    select * from moves_by_name
    where dimension = 'broker'
),

paid as (
    select * from cost_scorecards
    where dimension = 'broker'
)

select
    coalesce(paid.name, moves.name) as broker,
    if(paid.name is null, 'only the day''s move', 'prices paid') as judged_on,
    coalesce(paid.verdict, moves.verdict) as verdict,
    paid.shortfall_bps as paid_bps,
    paid.excess_bps,
    paid.excess_error_bps,
    coalesce(moves.n_metaorders, paid.n_orders) as n_metaorders,
    coalesce(moves.currency, paid.currency) as currency,
    moves.total_bps,
    moves.residual_bps,
    moves.residual_error_bps
from paid
full join moves on paid.name = moves.name
order by paid.rank asc nulls last, moves.verdict in ('costlier', 'cheaper') desc, moves.traded_value desc
