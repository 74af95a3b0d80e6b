-- One row per date, currency, name and part of cost_attribution.
{{ config(materialized='coimpact_view') }}
{% set causes = ['spread', 'impact', 'crowding', 'market'] %}

with priced as (
    select
        sums.*,
        {% for name in causes %}
            {{ cause(name, 'sums.money') }} as {{ name }}_money,
            {{ cause(name, 'sums.bps') }} as {{ name }}_bps,
        {% endfor %}
        {{ unexplained('attributed.money', 'money') }} as unexplained_money,
        {{ unexplained('attributed.summed_bps', 'bps') }} as unexplained_bps
    from {{ ref('int_term_sums') }} as sums
    cross join {{ ref('int_shortfall_fit') }} as model
),

parts as (
    select
        dimension,
        name,
        trade_date,
        currency,
        unnest([
            {% for name in causes + ['unexplained'] %}
                struct_pack(
                    measure := '{{ name }}',
                    n_orders := attributed.n_orders,
                    money := {{ name }}_money,
                    value := attributed.value,
                    summed_bps := {{ name }}_bps
                ),
            {% endfor %}
            attributed, with_crowd, against_crowd
        ]) as part
    from priced
)

select
    dimension,
    name,
    part.measure,
    trade_date,
    currency,
    part.n_orders,
    part.money,
    part.value,
    part.summed_bps
from parts
where part.value > 0
