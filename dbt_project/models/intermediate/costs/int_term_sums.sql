-- One row per name, date and currency: its orders' terms in money, in basis points, and as scorecards weigh them.
{{ config(materialized='incremental_by_month', meta={'shape': cost_shape()}) }}
{% set sides = {'attributed': 'true', 'with_crowd': 'crowding > 0', 'against_crowd': 'crowding < 0'} %}

with parts as (
    select
        trade_date,
        currency,
        {{ name_columns() }},
        {% for side, is_counted in sides.items() %}
            {{ measure_sum(side, 'if(' ~ is_counted ~ ', value * shortfall_bps / 1e4, null)', 'value') }} as {{ side }},
        {% endfor %}
        sum(weight) as weight,
        sum(weight * shortfall_bps) as weighted_shortfall,
        {{ term_sums('value * volatility * @') }} as money,
        {{ term_sums('range_bps * @') }} as bps,
        {{ term_sums('weight * range_bps * @') }} as weighted
    from {{ ref('int_cost_terms') }}
    group by {{ name_sets('trade_date, currency') }}
)

select
    dimension,
    name,
    trade_date,
    currency,
    {% for side in sides %}
        struct_pack(
            measure := '{{ side }}',
            n_orders := sum({{ side }}.n_orders)::bigint,
            money := sum({{ side }}.money),
            value := sum({{ side }}.value),
            summed_bps := sum({{ side }}.summed_bps)
        ) as {{ side }},
    {% endfor %}
    sum(weight) as weight,
    sum(weighted_shortfall) as weighted_shortfall,
    {{ term_sums('money.@') }} as money,
    {{ term_sums('bps.@') }} as bps,
    {{ term_sums('weighted.@') }} as weighted
from ({{ by_every_name('parts', and_all=true) }}) as named
group by dimension, name, trade_date, currency
