with excesses as (
    select
        monitor.symbol,
        monitor.trade_date,
        monitor.is_crowded,
        days.rho,
        days.rho - calibration.mean_rho as excess
    from {{ ref('crowding_monitor') }} as monitor
    inner join {{ ref('stock_days') }} as days
        on monitor.trade_date = days.trade_date and monitor.symbol = days.symbol
    inner join {{ ref('calibration') }} as calibration
        on days.n_metaorders = calibration.n_metaorders and calibration.sample = 'all'
    where days.n_metaorders > 1
)

select
    symbol,
    count(*) as n_shared_days,
    count_if(is_crowded)::bigint as n_crowded_days,
    max(trade_date) filter (where is_crowded) as last_crowded_date,
    avg(rho) as mean_rho,
    avg(excess) as excess_rho,
    stddev_samp(excess) / sqrt(count(*)) as excess_rho_error
from excesses
group by symbol
order by n_crowded_days desc, excess_rho desc
