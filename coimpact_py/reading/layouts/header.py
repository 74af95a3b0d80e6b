"""Find the table in a file: the sheet or the delimiter, and the row that is its header."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from coimpact_py.errors import InputError
from coimpact_py.reading.formats.table import Grid, Table
from coimpact_py.reading.kinds import LETTER, Kind, plain_name
from coimpact_py.reading.layouts.layout import Layout, built_in_layouts

Row = Sequence[str]
_NUMBER = re.compile(r"-?\d[-\d.,/:]*")


def table_in(grids: Sequence[Grid], kind: Kind, layout: Layout) -> Table:
    choose = _split if grids[0].sheet is None else _sheet
    grid = choose(grids, kind, layout)
    if layout.header:
        return grid.below(0, layout.header)
    if not grid.opening:
        raise InputError("it is empty. Export it again, or take it out of the folder.")
    rows = _rows(grid)
    at, _ = find_header(rows, kind, layout)
    return replace(grid.below(at + 1, rows[at]), titles=[" ".join(r).strip() for r in rows[:at]])


def find_header(rows: Sequence[Row], kind: Kind, requested: Layout) -> tuple[int, int]:
    """The first row with the most names that the kind or a layout knows, and that number."""
    layouts = [requested, *(it for it in built_in_layouts().values() if it.is_for(kind))]
    known: set[str] = set()
    spellings = _spellings(kind)
    for layout in layouts:
        origins = layout.columns.values()
        named = [name for origin in origins for name in origin.column + origin.join]
        known |= {plain_name(name) for name in [*layout.recognise, *named]}
        known |= {plain_name(column) for _, _, column in layout.flow_columns}

    def score(row: Row) -> int:
        words = [cell for cell in row if len(cell) < 200 and LETTER.search(cell)]
        names = {n for n in map(plain_name, words) if n in known or spellings.fullmatch(n)}
        # One known word among numbers, such as a status of Filled, is a row of data.
        is_data = len(names) == 1 and any(_NUMBER.fullmatch(cell) for cell in row)
        return len(names) - is_data if words else -1

    scores = list(map(score, rows))
    best = max(scores, default=-1)
    if best == 0:  # With no name known, a title is told from the header by its width.
        widths = [len(row) * (score == 0) for row, score in zip(rows, scores, strict=True)]
        return next(at for at, width in enumerate(widths) if 2 * width > max(widths)), 0
    return (scores.index(best), best) if best > 0 else (0, 0)


@cache
def _spellings(kind: Kind) -> re.Pattern[str]:
    return re.compile("|".join(tier.pattern for field in kind.fields for tier in field.tiers))


def _rows(grid: Grid) -> list[Row]:
    return [record.cells for record in grid.opening]


def _split(grids: Sequence[Grid], kind: Kind, layout: Layout) -> Grid:
    def merit(grid: Grid) -> tuple[int, int]:
        rows = _rows(grid)
        if layout.header:
            return sum(len(row) == len(layout.header) for row in rows), 0
        at, score = find_header(rows, kind, layout)
        # Punctuation is ignored in names, so an unsplit header can score; a split one beats it.
        return score, len(rows[at]) if rows else 0

    return grids[0] if len(grids) == 1 else max(grids, key=merit)


def _sheet(grids: Sequence[Grid], kind: Kind, layout: Layout) -> Grid:
    if layout.sheet is None:
        scores = [find_header(_rows(g), kind, layout)[1] if g.opening else -1 for g in grids]
        enough = min(max(scores), len(kind.required) + 1)
        grids = [grid for grid, score in zip(grids, scores, strict=True) if score >= enough]
    if len(grids) == 1 and layout.sheet in (None, grids[0].sheet):
        return grids[0]
    raise InputError(
        f"the workbook's sheets {', '.join(repr(grid.sheet) for grid in grids)} could each hold "
        f"the {kind.name}. Name one of them with the option `sheet`."
    )
