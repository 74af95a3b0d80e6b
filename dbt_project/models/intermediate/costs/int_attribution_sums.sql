-- One row per date, currency, name and part of cost_attribution.
{% set sums = [
    measure_sum('spread', 'unit * spread_bps', 'value'),
    measure_sum('impact', 'unit * impact_bps', 'value'),
    measure_sum('crowding', 'unit * crowding_bps', 'value'),
    measure_sum('market', 'unit * market_bps', 'value'),
    measure_sum('unexplained', 'unit * unexplained_bps', 'value'),
    measure_sum('attributed', 'unit * total_bps', 'value'),
    measure_sum('with_crowd', 'if(crowd_side > 0, unit * total_bps, null)', 'value'),
    measure_sum('against_crowd', 'if(crowd_side < 0, unit * total_bps, null)', 'value'),
] %}

with orders as (
    select
        *,
        value / 1e4 as unit
    from {{ ref('cost_attribution') }}
)

select * from ({{ sums_by_name('orders', sums | join(', ')) }}) as sums
