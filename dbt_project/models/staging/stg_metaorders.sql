-- One row per live row of a metaorder file, in local time.
with live as ({{ live_rows('metaorders') }})

select
    live.row_id,
    live.load_id,
    live.local_date as trade_date,
    live.symbol,
    live.investor,
    live.broker,
    live.order_id,
    live.sign,
    live.quantity,
    live.price,
    {{ local_time('live.start_time', 'live.start_time_is_utc') }} as start_time,
    {{ local_time('live.end_time', 'live.end_time_is_utc') }} as end_time,
    -- Vendors write 0 where they have no figure.
    nullif(live.interval_volume, 0) as interval_volume
from live
cross join {{ ref('stg_settings') }} as settings
