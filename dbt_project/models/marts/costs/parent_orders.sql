with parts as (
    select
        *,
        -- An overfilled order is taken to have wanted what it got.
        greatest(ordered_quantity, filled_quantity) as wanted,
        wanted * coalesce(decision_price, arrival_price) as paper_value,
        sign * wanted * (arrival_price - decision_price) as delay,
        sign * (filled_value - filled_quantity * arrival_price) as trading,
        case
            when ordered_quantity <= filled_quantity * (1 + 1e-12) then 0
            else sign * (ordered_quantity - filled_quantity) * (mark_price - arrival_price)
        end as opportunity,
        -- A part that the files say nothing of is left out. One that cannot be priced voids the total.
        coalesce(delay, 0) + trading + if(ordered_quantity is null, 0, opportunity) + coalesce(commission, 0)
            as total
    from {{ ref('int_parents') }}
)

select
    parts.parent_id,
    parts.order_id,
    parts.trade_date,
    parts.last_date,
    parts.symbol,
    parts.investor,
    parts.broker,
    parts.sign,
    parts.is_loaded,
    parts.n_metaorders,
    parts.ordered_quantity,
    parts.filled_quantity,
    parts.decision_time,
    parts.arrival_time,
    parts.first_fill_time,
    parts.decision_price,
    parts.arrival_price,
    parts.arrival_source,
    parts.filled_value / nullif(parts.filled_quantity, 0) as average_price,
    parts.close,
    parts.currency,
    parts.paper_value,
    parts.delay as delay_cost,
    parts.trading as trading_cost,
    parts.opportunity as opportunity_cost,
    parts.commission,
    parts.total as total_cost,
    1e4 * parts.delay / parts.paper_value as delay_bps,
    1e4 * parts.trading / parts.paper_value as trading_bps,
    1e4 * parts.opportunity / parts.paper_value as opportunity_bps,
    1e4 * parts.commission / parts.paper_value as commission_bps,
    1e4 * parts.total / parts.paper_value as total_bps,
    rates.base_currency,
    rates.base_rate,
    parts.doubt,
    {{ labels_of('parts') }},
    parts.cancel_time,
    parts.mark_date,
    parts.mark_price
from parts
left join {{ ref('int_daily_rates') }} as rates
    on parts.trade_date = rates.trade_date and parts.currency = rates.currency
