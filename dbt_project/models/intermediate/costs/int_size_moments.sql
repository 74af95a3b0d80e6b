-- One row per month, currency and half decade of size: the sums for a weighted line of any residual on the crowd met.
{{ config(materialized='incremental_by_month', meta={'date_column': 'month', 'shape': cost_shape()}) }}

select
    date_trunc('month', trade_date)::date as month,
    currency,
    size_bin,
    count_if(crowd_met != 0)::bigint as n_crowded,
    sum(weight) as weight,
    sum(weight * crowd_met * crowd_met) as crowd_squared,
    {{ term_sums('weight * range_bps * @') }} as weighted,
    {{ term_sums('weight * crowd_met * range_bps * @') }} as by_crowd
from {{ ref('int_cost_terms') }}
group by month, currency, size_bin
