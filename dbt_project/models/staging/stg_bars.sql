-- One row per live row of a file of daily bars.
with live as ({{ live_rows('bars') }})

select
    row_id,
    local_date as trade_date,
    symbol,
    open,
    high,
    low,
    close,
    volume,
    market_cap,
    vwap,
    spread_bps
from live
