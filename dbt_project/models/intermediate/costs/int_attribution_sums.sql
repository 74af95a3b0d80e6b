-- One row per date, currency, name and part of cost_attribution.
{% set sums = [
    rate_sum('spread', 'spread_bps', 'value'),
    rate_sum('impact', 'impact_bps', 'value'),
    rate_sum('crowding', 'crowding_bps', 'value'),
    rate_sum('market', 'market_bps', 'value'),
    rate_sum('unexplained', 'unexplained_bps', 'value'),
    rate_sum('attributed', 'total_bps', 'value'),
    measure_sum('with_crowd', 'if(crowd_side > 0, value * total_bps / 1e4, null)', 'value'),
    measure_sum('against_crowd', 'if(crowd_side < 0, value * total_bps / 1e4, null)', 'value'),
] %}

select * from ({{ sums_by_name(ref('cost_attribution'), sums | join(', ')) }}) as sums
