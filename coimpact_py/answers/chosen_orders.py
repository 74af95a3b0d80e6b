"""What orders chosen by a SQL condition on `execution_costs` paid against their arrival price."""

from itertools import groupby

from coimpact_py.answers.totals import Row, total_of_days
from coimpact_py.store.schema import Connection, rows

# Orders with a shortfall, in the base currency where there is a rate.
PAID_ORDERS = """(
    select *, coalesce(base_currency, currency) as paid_in,
        quantity * arrival_price * coalesce(base_rate, 1) as value,
        shortfall_cost * coalesce(base_rate, 1) as cost
    from execution_costs where arrival_price is not null
)"""
BY_MONTH = "date_trunc('month', trade_date)::date"


def totals(con: Connection, condition: str = "true", period: str = "null") -> list[Row]:
    """One row for each currency and period, the currency with most orders first."""
    days = rows(
        con,
        f"""select paid_in, paid_in as currency, {period} as period, count(*) as n_orders,
            sum(cost) as money, sum(value) as value, sum(shortfall_bps) as summed_bps
        from {PAID_ORDERS} where {condition} group by paid_in, period, trade_date
        order by sum(n_orders) over (partition by paid_in) desc, paid_in, period""",
    )
    groups = (list(group) for _, group in groupby(days, lambda d: (d["paid_in"], d["period"])))
    return [
        total
        | {
            "n_dates": len(group),
            "cost": total["money"],
            "error": None if total["low_bps"] is None else total["error_bps"],
        }
        for group in groups
        for total in [total_of_days(group)]
    ]
