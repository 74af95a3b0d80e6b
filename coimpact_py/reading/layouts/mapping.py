"""Choose a table's layout, and say which column gives each field."""

import dataclasses
import re
from collections.abc import Sequence
from dataclasses import dataclass

from coimpact_py.errors import InputError
from coimpact_py.reading.kinds import (
    FILLED,
    GROUPED,
    KINDS,
    LETTER,
    NEVER_GUESSED,
    TRADES,
    Field,
    Kind,
    plain_name,
)
from coimpact_py.reading.layouts.layout import Group, Layout, Origin, built_in_layouts

Row = Sequence[str]
_ENDINGS = re.compile(r"(\.(csv|tsv|txt|dat|gz|zip|parquet|jsonl?|ndjson|xlsx?))+$", re.IGNORECASE)
_NOT_A_SYMBOL = re.compile(
    r"[\W\d]*|bars?|d|daily|data|download|export|historical(data|quotes|prices)?|history|intraday"
    r"|latest|minutes?|\d+min|nasdaq|ohlcv?|prices?|quotes|sample|stooq|tape|us|yahoo|yfinance"
)


@dataclass(frozen=True)
class Mapping:
    """Column positions and constants for the fields. Files with equal positions load together."""

    layout: Layout
    header: tuple[str, ...]
    columns: dict[str, tuple[int, ...]]
    constants: dict[str, str]
    notes: tuple[str, ...] = ()
    # The fields that several columns could give.
    contested: dict[str, list[int]] = dataclasses.field(default_factory=dict)

    def has(self, field: str) -> bool:
        return field in self.columns or field in self.constants

    def positions(self, name: str) -> list[int]:
        return _positions(self.header, name)

    @property
    def unused(self) -> list[int]:
        """The columns that give no field, and that no row filter reads."""
        layout = self.layout
        named = [*layout.keep, *layout.skip, *layout.cancels, *layout.one_order_per]
        named += [column for _, _, column in layout.flow_columns]
        used = {at for name in [*named, *layout.labels] for at in self.positions(name)}
        used |= {at for found in self.columns.values() for at in found}
        return [at for at in range(len(self.header)) if at not in used]

    @property
    def has_filled_quantity(self) -> bool:
        return _is_filled(self.header, self.columns.get("quantity", ()))

    def is_guessed(self, field: str) -> bool:
        return field in self.columns and field not in self.layout.columns

    def describe(self, field: str) -> str:
        if field in self.constants:
            return f"the constant {self.constants[field]!r}"
        return "column " + " and ".join(repr(self.header[at]) for at in self.columns[field])


def map_columns(
    header: Row, titles: Sequence[str], file_name: str, kind: Kind, requested: Layout
) -> Mapping:
    mapping = by_header(header, titles, file_name, kind, requested)
    if lack := what_is_lacking(mapping, kind):
        raise InputError(" ".join(lack))
    return mapping


def by_header(
    header: Row, titles: Sequence[str], file_name: str, kind: Kind, requested: Layout
) -> Mapping:
    """All that the layout and the header's names tell, which may not be enough."""
    header = tuple(cell.strip(" \ufeff\xa0") for cell in header)
    layout = _chosen(header, kind, requested)
    if kind.name == "rates":
        layout = _for_rates(header, layout)
    # Only a built-in layout may name columns that some of its vendor's files lack.
    vendor = built_in_layouts().get(layout.name, Layout()) if layout.recognise else Layout()
    columns: dict[str, tuple[int, ...]] = {}
    constants: dict[str, str] = {}
    for name, origin in layout.columns.items():
        if (constant := _constant(name, origin, file_name, titles)) is not None:
            constants[name] = constant
        elif found := _located(header, origin, must_exist=origin != vendor.columns.get(name)):
            columns[name] = found
    optional = {*vendor.keep, *vendor.skip, *vendor.cancels} - set(vendor.recognise)
    for name in [*layout.keep, *layout.skip, *layout.cancels, *layout.labels, *layout.ignore]:
        _located(header, Origin(column=[name]), must_exist=name not in optional)
    _located(header, Origin(join=layout.one_order_per), must_exist=True)

    if layout.groups:
        _located(header, Origin(join=[c for _, _, c in layout.flow_columns]), must_exist=True)
        # The batch turns each line into a row for each group and side, with these two columns more.
        columns |= {name: (at,) for at, name in enumerate(GROUPED[kind.name], len(header))}
        header += ("(group)", "(the groups' columns)")
    contested = _guess_others(header, kind, layout, columns) if layout.guess_other_columns else {}
    extras = [name for name in contested if kind.field(name).is_extra]
    notes = [
        f"{name} is left out: {' '.join(_contest(header, name, contested.pop(name)))[:-1]}"
        for name in extras
    ]
    mapping = Mapping(layout, header, columns, constants, tuple(notes), contested)
    is_market_data = kind.name in ("bars", "intraday", "flows")
    has_amounts = any(map(mapping.has, ("volume", "bid", "buy_quantity", "traded_quantity")))
    if is_market_data and has_amounts and not mapping.has("symbol"):
        constants |= _symbol_from(file_name)
    return mapping


def _for_rates(header: Row, layout: Layout) -> Layout:
    """A table with a column for each currency is read as one with a column for each group."""
    if layout.units_per:
        layout = layout.overlaid(Layout(columns={"base": Origin(constant=layout.units_per)}))
    codes = _currency_columns(header)
    if codes and "base" in layout.columns and not layout.groups:
        return layout.overlaid(Layout(groups={code: Group(net=code) for code in codes}))
    return layout


def _currency_columns(header: Row) -> list[str]:
    codes = [
        cell for cell in header if re.fullmatch("[A-Z]{3}", cell) and cell not in ("CCY", "DAY")
    ]
    return codes if 2 * len(codes) >= len([cell for cell in header if cell]) else []


def _contest(header: Row, name: str, found: list[int]) -> tuple[str, str]:
    return (
        f"columns {_listed([header[at] for at in found], ' and ')} could each be {name}.",
        f"Choose one in a layout, with `columns: {{{name}: COLUMN}}`.",
    )


def _guess_others(
    header: Row, kind: Kind, layout: Layout, columns: dict[str, tuple[int, ...]]
) -> dict[str, list[int]]:
    """Add to `columns` each field that one column spells. Returns those that several spell."""
    # A column that lends a part of its text to one field can still give another.
    lent = {name for name, origin in layout.columns.items() if origin.pattern}
    taken = {at for name in columns.keys() - lent for at in columns[name]}
    taken |= {at for name in layout.ignore for at in _positions(header, name)}
    contested = {}
    for field in kind.fields:
        if field.name in {*layout.columns, *columns, *NEVER_GUESSED}:
            continue
        # Beside groups' flows, a price or a side is the stock's own, and no order's.
        if layout.groups and field.name not in ("trade_date", "symbol", "suffix", "sector"):
            continue
        tiers = field.tiers
        if kind.name in TRADES and _is_filled(header, columns.get("quantity", ())):
            tiers = _beside_a_filled_quantity(kind, field)
        found = _guessed(header, tiers, taken)
        if len(found) == 1:
            columns[field.name] = (found[0],)
            taken.add(found[0])
        elif found:
            contested[field.name] = found
    if kind.name == "intraday" and "timestamp" not in columns and "trade_date" in columns:
        columns["timestamp"] = columns.pop("trade_date")
    return contested


def _is_filled(header: Row, quantity: tuple[int, ...]) -> bool:
    names = "|".join([*FILLED.split(), "cum.*"])
    return any(re.fullmatch(names, plain_name(header[at])) for at in quantity)


def _beside_a_filled_quantity(kind: Kind, field: Field) -> list[re.Pattern[str]]:
    """A plain quantity is then what was asked for, and a plain price may be the limit."""
    if field.name == "ordered_quantity":
        return [*field.tiers, re.compile("quantity|qty|shares")]
    if field.name == "price" and kind.name == "executions":
        average, paid, *plain = KINDS["metaorders"].field("price").tiers
        return [paid, average, *plain]
    return field.tiers


def _positions(header: Row, name: str) -> list[int]:
    exact = [at for at, cell in enumerate(header) if cell == name]
    if not exact and re.fullmatch(r"#[1-9]\d*", name):
        return [int(name[1:]) - 1] * (int(name[1:]) <= len(header))
    return exact or [at for at, cell in enumerate(header) if plain_name(cell) == plain_name(name)]


def _recognised(header: Row) -> list[Layout]:
    return [
        layout
        for layout in built_in_layouts().values()
        if layout.recognise and all(_positions(header, name) for name in layout.recognise)
    ]


def _chosen(header: Row, kind: Kind, requested: Layout) -> Layout:
    """A request that names no columns only adds options to the layout that the header shows."""
    if (
        requested.columns
        or requested.groups
        or requested.recognise
        or requested is built_in_layouts()["generic"]
    ):
        return requested
    for layout in _recognised(header):
        if layout.is_for(kind):
            return layout.overlaid(requested)
    return requested


def _located(header: Row, origin: Origin, *, must_exist: bool) -> tuple[int, ...]:
    present = [name for name in origin.column if _positions(header, name)]
    names = origin.join or origin.product or present[:1] or origin.column[:1]
    found = [_positions(header, name) for name in names]
    for name, positions in zip(names, found, strict=True):
        if len(positions) > 1:
            raise InputError(f"{len(positions)} columns are called {name!r}. Rename all but one.")
        if not positions and must_exist:
            raise InputError(
                f"the layout names a column {name!r}, but the header has {_listed(header)}. "
                "Correct the layout, or choose another."
            )
    return tuple(positions[0] for positions in found) if all(found) else ()


def _constant(field: str, origin: Origin, file_name: str, titles: Sequence[str]) -> str | None:
    for pattern, texts, where in (
        (origin.file_name, [file_name], "the file's name"),
        (origin.title, titles, "the lines above the header"),
    ):
        if pattern is not None:
            for text in texts:
                if match := re.search(pattern, text, re.IGNORECASE):
                    return match[1 if match.groups() else 0]
            raise InputError(
                f"{field} should come from {where}, where the pattern {pattern!r} finds nothing. "
                f"Change the pattern, or give `columns: {{{field}: {{constant: ...}}}}`."
            )
    return origin.constant


def _guessed(header: Row, tiers: list[re.Pattern[str]], taken: set[int]) -> list[int]:
    free = {at: plain_name(cell) for at, cell in enumerate(header) if at not in taken}
    found = ([at for at, name in free.items() if tier.fullmatch(name)] for tier in tiers)
    return next(filter(None, found), [])


def _symbol_from(file_name: str) -> dict[str, str]:
    words = re.split(r"[_ ]+", _ENDINGS.sub("", file_name))
    # In capitals, D and US are tickers rather than part of a description.
    words = [w for w in words if not _NOT_A_SYMBOL.fullmatch(w if len(w) < 3 else w.lower())]
    if len(words) > 1:
        words = [word for word in words if word.isupper()]
    if len(words) == 1 and re.fullmatch(r"[\w.&^=-]{1,15}", words[0]):
        return {"symbol": re.sub(r"\.us$", "", words[0], flags=re.IGNORECASE)}
    return {}


def what_is_lacking(mapping: Mapping, kind: Kind) -> tuple[str, str] | None:
    """Why the mapping is not enough, and the remedy."""
    for name, found in mapping.contested.items():
        return _contest(mapping.header, name, found)
    missing = [group for group in kind.required if not any(map(mapping.has, group))]
    if not missing:
        return None
    first = missing[0][0]
    remedy = f"Name it in a layout, with `columns: {{{first}: YOUR COLUMN}}`"
    if missing == [("symbol",)] and kind.name in ("bars", "intraday"):
        remedy += ", or name the file after its symbol, like AAPL.csv"
    if not any(map(LETTER.search, mapping.header)):
        remedy = "If the file has no header, list its columns in a layout, with `header: [...]`"
    if kind.name == "rates" and _currency_columns(mapping.header):
        remedy = (
            "If each column is units of its currency for one euro, as the ECB's are, give the "
            "option `units_per: EUR`. If it is the dollars for one unit, give "
            "`columns: {base: {constant: USD}}`"
        )
    recognised = _recognised(mapping.header)
    for layout in recognised:
        if layout.kind in KINDS and not any(other.is_for(kind) for other in recognised):
            remedy = f"It looks like {layout.kind} ({layout.name}): load it as that kind"
    needed = "; ".join(" or ".join(group) for group in missing)
    cause = f"{kind.name} need a column for {needed}, and the header has {_listed(mapping.header)}."
    return cause, f"{remedy}."


def _listed(names: Row, separator: str = ", ") -> str:
    shown = separator.join(repr(name[:40]) for name in names[:20])
    return shown + (f" and {len(names) - 20} more" if len(names) > 20 else "")
