-- One row per metaorder as it was reported, whether whole or as fills.
{{ config(materialized='view') }}

select
    whole.* exclude (row_id, load_id),
    whole.row_id as metaorder_id
from {{ ref('stg_metaorders') }} as whole
anti join {{ ref('int_overlaps') }} as repeats on whole.row_id = repeats.row_id

union all by name

select * from {{ ref('int_fill_metaorders') }}
where {{ in_batch('trade_date') }}
