-- Which orders cost the most money, in the last 30 days of data?
-- crowd_cost is the others' part of the day's move. It ranks the orders only where no price is known.
-- As a variable, the date lets DuckDB leave the earlier orders unread.
set variable since = (
    select coalesce(max(trade_date) - 30, date '0001-01-01') from dates
    where n_metaorders > 0
);

with benchmark as (
    select first(measure order by turn) as name from cost_measures
    where kind = 'benchmark' and 5 * n_orders >= (select max(every.n_orders) from cost_measures as every)
),

paid as (
    select
        orders.*,
        prices.cost_bps,
        prices.cost_bps * prices.benchmark_price * orders.quantity / 1e4 as cost
    from execution_costs as orders
    inner join order_benchmarks as prices on orders.metaorder_id = prices.metaorder_id
    inner join benchmark on prices.benchmark = benchmark.name
    where orders.trade_date > getvariable('since') and prices.trade_date > getvariable('since')
),

moves as (
    select * from metaorder_moves
    where trade_date > getvariable('since')
)

select
    coalesce(paid.trade_date, moves.trade_date) as trade_date,
    coalesce(paid.symbol, moves.symbol) as symbol,
    coalesce(paid.investor, moves.investor) as investor,
    coalesce('prices paid against ' || benchmark.name, 'only the day''s move') as ranked_on,
    paid.cost,
    paid.cost_bps,
    coalesce(paid.currency, moves.currency) as currency,
    moves.phi,
    moves.n_metaorders,
    moves.traded_value * moves.volatility * moves.crowd_impact as crowd_cost
from paid
full join moves on paid.metaorder_id = moves.metaorder_id
cross join benchmark
qualify
    row_number() over (
        partition by coalesce(paid.currency, moves.currency) order by paid.cost desc nulls last, crowd_cost desc
    ) <= 25
order by currency asc, paid.cost desc nulls last, crowd_cost desc
