"""Is it really impact?"""

from coimpact_py.answers.findings.finding import Finding, Row, basis_points, listed
from coimpact_py.store.schema import Connection, rows

QUESTION = "Is it really impact?"
NOT_A_COST = "The day's move is not a cost here"
ARTEFACT = (
    "the net flow is an artefact of the filters, since buys and sells all but cancel without them"
)
_PAPER = "It takes the whole move from open to close for impact."
_SHOWS = {
    "before_arrival": "comes after the orders arrive",
    "market_move": "is not the market's move",
    "grows_with_size": "grows with size",
    "follows_past_returns": "does not just follow yesterday's",
}
_MIN_DATES = 5
_PARTS = {"before": "before arrival", "during": "while they traded", "after": "afterwards"}


def objection(con: Connection) -> str | None:
    """Why no figure that rests on the move from open to close is a cost, if none is."""
    if rows(con, "from filter_sensitivity where is_artefact"):
        return f"{NOT_A_COST}: {ARTEFACT}."
    reasons = [row["reason"] for row in rows(con, "from impact_checks where verdict = 'fails'")]
    return f"{NOT_A_COST}: {listed(reasons)}." if reasons else None


def unchecked(con: Connection) -> list[Row]:
    return rows(con, "from impact_checks where verdict = 'cannot_check'")


def impact(con: Connection) -> Finding:
    parts = {row["part"]: row for row in rows(con, "from move_breakdown where dimension = 'all'")}
    ((n_dates, n_kept),) = con.execute(
        "select count(distinct trade_date), sum(n_metaorders) from stock_days"
    ).fetchall()
    details, gaps = _where_it_moved(parts, n_kept) if n_dates >= _MIN_DATES else [], unchecked(con)
    by_reason: dict[str, list[str]] = {}
    for check in gaps:
        by_reason.setdefault(check["reason"], []).append(_SHOWS[check["check_name"]])
    details += [_lack(listed(what), why) for why, what in by_reason.items()]
    detail = " ".join(details)
    if doubt := objection(con):
        return Finding(QUESTION, doubt, detail, _PAPER)
    if gaps:
        answer = f"This data cannot tell: {len(gaps)} of the 4 checks cannot be made."
        return Finding(QUESTION, answer, detail, _PAPER, False)
    return Finding(QUESTION, f"Yes: it {listed(list(_SHOWS.values())[:3])}.", detail, _PAPER)


def _lack(claim: str, reason: str) -> str:
    if reason.startswith("it needs"):
        return f"To check that it {claim}, coimpact{reason.removeprefix('it')}."
    return f"As to whether it {claim}, {reason}."


def whose_day(n_split: int, n_kept: int) -> list[str]:
    """The orders that have prices need not be like the rest."""
    if n_split >= n_kept:
        return []
    return [
        f"The day's move is over the {n_split:,} of {n_kept:,} kept orders with prices to split it."
    ]


def _where_it_moved(parts: dict[str, Row], n_kept: int) -> list[str]:
    day = parts.get("day")
    if day is None or day["error_bps"] is None:
        return []
    text = f"From open to close, prices moved {basis_points(day['bps'], 1.96 * day['error_bps'])}"
    split = [f"{parts[part]['bps']:z.1f} {when}" for part, when in _PARTS.items() if part in parts]
    text += f" the orders' way{': ' + listed(split) if split else ''}."
    return [text, *whose_day(day["n_metaorders"], n_kept)]
