-- On which stock-days was the flow most surprisingly one-sided?
select
    trade_date,
    symbol,
    n_metaorders,
    net_sign,
    net_phi,
    q_model,
    is_crowded
from crowding_monitor
order by p_model asc, trade_date desc, symbol asc
limit 25
