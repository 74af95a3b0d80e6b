-- One row per date and cell of like orders, which the cost model is fitted to.
-- A parent's later days are left out: what they pay depends on what it did before.
{{ config(materialized='incremental_by_month') }}
{% set means = [
    'shortfall', 'shortfall_bps', 'volatility', 'log_participation', 'crowd', 'crowding', 'fill_rate',
    'mark_move', 'life', 'market_move', 'half_spread', 'thinness', 'time_left',
] %}

select
    trade_date,
    benchmark,
    floor(10 * log10(size))::integer as size_bin,
    hash(
        floor(log_participation), ceil(20 * fill_rate), floor(4 * time_left), floor(log2(half_spread + 1e-3)),
        market_move > 0, crowd > 0, sign(crowding), mark_move is null
    ) as cell,
    count(*) as count,
    -- The size whose root is the mean root.
    pow(avg(sqrt(size)), 2) as size,
    avg(shortfall * shortfall) as mean_square,
    avg(market_move * life / 2) as market,
    {% for name in means %}
        avg({{ name }}) as {{ name }},
    {% endfor %}
    avg(move_after) as after
from {{ ref('int_cost_orders') }}
where not is_later_day and {{ in_batch('trade_date') }}
group by all
