"""Figures for a head of trading: what was paid, to whom, and whether it was impact."""

import pandas as pd

from coimpact_py.answers.findings.impact import whose_day
from coimpact_py.report.chart import GREY, INK, Chart, ranked
from coimpact_py.report.panel import Panel, Query, Section

NEEDS_PRICES = "the columns price and arrival_price"
NEEDS_MODEL = f"100 orders with {NEEDS_PRICES}"
BASIS_POINTS = "Basis points"
_SHOWN = 12
_PARTS = {
    "previous_day": "the day before",
    "opening_gap": "the opening gap",
    "before": "open to arrival",
    "during": "while trading",
    "after": "end to close",
    "overnight": "the night after",
    "day": "open to close",
    "market": "the market's move",
}


def section(query: Query, months: pd.DataFrame) -> Section:
    return Section(
        "paid",
        "Costs",
        "Shortfall is the price paid against the price when the order arrived. A basis point is a "
        "hundredth of a percent. Bars are 95% intervals.",
        [by_month(months), _by_size(query), _brokers(query), _breakdown(query)],
    )


def by_month(months: pd.DataFrame) -> Panel:
    """`months` is `paid.totals` by month."""
    chart = Chart("", BASIS_POINTS, "date", "linear")
    for colour, (currency, part) in enumerate(
        months.groupby("paid_in", dropna=False, sort=False) if len(months) else ()
    ):
        sure = part[part.error.notna()]
        name = currency if isinstance(currency, str) else "shortfall"
        chart.points(name, sure.period, sure.bps, sure.error, colour, joined=True)
    caption = "Weighted by value. Months whose bars overlap may differ by luck alone."
    needs = f"a month with five dates of orders that have {NEEDS_PRICES}"
    return Panel(
        "monthly_shortfall", "Shortfall by month", caption, "execution_costs", chart.figure(), needs
    )


def _by_size(query: Query) -> Panel:
    bins = query("""from cost_surface where participation_low is null and n_orders >= 30
        and shortfall_error_bps is not null order by mean_size""")
    chart = Chart("Order size (% of a usual day's volume)", BASIS_POINTS, "log", "linear")
    chart.points("paid", 100 * bins.mean_size, bins.shortfall_bps, bins.shortfall_error_bps)
    chart.line("the cost model", 100 * bins.mean_size, bins.fitted_bps, INK)
    caption = "Impact makes this rise with size. Spread and timing only lift it."
    return Panel(
        "shortfall_by_size",
        "Shortfall by size",
        caption,
        "cost_surface",
        chart.figure(),
        NEEDS_MODEL,
    )


def _brokers(query: Query) -> Panel:
    cards = query(f"""from cost_scorecards where verdict != 'insufficient_data'
        and (dimension in ('broker', 'algo', 'strategy') or verdict = 'costlier')
        order by shrunk_excess_bps desc, excess_bps desc limit {_SHOWN}""")
    names = [
        f"{'▲ ' * (verdict == 'costlier')}{dimension} {name}"
        for dimension, name, verdict in zip(cards.dimension, cards.name, cards.verdict, strict=True)
    ]
    return Panel(
        "excess_cost",
        "Paid beyond what like orders cost",
        "The highest, allowing for size and volatility. Only ▲ is more than luck among so many.",
        "cost_scorecards",
        ranked(names, cards.excess_bps, BASIS_POINTS, cards.excess_error_bps),
        f"{NEEDS_MODEL}, and the column broker, algo or strategy",
    )


def _breakdown(query: Query) -> Panel:
    parts = query("""from move_breakdown where dimension = 'all' and error_bps is not null
        and (select count(distinct trade_date) from stock_days) >= 5""")
    parts = parts.set_index("part").reindex(list(_PARTS)).dropna(subset="bps")
    caption = [
        "The mean move in the orders' direction. What comes before they arrive cannot be their "
        "impact, and neither can the market's move."
    ]
    if "day" in parts.index:
        n_kept = query("select count(*) as n from metaorders").n[0]
        caption += whose_day(int(parts.n_metaorders["day"]), n_kept)
    return Panel(
        "move_breakdown",
        "When the price moved",
        " ".join(caption),
        "move_breakdown",
        ranked([_PARTS[part] for part in parts.index], parts.bps, BASIS_POINTS, parts.error_bps),
        "orders with daily bars on five or more dates",
    )


def decay_section(query: Query) -> Section:
    curve = query("from impact_decay order by horizon_days")
    known = curve[curve.remaining_share.notna()]
    chart = Chart("Trading days after the order", "Left of the day's move (%)", "linear", "linear")
    errors = 100 * (known.remaining_high - known.remaining_low) / 3.92
    chart.points("what stays", known.horizon_days, 100 * known.remaining_share, errors, joined=True)
    chart.line("a plain average", known.horizon_days, 100 * known.naive_share, GREY, "dash")
    reason = str(curve.reason.iloc[-1])
    return Section(
        "decay",
        "After the day",
        "Whatever part of the day's move goes away again was pure cost.",
        [
            Panel(
                "decay",
                "How much of the move stays",
                "A plain average mistakes the next days' orders for lasting impact.",
                "impact_decay",
                chart.figure(),
                reason.removeprefix("it needs ")
                if reason.startswith("it needs")
                else "a measurable impact",
            )
        ],
    )
