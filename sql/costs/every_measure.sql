-- What did we pay against each benchmark, in each part of implementation shortfall, and by cause?
select
    measures.kind,
    paid.measure,
    paid.bps,
    paid.low_bps,
    paid.high_bps,
    paid.money,
    paid.currency,
    paid.n_orders
from cost_summary as paid
inner join cost_measures as measures on paid.measure = measures.measure
where paid.dimension = 'all'
order by paid.currency, measures.turn
