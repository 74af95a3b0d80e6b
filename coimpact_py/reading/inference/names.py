"""The column that names the stock."""

import re
from collections import defaultdict
from statistics import median

from coimpact_py.reading.inference.columns import Column
from coimpact_py.reading.inference.moments import DATE
from coimpact_py.reading.inference.reading import Reading
from coimpact_py.reading.kinds import TRADES

ISIN = re.compile(r"[A-Z]{2}[A-Z\d]{9}\d")
CURRENCY = re.compile(
    "USD|EUR|GB[PXp]|JPY|CHF|CAD|AUD|HKD|CN[YH]|INR|SEK|NOK|DKK|PLN|SGD|KRW|TWD|BRL|MXN|ZAR|NZD"
)
_TICKER = re.compile(r"[A-Z][A-Z\d]{0,9}([.:/& -][A-Z\d]{1,6})?|\d{3,6}[A-Z]?\.[A-Z]{1,2}")
_SPELLINGS = ".*(symbol|ticker) (stock|sec|security|instrument)?code ric epic"
_OTHER_NAMES = ".*(account|broker|exchange|venue|market|status|state|type|currency|cond).*"


def find_symbol(reading: Reading) -> None:
    if not reading.lacks("symbol"):
        return
    if "symbol" in reading.known.constants:  # From the file's name, which a column may belie.
        several = (column for column in reading.free if len(set(column.filled(reading.rows))) > 1)
        reading.choose("symbol", [c for c in several if _tells_stocks_apart(reading, c)])
        return
    named = [column for column in reading.free if column.is_called(_SPELLINGS)]
    # Fills that give only their order's id take their symbol from it.
    if named or "symbol" in reading.known.contested or not reading.is_strange:
        reading.choose("symbol", named if "symbol" not in reading.known.contested else [])
        return
    codes = [c for c in reading.free if not c.is_called(_OTHER_NAMES)]
    isins = [column for column in codes if column.mostly(ISIN, reading.rows)]
    tickers = [
        column
        for column in codes
        if column.mostly(_TICKER, reading.rows) and not column.mostly(CURRENCY, reading.rows)
    ]
    telling = [column for column in tickers if _tells_stocks_apart(reading, column)]
    # Until the side is known, a code for a dividend tells prices apart as well as a symbol does.
    is_sure = "side" in reading.fields or len(tickers) == 1
    if (len(telling) == 1 and is_sure) or (len(isins) == 1 and not tickers):
        reading.take("symbol", (telling or isins)[0])
    elif reading.kind.name in TRADES:
        rest = [c for c in codes if c.filled(reading.rows) and not c.mostly(DATE, reading.rows)]
        likely = dict.fromkeys([*telling, *tickers, *isins, *rest])
        reading.ask("symbol", list(likely), "Which column has the symbols that your bars use?")


def _tells_stocks_apart(reading: Reading, column: Column) -> bool:
    """Rows of one stock have like prices, and rows of different stocks do not."""
    if column.is_called(_SPELLINGS):
        return True
    price = reading.fields.get("price") or reading.fields.get("close")
    is_code = column.mostly(_TICKER, reading.rows) or column.mostly(
        re.compile(r"0\d+"), reading.rows
    )
    if price is None or not is_code:
        return False
    groups = defaultdict(list)
    for row in reading.rows:
        if price.numbers[row] > 0:
            groups[column.cells[row]].append(price.numbers[row])
    spreads = [max(prices) / min(prices) for prices in groups.values() if len(prices) > 1]
    levels = [median(prices) for prices in groups.values()]
    return bool(spreads) and max(levels) / min(levels) > max(1.1, median(spreads) ** 3)
