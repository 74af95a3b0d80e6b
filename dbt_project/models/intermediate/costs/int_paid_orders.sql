-- One row per priced metaorder, with its own prices and its day's open and close.
{{ config(materialized='coimpact_view') }}

select
    *,
    quantity / interval_volume as participation_rate
from {{ ref('int_order_arrivals') }}
where price is not null
union all by name
select * from {{ ref('int_plain_orders') }}
