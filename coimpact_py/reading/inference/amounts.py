"""The quantity and the price. Their product is a third column, which tells all three apart."""

import re
from collections.abc import Iterator
from itertools import permutations
from typing import NamedTuple

from coimpact_py.reading.inference.columns import Column
from coimpact_py.reading.inference.moments import DATE
from coimpact_py.reading.inference.names import CURRENCY
from coimpact_py.reading.inference.reading import Reading
from coimpact_py.reading.kinds import plain_name

_QUANTITY = "(no|num(ber)?)(of)?(shares|units) units? .*(quantity|qty|shares) size volume"
_PRICE = "(unit|share|trade|fill|deal|avg|average)?price(per)?(share|unit)? avgcost"
_SO_FAR = "cum(ulative)?(qty|quantity|shares)"
_SCALED = re.compile(r"lots?|thousands?|millions?|0{3}|[手万千百張]", re.IGNORECASE)
_CURRENCY = r"(?-i:\b([A-Z]{2}[A-Zpcr])\b)"
_OF_OTHER_MONEY = "account|base|comm|fee|tax|settle|result|total"
_OF_THE_PRICE = "^(instrument|price)(currency|ccy|valuta)|^currencyprice"
# As in "Buy 30 @ 21.50" and "Sold 1,200 KVRA at $18.40".
_IN_TEXT = {
    "quantity": r"^\D*?(\d[\d,.]*)\b.*(?:@|\bat\b)",
    "price": r"(?:@|\bat\b)\D{0,5}(\d[\d,.]*\d|\d)",
}
_MOST_ROWS, _MOST_COLUMNS = 60, 14


class Product(NamedTuple):
    quantity: Column
    price: Column
    amount: Column
    scale: float  # The amount is this many times the product.


def find(reading: Reading) -> None:
    _prefer_what_was_filled(reading)
    _take_from_text(reading)
    _take_by_name(reading, "quantity", _QUANTITY)
    _take_by_name(reading, "price", _PRICE)
    for column in filter(None, map(reading.fields.get, ("quantity", "price"))):
        if column is not reading.fields.get("side"):
            reading.rows = [row for row in reading.rows if column.numbers[row]] or reading.rows
    named = reading.fields.get("quantity")
    may_be_cash = (
        named and named.is_called("volume size") and "quantity" not in reading.layout.columns
    )
    if reading.is_strange or may_be_cash:
        _take_by_product(reading)
    if "quantity" in reading.fields and "quantity" not in reading.layout.columns:
        _mind_the_units(reading, reading.fields["quantity"])
    _find_the_currency(reading)
    if reading.is_strange and not reading.layout.decimal:
        _mind_the_decimal_mark(reading)


def _numeric(reading: Reading) -> list[Column]:
    return [
        column
        for column in reading.free
        if column.is_numeric(reading.rows) and not column.mostly(DATE, reading.rows)
    ]


def _prefer_what_was_filled(reading: Reading) -> None:
    """A running total is at least its fill. One that is less stands beside what was ordered."""
    ordered = reading.fields.get("quantity")
    if not ordered or "quantity" in reading.layout.columns or not reading.lacks("ordered_quantity"):
        return
    for column in (column for column in reading.free if column.is_called(_SO_FAR)):
        short = [abs(ordered.numbers[row]) - abs(column.numbers[row]) for row in reading.rows]
        if short and min(short) >= 0 and max(short) > 0:
            reading.take("quantity", column)
            reading.take("ordered_quantity", ordered)
            averages = [c for c in reading.columns if c.is_called("(avg|average)(fill)?(price|px)")]
            if averages and "price" not in reading.layout.columns:
                reading.take("price", averages[0])
            if reading.lacks("order_id"):
                reading.choose("order_id", [c for c in reading.free if c.is_called("id")])
            return


def _take_from_text(reading: Reading) -> None:
    sentence = reading.fields.get("side")
    for name, pattern in _IN_TEXT.items():
        is_there = sentence and sentence.mostly(re.compile(f".*?{pattern}.*", re.I), reading.rows)
        spellings = _QUANTITY if name == "quantity" else _PRICE
        has_column = any(column.is_called(spellings) for column in reading.free)
        if sentence and is_there and reading.lacks(name) and not has_column:
            reading.take(name, sentence, pattern=pattern)


def _take_by_name(reading: Reading, name: str, spellings: str) -> None:
    if reading.lacks(name) and name not in reading.known.contested:
        named = [c for c in reading.free if c.is_called(spellings) and c.is_numeric(reading.rows)]
        if len(named) == 1:
            reading.take(name, named[0])


def _take_by_product(reading: Reading) -> None:
    quantity, price = map(reading.fields.get, ("quantity", "price"))
    columns = [c for c in (quantity, price) if c and c.is_numeric(reading.rows)] + _numeric(reading)
    products = [
        found
        for found in _products(columns[:_MOST_COLUMNS], reading.rows[:_MOST_ROWS])
        if price in (None, found.price)
    ]
    fitting = [found for found in products if quantity in (None, found.quantity)]
    if quantity and not fitting and "quantity" not in reading.layout.columns:
        if shares := [found.quantity for found in products if found.amount is quantity]:
            reading.release("quantity")
            reading.ask("quantity", [*shares, quantity], "Which is shares, and not money?")
        return
    if not reading.is_strange:
        return
    fitting = [found for found in fitting if found.scale == 1] or fitting
    # Shares are mostly whole, and prices are not.
    fitting = [
        found
        for found in fitting
        if _is_whole(reading, found.quantity) and not _is_whole(reading, found.price)
    ] or fitting
    for name in ("quantity", "price"):
        candidates = list(dict.fromkeys(getattr(found, name) for found in fitting))
        if reading.lacks(name) and candidates:
            reading.choose(name, candidates)
    for name in ("quantity", "price"):
        if reading.lacks(name) and name not in reading.known.contested and _numeric(reading):
            reading.ask(
                name, _numeric(reading), "Which column?" + " {} if none." * (name == "price")
            )
    if fitting and fitting[0].scale != 1 and not {"quantity", "price"} & {*reading.layout.columns}:
        _ask_about_scale(reading, fitting[0])


def _ask_about_scale(reading: Reading, found: Product) -> None:
    seen = f"{found.amount.name!r} is {found.scale:g} times quantity × price."
    if found.scale > 1:
        how = f"If it is in lots, {{column: NAME, times: {found.scale:g}}}. If not, its name."
        reading.ask("quantity", [found.quantity], f"{seen} {how}")
    elif reading.lacks("currency"):
        reading.ask("currency", [], f"{seen} For prices in pence, {{constant: GBX}}. If not, {{}}.")


def _products(columns: list[Column], rows: list[int]) -> Iterator[Product]:
    for quantity, price, amount in permutations(columns, 3):
        values = [(quantity.numbers[r], price.numbers[r], amount.numbers[r]) for r in rows]
        ratios = [abs(a / q / p) for q, p, a in values if q and p and a]
        # A factor that is about 1 throughout, such as an exchange rate, fits anything.
        is_telling = all(any(abs(abs(v[at]) - 1) > 0.1 for v in values) for at in (0, 1))
        if not (is_telling and ratios and all(p >= 0 for _, p, _ in values)):
            continue
        for scale in (1, 0.01, 100, 1000):
            # The amount may be net of fees.
            if sum(abs(ratio / scale - 1) < 0.03 for ratio in ratios) >= 0.6 * len(rows):
                yield Product(quantity, price, amount, scale)


def _is_whole(reading: Reading, column: Column) -> bool:
    return all(column.numbers[row].is_integer() for row in reading.rows)


def _mind_the_units(reading: Reading, quantity: Column) -> None:
    if _SCALED.search(quantity.unit):
        reading.ask("quantity", [quantity], "In shares, that is {column: NAME, times: SHARES}.")


def _find_the_currency(reading: Reading) -> None:
    price = reading.fields.get("price")
    if price is None or not reading.lacks("currency"):
        return
    named = [c for c in reading.free if re.search(_OF_THE_PRICE, plain_name(c.header))]
    if len(named) == 1 and named[0].mostly(re.compile(_CURRENCY), reading.rows):
        reading.take("currency", named[0])
    elif re.fullmatch(_CURRENCY, price.unit):
        reading.state(("columns", "currency"), {"constant": price.unit})
    elif price is not reading.fields.get("side") and re.search(_CURRENCY, " ".join(price.cells)):
        reading.take("currency", price, pattern=_CURRENCY)
    else:  # Left unread, several currencies would be added up as one.
        mixed = [
            column
            for column in reading.free
            if column.mostly(CURRENCY, reading.rows)
            and len(set(column.filled(reading.rows))) > 1
            and not re.search(_OF_OTHER_MONEY, column.plain)
        ]
        reading.choose("currency", mixed)


def _mind_the_decimal_mark(reading: Reading) -> None:
    columns = filter(None, map(reading.fields.get, ("quantity", "price")))
    marked = [cell for column in columns for cell in column.cells if re.search("[.,]", cell)]
    if any("," in cell for cell in marked) and all(
        re.fullmatch(r"\D*[1-9]\d{0,2}[.,]\d{3}\D*", cell) for cell in marked
    ):
        reading.doubts["decimal",] = f"point or comma, for {marked[0]!r}?"
