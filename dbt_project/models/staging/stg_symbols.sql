-- One row per symbol that a file describes. Of each fact, the latest that was given holds.
{{ config(materialized='coimpact_table') }}

with live as (
    select
        described.*,
        (described.load_id, described.row_number) as turn
    from {{ source('raw', 'symbols') }} as described
    anti join {{ ref('stg_dead_spans') }} as dead on described.load_id = dead.load_id
)

select
    symbol,
    arg_max(exchange, turn) as exchange,
    arg_max(timezone, turn) as timezone,
    arg_max(currency, turn) as currency,
    arg_max(spread_bps, turn) as spread_bps,
    {{ each_label('arg_max(@, turn) as @') }},
    arg_max(labels, turn) as labels
from live
group by symbol
