"""The fills that must travel whole, because what becomes of them depends on another row."""

from collections.abc import Callable
from typing import Any

import sqlalchemy as sa

from coimpact_py.loading.databases.engine import Expression, as_text
from coimpact_py.loading.databases.remote_table import RemoteTable
from coimpact_py.reading.kinds import KINDS
from coimpact_py.reading.layouts.mapping import Mapping
from coimpact_py.reading.layouts.qualifiers import qualifiers
from coimpact_py.reading.layouts.side_words import side_meaning

_MARKS = {"void", "reversal", "correction"}


class SpecialFills:
    def __init__(self, table: RemoteTable, mapping: Mapping, quantity: Expression) -> None:
        self._table, self._mapping, self._size = table, mapping, sa.func.abs(quantity)
        self._id, self._link = self._name("execution_id"), self._name("refers_to")
        tests = self._tests_for_a_mark()
        texts = {at: as_text(table.column(at)) for at in tests}
        query = sa.select(*(text.label(f"c{at}") for at, text in texts.items())).distinct()
        found = table.engine.rows(query) if tests else []
        values = {at: {row[n] for row in found} - {None} for n, at in enumerate(tests)}
        marked = {at: sorted(filter(test, values[at])) for at, test in tests.items()}
        self._marks = [texts[at].in_(words) for at, words in marked.items() if words]
        self.is_ordinary: list[Expression] = [
            sa.case((mark, 1), else_=0) == 0 for mark in self._marks
        ]
        for at in mapping.columns.get("side", ()):
            for_sign = {
                sign: sorted(
                    v for v in values[at] if side_meaning(mapping.layout, v) == (sign, None)
                )
                for sign in (1, -1)
            }
            is_buy, is_sell = (texts[at].in_(for_sign[sign]) for sign in (1, -1))
            self.is_ordinary.append(sa.or_(sa.and_(is_buy, quantity > 0), is_sell))
        if self._link is not None:
            self.is_ordinary.append(self._link.is_(None))

    def _name(self, field: str) -> Expression | None:
        columns = [as_text(self._table.column(at)) for at in self._mapping.columns.get(field, ())]
        return sa.func.nullif(sa.func.trim(columns[0]), "") if columns else None

    def _tests_for_a_mark(self) -> dict[int, Callable[[str], bool]]:
        """For each column whose words can cancel or correct: whether a word does."""
        mapping, layout = self._mapping, self._mapping.layout
        tests: dict[int, list[Callable[[str], bool]]] = {}

        def add(positions: Any, test: Callable[..., bool]) -> None:
            for at in positions:
                tests.setdefault(at, []).append(test)

        add(mapping.columns.get("side", ()), lambda v: side_meaning(layout, v)[1] == "reversal")
        add(mapping.columns.get("event", ()), lambda v: v.strip() not in ("", "fill"))
        for name, words in layout.cancels.items():
            capitals = {word.strip().upper() for word in words}
            add(mapping.positions(name), lambda v, words=capitals: v.strip().upper() in words)
        for at, qualifier in qualifiers(mapping, KINDS["executions"]).items():
            if _MARKS & qualifier.meanings.keys():
                add([at], lambda v, q=qualifier: q.meaning(v) in _MARKS)
        return {
            at: lambda value, every=every: any(test(value) for test in every)  # type: ignore[misc]
            for at, every in tests.items()
        }

    def _amended_ids(self) -> list[sa.Select[Any]]:
        """From every month, since a bust can come long after its fill."""
        if self._id is None:
            return []
        named: list[tuple[Expression, Expression]] = []
        named += [] if self._link is None else [(self._link, self._link.is_not(None))]
        named += [(self._id, sa.or_(*self._marks))] if self._marks else []
        return [sa.select(name.label("id")).where(test) for name, test in named]

    def _joined(self, rows: sa.FromClause, ids: list[sa.Select[Any]]) -> tuple[Any, Expression]:
        every = sa.union_all(*ids).subquery("every_id")
        distinct = sa.select(every.c.id).distinct().subquery("special_ids")
        return rows.outerjoin(distinct, distinct.c.id == self._id), distinct.c.id

    def with_amendments(self) -> tuple[sa.FromClause, list[Expression]]:
        """The rows, and a column that says if a later one names them: a part of their state."""
        if not (ids := self._amended_ids()):
            return self._table.rows, []
        rows, named = self._joined(self._table.rows, ids)
        return rows, [named]

    def in_month(self, holds: Expression) -> tuple[sa.FromClause, list[Expression]]:
        """The rows, and the tests that an ordinary one passes."""
        rows: Any = self._table.rows
        tests, symbol = list(self.is_ordinary), self._name("symbol")
        same_stock = [] if symbol is None else [sa.func.upper(symbol)]
        if self._id is not None:
            # A sender's ids are unique whatever the stock.
            scope = [] if self._mapping.has("sender") else same_stock
            named = (part.label(f"k{n}") for n, part in enumerate([self._id, *scope]))
            ids = sa.select(*named).where(holds).subquery("ids")
            repeated = sa.select(ids.c[0].label("id")).group_by(*ids.c).having(sa.func.count() > 1)
            rows, special = self._joined(rows, [repeated, *self._amended_ids()])
            tests.append(special.is_(None))
        if self._marks:
            # A cancellation that names no fill takes one of the same stock and size.
            likeness = [self._size, *(sa.func.coalesce(part, "") for part in same_stock)]
            unlinked = [] if self._link is None else [self._link.is_(None)]
            twins = (
                sa.select(*(part.label(f"k{n}") for n, part in enumerate(likeness)))
                .where(holds, sa.or_(*self._marks), *unlinked)
                .distinct()
                .subquery("twins")
            )
            is_twin = (own == other for own, other in zip(likeness, twins.c, strict=True))
            rows = rows.outerjoin(twins, sa.and_(*is_twin))
            tests.append(twins.c[0].is_(None))
        return rows, tests
