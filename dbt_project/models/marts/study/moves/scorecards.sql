-- A released name. The contract lists its columns.
{{ config(materialized='coimpact_view') }}

select * from {{ ref('moves_by_name') }}
