-- What did we pay, month by month and in each currency, by the best measure that the data allows?
-- shortfall and shortfall_bps are the fills against the arrival price, where there is one.
select
    (paid.name || '-01')::date as month,
    paid.currency as paid_in,
    paid.measure,
    paid.bps,
    paid.low_bps,
    paid.high_bps,
    paid.money,
    paid.fill_rate,
    coalesce(fills.n_orders, paid.n_orders) as n_orders,
    fills.money as shortfall,
    fills.bps as shortfall_bps
from cost_summary as paid
inner join cost_measures as measures on paid.measure = measures.measure and measures.is_headline
left join cost_summary as fills
    on
        paid.dimension = fills.dimension and paid.name = fills.name
        and paid.currency is not distinct from fills.currency and fills.measure = 'arrival'
where paid.dimension = 'month'
order by month, paid_in
