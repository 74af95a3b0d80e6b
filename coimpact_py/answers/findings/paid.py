"""What did we pay?"""

from coimpact_py.answers.findings.finding import (
    Finding,
    Row,
    basis_points,
    cannot_tell,
    counted,
    margin_of,
    money,
)
from coimpact_py.store.schema import Connection, rows

QUESTION = "What did we pay?"
# Orders with a shortfall, in the base currency where there is a rate.
PAID_ORDERS = """(
    select *, coalesce(base_currency, currency) as paid_in,
        quantity * arrival_price * coalesce(base_rate, 1) as value,
        shortfall_cost * coalesce(base_rate, 1) as cost
    from execution_costs where arrival_price is not null
)"""
_MIN_DATES = 5


def totals(con: Connection, condition: str = "true", period: str = "null") -> list[Row]:
    """One row for each currency and period, the currency with most orders first."""
    return rows(
        con,
        f"""with days as (
            select paid_in, {period} as period, count(*) as n, sum(cost) as cost,
                sum(value) as value
            from {PAID_ORDERS} where {condition} group by paid_in, period, trade_date
        ), centred as (
            select *, cost - value * sum(cost) over part / sum(value) over part as deviation
            from days window part as (partition by paid_in, period)
        )
        select paid_in, period, sum(n)::bigint as n_orders, count(*) as n_dates,
            sum(cost) as cost, sum(value) as value, 1e4 * sum(cost) / sum(value) as bps,
            pow(sum(value), 2) / sum(value * value) as effective_dates,
            if(n_dates >= {_MIN_DATES} and effective_dates > 2, 1e4 / sum(value) * sqrt(
                sum(deviation * deviation) * effective_dates / (effective_dates - 1)
            ), null) as error
        from centred group by paid_in, period
        order by sum(n_orders) over (partition by paid_in) desc, paid_in, period""",
    )


def described(total: Row) -> str:
    margin = None if total["error"] is None else margin_of(total["error"], total["effective_dates"])
    return f"{basis_points(total['bps'], margin)}, or {money(total['cost'], total['paid_in'])}"


def what_is_missing(con: Connection) -> str:
    # execution_costs would say the same, but only after it had joined every order.
    prices = "select price from metaorders union all select price from excluded_metaorders"
    if rows(con, f"from ({prices}) where price is not null limit 1"):
        return "it needs the column arrival_price, or start_time with intraday prices"
    return "it needs the columns price and arrival_price"


def paid(con: Connection, condition: str = "true") -> Finding:
    found = totals(con, condition)
    if not found:
        return cannot_tell(QUESTION, what_is_missing(con))
    main, *others = found
    detail = (
        f"That is against the arrival price and before commission, on "
        f"{counted(main['n_orders'], 'order')} worth {money(main['value'], main['paid_in'])}. "
    )
    if main["error"] is None:
        detail += "There are too few dates to tell cost from luck."
    else:
        detail += "The interval is for what such trading costs, luck aside."
    ((n_unpriced,),) = con.execute(
        f"select count(*) from execution_costs where arrival_price is null and {condition}"
    ).fetchall()
    if n_unpriced:
        detail += f" Left out, for want of an arrival price: {counted(n_unpriced, 'order')}."
    if others:
        rest = "; ".join(map(described, others[:3])) + "; and more" * (len(others) > 3)
        detail += f" Other currencies, which `rates` would add in: {rest}."
    return Finding(QUESTION, f"{described(main)}.", detail, "", main["error"] is not None)
