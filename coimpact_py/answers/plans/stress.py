"""What does it cost to get out, if the others sell too?"""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from coimpact_py.answers.findings.finding import bps_between, counted, money
from coimpact_py.answers.plans import market
from coimpact_py.answers.plans.result import Result, about, beyond_the_model, check_numbers
from coimpact_py.planning import stress as law
from coimpact_py.planning.model import CostModel
from coimpact_py.store.schema import Connection

_ONE_INVESTOR = "all"


@dataclass(frozen=True)
class Stress(Result):
    """Basis points are of `value`, that of what is sold. Days are the slowest position's."""

    alone_bps: float
    alone_low_bps: float
    alone_high_bps: float
    together_bps: float
    together_low_bps: float
    together_high_bps: float
    days_alone: int
    days_together: int
    value: float
    investors: pd.DataFrame
    positions: pd.DataFrame  # the ones that the others make dearest come first
    pairs: pd.DataFrame  # what two investors add to each other's cost, both ways together
    left_out: pd.DataFrame

    @property
    def table(self) -> pd.DataFrame:
        return self.positions


def stress(
    con: Connection,
    model: CostModel,
    given: pd.DataFrame,
    first: date,
    *,
    share: float,
    max_participation: float,
    rivals: float,
) -> Stress:
    check_numbers(
        share=(share, 1e-9, 1),
        max_participation=(max_participation, 1e-6, 10),
        rivals=(rivals, 0, 1000),
    )
    dated = given.assign(
        trade_date=pd.Timestamp(first), investor=given["investor"].fillna(_ONE_INVESTOR)
    )
    priced = market.with_market(con, model, market.under_present_names(con, dated))
    held = priced.rows.groupby(["investor", "symbol"], sort=False)
    rows = held.first().assign(quantity=share * held["quantity"].sum()).reset_index()
    rows = rows[rows["quantity"] != 0].reset_index(drop=True)
    market.refuse_if_empty(market.Priced(rows, priced.left_out, priced.currency))
    investor, names = pd.factorize(rows["investor"])
    found = law.stress(
        model,
        investor,
        2 * pd.factorize(rows["symbol"])[0] + (rows["quantity"] < 0).to_numpy(),
        (rows["quantity"].abs() / rows["volume"]).to_numpy(),
        (rows["daily_value"] * rows["volatility"]).to_numpy(),
        rows["flat"].to_numpy(),
        max_participation,
        rivals,
    )
    positions = rows[["investor", "symbol", "quantity"]].assign(
        value=rows["quantity"].abs() * rows["price"],
        days_alone=found.days_alone,
        days_together=found.days_together,
        cost_alone=found.cost_alone,
        cost_together=found.cost_together,
    )
    totals = dict.fromkeys(("value", "cost_alone", "cost_together"), "sum")
    totals |= dict.fromkeys(("days_alone", "days_together"), "max")
    investors = _with_extra(positions.groupby("investor").agg(totals).reset_index())
    positions, pairs = _with_extra(positions), _pairs(found.blame, names)
    value, days = (
        float(positions["value"].sum()),
        (int(found.days_alone.max()), int(found.days_together.max())),
    )
    alone, together = _in_bps(found.total_alone, value), _in_bps(found.total_together, value)

    is_shared = len(names) > 1 or rivals > 0
    answer = f"Selling {money(value, priced.currency)} should cost {bps_between(*alone)}"
    answer += (
        f" if each investor sells alone, and {bps_between(*together)} if all sell at once."
        if is_shared
        else "."
    )
    details = [
        f"At {100 * max_participation:g}% of the volume, the slowest position takes "
        f"{counted(days[0], 'day')}."
        + f" For all of its holders to stay under that between them, it takes {days[1]:,}."
        * (days[1] > days[0]),
        *_what_matters(positions, pairs, priced.currency),
        *["No one else sells here. Add a column `investor`, or give --rivals."] * (not is_shared),
        about(model),
    ]
    warnings = market.left_out_warnings(priced.left_out)
    if days[0] > law.LONGEST_SALE:
        warnings.append(f"A longer sale is priced as if it took {law.LONGEST_SALE:,} days.")
    return Stress(
        answer,
        details,
        warnings + beyond_the_model(model, found.largest_flow),
        model.source,
        model.decay.source,
        priced.currency,
        *alone,
        *together,
        *days,
        value=value,
        investors=investors,
        positions=positions,
        pairs=pairs,
        left_out=priced.left_out[["investor", "symbol", "reason"]].reset_index(drop=True),
    )


def _in_bps(total: tuple[float, float, float], value: float) -> tuple[float, float, float]:
    cost, low, high = (1e4 * end / value for end in total)
    return cost, low, high


def _with_extra(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.assign(
        extra_cost=(rows["cost_together"] - rows["cost_alone"]).round(6) + 0,
        alone_bps=1e4 * rows["cost_alone"] / rows["value"],
        together_bps=1e4 * rows["cost_together"] / rows["value"],
    ).sort_values(["extra_cost", "cost_together"], ascending=False, ignore_index=True)


def _pairs(blame: np.ndarray, names: pd.Index) -> pd.DataFrame:
    both_ways = np.triu(blame + blame.T, 1)
    one, other = np.nonzero(both_ways)
    pairs = {
        "investor": names[one],
        "other_investor": names[other],
        "extra_cost": both_ways[one, other],
    }
    return pd.DataFrame(pairs).sort_values("extra_cost", ascending=False, ignore_index=True)


def _what_matters(positions: pd.DataFrame, pairs: pd.DataFrame, currency: str | None) -> list[str]:
    by_symbol = positions.groupby("symbol")["extra_cost"].sum()
    texts = [f"The others add most in {by_symbol.idxmax()}: {money(by_symbol.max(), currency)}."]
    texts += [
        f"{pair['investor']} and {pair['other_investor']} add most to each other's cost: "
        f"{money(pair['extra_cost'], currency)}."
        for pair in pairs.head(1).to_dict("records")
    ]
    return texts if by_symbol.max() > 0 else []
