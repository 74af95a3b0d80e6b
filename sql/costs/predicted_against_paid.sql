-- Did the cost model predict each month from the earlier ones, at every size?
select
    size_decile,
    sum(n_orders) as n_orders,
    sum(n_orders * mean_size) / sum(n_orders) as mean_size,
    sum(n_orders * shortfall_bps) / sum(n_orders) as paid_bps,
    sum(n_orders * predicted_bps) / sum(n_orders) as predicted_bps
from cost_validation
where model = 'shifted_root'
group by size_decile
order by size_decile
