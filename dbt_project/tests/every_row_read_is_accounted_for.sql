with rejected as (
    select
        load_id,
        count(*) as n_rows
    from {{ source('raw', 'rejected_rows') }}
    group by load_id
)

select loads.load_id
from {{ source('raw', 'loads') }} as loads
left join rejected on loads.load_id = rejected.load_id
where
    loads.rows_read != loads.rows_loaded + loads.rows_rejected + loads.rows_filtered + loads.rows_duplicate
    or loads.rows_rejected != coalesce(rejected.n_rows, 0)
