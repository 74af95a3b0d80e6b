-- One row per name, date, currency and half decade of size: the weight of its orders, and the crowd that they met.
{{ config(materialized='incremental_by_month', meta={'shape': cost_shape()}) }}

with parts as (
    select
        trade_date,
        currency,
        size_bin,
        {{ name_columns() }},
        sum(weight) as weight,
        sum(weight * crowd_met) as crowd_met
    from {{ ref('int_cost_terms') }}
    group by {{ name_sets('trade_date, currency, size_bin') }}
)

select
    dimension,
    name,
    trade_date,
    currency,
    size_bin,
    sum(weight) as weight,
    sum(crowd_met) as crowd_met
from ({{ by_every_name('parts') }}) as named
group by dimension, name, trade_date, currency, size_bin
