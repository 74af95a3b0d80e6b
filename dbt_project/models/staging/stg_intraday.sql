-- One row per live intraday bar or trade, in local time.
with live as ({{ live_rows('intraday') }})

select
    live.load_id,
    live.local_date as trade_date,
    live.symbol,
    {{ local_time('live.starts_at', 'live.starts_at_is_utc') }} as starts_at,
    live.bar_seconds,
    live.volume
from live
cross join {{ ref('stg_settings') }} as settings
