"""The study's answers as sentences, computed from the published tables."""

import math
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from coimpact_py.warehouse.schema import Connection, rows

SYNTHETIC_NOTICE = (
    "This warehouse holds synthetic data. Recovering a planted law tests the software, "
    "and says nothing about real markets."
)
Row = dict[str, Any]

_EXCLUDED = {
    "netted_to_zero": "netted to zero",
    "no_bar": "had no bar",
    "unusable_bar": "had an unusable bar",
    "exceeds_volume": "exceeded the day's volume",
    "not_in_universe": "lay outside the universe",
    "ends_late": "ended late",
    "too_short": "ended too soon after the start",
    "high_participation": "took too much of the volume",
}
_UNCHECKED = {
    "not_in_universe": "the universe",
    "ends_late": "end time",
    "too_short": "duration",
    "high_participation": "participation rate",
}
# Enough data rejects any law, so a bin this close to the square root follows it.
_NEAR = 0.25


@dataclass(frozen=True)
class Finding:
    question: str
    answer: str
    detail: str
    paper: str
    is_conclusive: bool = True


def findings(con: Connection) -> list[Finding]:
    fits = {row["variant"]: row for row in rows(con, "from ansatz_fits")}
    return [_amount(con), _square_root(con, fits), _net_flow(fits), _crowding(con, fits)]


def is_synthetic(con: Connection) -> bool:
    return bool(rows(con, "from loads where is_synthetic and status != 'withdrawn' limit 1"))


def funnel(con: Connection) -> list[Row]:
    return rows(
        con,
        """select reason, sum(n_excluded)::bigint as n_excluded,
            sum(n_unchecked)::bigint as n_unchecked
        from filter_funnel group by step, reason order by step""",
    )


def data_warnings(con: Connection) -> list[str]:
    """One sentence or two per kind of warning, with its largest cases."""
    texts = []
    for row in rows(
        con,
        """select code, message, sum(n_affected)::bigint as n, count(subject) as n_subjects,
            list(subject order by n_affected desc, subject)[:3] as subjects
        from data_warnings group by code, message order by code""",
    ):
        cases = f"{row['n']:,} affected"
        if row["n_subjects"]:
            more = f" and {row['n_subjects'] - 3:,} more" if row["n_subjects"] > 3 else ""
            cases += f": {', '.join(row['subjects'])}{more}"
        texts.append(f"{row['message']} ({row['code']}, {cases})")
    return texts


def with_interval(fit: Row, name: str) -> str:
    return _interval(fit[name], fit[f"{name}_low"], fit[f"{name}_high"])


def _interval(value: float, low: float, high: float, unit: str = "") -> str:
    digits = min(max(2, 1 - math.floor(math.log10(max(high - low, 1e-4)))), 4)
    return f"{value:z.{digits}f}{unit} (95%: {low:z.{digits}f} to {high:z.{digits}f})"


def _around(value: float, error: float, unit: str = "") -> str:
    return _interval(value, value - 1.96 * error, value + 1.96 * error, unit)


def _count(n: int, noun: str) -> str:
    return f"{n:,} {noun}{'' if n == 1 else 's'}"


def _unmeasured(subject: str, fit: Row) -> str:
    return f"{subject} is not a measurement ({fit['status']}: {fit['reason']})."


def _amount(con: Connection) -> Finding:
    (kept,) = rows(
        con,
        """select coalesce(sum(n_metaorders), 0)::bigint as n, count(*) as n_days,
            count(distinct trade_date) as n_dates, count(distinct symbol) as n_symbols,
            min(trade_date) as first, max(trade_date) as last from stock_days""",
    )
    steps = funnel(con)
    total = kept["n"] + sum(step["n_excluded"] for step in steps)
    answer = "No metaorders are loaded."
    if total:
        answer = f"Kept {kept['n']:,} of {_count(total, 'metaorder')} ({kept['n'] / total:.1%})."
    details = []
    if kept["n"]:
        details.append(
            f"They cover {_count(kept['n_days'], 'stock-day')}, "
            f"{_count(kept['n_symbols'], 'symbol')}"
            f" and {_count(kept['n_dates'], 'date')}, from {kept['first']} to {kept['last']}."
        )
    for opening, column, phrase, words in (
        ("Of the rest,", "n_excluded", "{:,} {}", _EXCLUDED),
        ("For lack of input, some went unchecked:", "n_unchecked", "{:,} for {}", _UNCHECKED),
    ):
        if listed := [phrase.format(s[column], words[s["reason"]]) for s in steps if s[column]]:
            details.append(f"{opening} {', '.join(listed)}.")
    paper = "7.7 million metaorders kept, over 880 days."
    return Finding("How much data is there?", answer, " ".join(details), paper, kept["n"] > 0)


def _square_root(con: Connection, fits: dict[str, Row]) -> Finding:
    question = "Does the square root hold?"
    paper = "δ = 0.5, for orders of 0.1% to 10% of the day's volume."
    root, net = fits["square_root"], fits["net_flow"]
    if root["status"] != "ok":
        detail = _unmeasured("The square-root fit", root)
        if root["y_ratio"] is not None:
            detail += f" Y lies from {root['y_ratio_low']:.2f} to {root['y_ratio_high']:.2f} (95%)."
        return Finding(question, "This data cannot tell.", detail, paper, False)

    assumed = f"Taking the square root of the net flow, Y = {with_interval(root, 'y_ratio')}."
    if root["y_ratio"] < 0:
        return Finding(question, "No: prices move against the orders.", assumed, paper)
    if net["status"] != "ok":
        answer = "There is impact, but this data cannot tell its exponent."
        detail = f"{_unmeasured('The fit of δ', net)} {assumed}"
        return Finding(question, answer, detail, paper, False)

    delta = f"δ = {with_interval(net, 'delta')}"
    if fits["additive"]["is_favoured"]:
        net, assumed = fits["additive"], "That is each order's own exponent, since impacts add."
        if net["status"] != "ok":
            detail = _unmeasured("The fit of δ", net)
            return Finding(question, "This data cannot tell.", detail, paper, False)
        delta = f"δ = {with_interval(net, 'delta')}"
    if not net["delta_low"] <= 0.5 <= net["delta_high"]:
        detail = f"With that exponent, Y = {with_interval(net, 'y_ratio')}."
        return Finding(question, f"Not exactly: the exponent is {delta}.", detail, paper)
    return Finding(question, f"The data agrees with it: {delta}.", assumed + _range(con), paper)


def _range(con: Connection) -> str:
    """The longest run of bins that is near Y√φ, among those precise enough to say so."""
    bins = rows(
        con,
        f"""select mean_abs_phi as size, y_ratio * sqrt(size) as root,
            root > 2 * clustered_standard_error and abs(impact - root)
                <= greatest(3 * clustered_standard_error, {_NEAR} * root) as follows
        from impact_curves join y_ratios using (curve, segment) where curve = 'all' order by bin""",
    )
    runs = [list(run) for follows, run in groupby(bins, lambda row: row["follows"]) if follows]
    longest = max(reversed(runs), key=len, default=[])
    if len(longest) < 3:
        return " No range of single orders' sizes clearly follows it."
    low, high = (f"{100 * longest[end]['size']:.2g}%" for end in (0, -1))
    return (
        f" Single orders follow it from {low} to {high} of the day's volume, to within "
        f"{_NEAR:.0%} or three standard errors."
    )


def _net_flow(fits: dict[str, Row]) -> Finding:
    question = "Does the market react to the net flow?"
    paper = "Yes: the best fit is α = 1 and δ = 0.5, with r² = 0.0035."
    free, net, added = fits["free"], fits["net_flow"], fits["additive"]
    if free["status"] == "ok":
        values = (("α", "alpha"), ("δ", "delta"), ("Y", "y_ratio"))
        listed = ", ".join(f"{symbol} = {with_interval(free, name)}" for symbol, name in values)
        detail = f"The free fit gives {listed}."
    else:
        detail = _unmeasured("The free fit", free)
    if net["advantage"] is not None:
        detail += (
            f" Net flow has r² = {net['r_squared']:#.3g} and added impacts"
            f" {added['r_squared']:#.3g}; the gap is {abs(net['advantage']):.1f} standard errors."
        )
    if not (net["is_favoured"] or added["is_favoured"]):
        answer = "This data cannot tell net flow from added impacts."
        return Finding(question, answer, detail, paper, False)
    answer = "The data favours net flow over added impacts."
    expected = (1.0, 1.0)
    if added["is_favoured"]:
        answer = "No: the data favours added impacts over net flow."
        expected = free["delta_low"], free["delta_high"]
    if free["status"] == "ok" and (
        expected[1] < free["alpha_low"] or expected[0] > free["alpha_high"]
    ):
        detail += " Neither is exact: the interval of α leaves out the favoured one too."
    return Finding(question, answer, detail, paper)


def _crowding(con: Connection, fits: dict[str, Row]) -> Finding:
    question = "How crowded is the trading, and what does that cost?"
    paper = "About 5 metaorders a stock-day; sign correlation falls to 0.025; I₀ is above 0."
    statistics = {row["statistic"]: row for row in rows(con, "from market_statistics")}
    mean_n, correlation = statistics["mean_n"], statistics["sign_correlation"]
    if correlation["standard_error"] is None or correlation["value"] is None:
        detail = "Too few stock-days have more than one metaorder (insufficient_data)."
        return Finding(question, "This data cannot tell.", detail, paper, False)

    answer = (
        f"A stock-day has {mean_n['value']:.1f} metaorders, with a sign correlation of "
        f"{_around(correlation['value'], correlation['standard_error'])}."
    )
    details = []
    plateau = statistics["sign_correlation_plateau"]
    if plateau["value"] is not None and plateau["standard_error"] is not None:
        details.append(f"At large N it is {_around(plateau['value'], plateau['standard_error'])}.")
    (crowd,) = rows(
        con,
        """with months as (
            select *, n_stock_days * mean_n as n from crowding_by_month
            where size_group = 'all' and intercept_error is not null
        )
        select sum(n * intercept) / sum(n) as value,
            sqrt(sum(pow(n * intercept_error, 2))) / sum(n) as error,
            (select avg(volatility) from stock_days) as volatility
        from months""",
    )
    root = fits["square_root"]
    if crowd["value"] is None or root["y_ratio"] < 0:
        details.append("Without a usable Y, this data cannot tell the cost.")
        return Finding(question, answer, " ".join(details), paper, False)
    y_error = (root["y_ratio_high"] - root["y_ratio_low"]) / 3.92 / root["y_ratio"]
    error = math.hypot(crowd["error"], crowd["value"] * y_error)
    details.append(
        f"Under the square root, the crowd costs even a tiny order I₀ = "
        f"{_around(crowd['value'], error, ' σ')}, or "
        f"{1e4 * crowd['value'] * crowd['volatility']:z.1f} basis points at the average volatility."
        + (" Below zero, the crowd helps." if crowd["value"] < 0 else "")
    )
    return Finding(question, answer, " ".join(details), paper)
