"""One atomic change to a warehouse: settings, loads, a withdrawal, a build, or several of them."""

from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Literal

import duckdb

from coimpact_py.answers.health import check_warning_codes, refuse_warnings
from coimpact_py.building.dbt_runner import parse_ahead, run_dbt, started_dbt
from coimpact_py.errors import CoimpactError, InputError
from coimpact_py.limits import DEFAULT_MAX_BAD_ROWS
from coimpact_py.loading.ledger import unseen, withdraw
from coimpact_py.loading.request import Request
from coimpact_py.loading.results import Load
from coimpact_py.progress import Progress
from coimpact_py.reading.kinds import TRADES
from coimpact_py.settings import OFF, in_force, with_changes
from coimpact_py.store.build_state import (
    is_build_due,
    needs_upgrade,
)
from coimpact_py.store.catalog import Connection, rows, store_settings, stored_settings
from coimpact_py.store.connection import (
    apply_machine_settings,
    attach_read_only,
    connect,
    memory_remedy,
)
from coimpact_py.store.publish import Draft, drafting, has_leftovers
from coimpact_py.upgrades import hidden_rows
from coimpact_py.upgrades.early_loads import read_by_format_1
from coimpact_py.upgrades.migrate import prepare
from coimpact_py.warehouse.results import Run


@dataclass(frozen=True)
class Update:
    requests: Sequence[Request] = ()
    max_bad_rows: float = DEFAULT_MAX_BAD_ROWS
    changes: Mapping[str, object] = field(default_factory=dict)
    build: Literal["never", "if_due", "stale", "all"] = "never"
    withdrawn_load: int | None = None
    revive: bool = False  # whether a withdrawn file loads again
    restore: Literal["nothing", "sure", "all"] = "nothing"  # of the rows that format 1 hid
    fail_on: Collection[str] = ()  # codes of data warnings that stop the publishing
    after_loading: Callable[[], None] = lambda: None  # frees the sources before the build

    def apply(self, path: Path, progress: Progress) -> Run:
        if not 0 <= self.max_bad_rows <= 1:
            raise InputError(f"max_bad_rows is {self.max_bad_rows}. Give a fraction from 0 to 1.")
        check_warning_codes(self.fail_on)
        if self._is_needless(path):
            self._audit(path)
            return Run([], was_built=False)
        try:
            with (
                nullcontext() if self.build == "never" else started_dbt(),
                drafting(path) as draft,
            ):
                loads, n_restored, is_due = self._edit(draft, progress)
                self.after_loading()
                should_build = self.build != "never" and (is_due or self.build != "if_due")
                if should_build:
                    self._build(draft, progress)
                self._audit(draft.path)
                progress.step("Publishing")
        except duckdb.OutOfMemoryException as error:
            raise _stopped(error, memory_remedy(str(error))) from None
        except (
            OSError,
            duckdb.IOException,
            duckdb.FatalException,
            duckdb.TransactionException,
        ) as error:
            remedy = (
                "Check the permissions, and that the disk has room for a copy of the warehouse."
            )
            raise _stopped(error, remedy) from None
        return Run(loads, should_build, n_restored)

    def _build(self, draft: Draft, progress: Progress) -> None:
        with attach_read_only(draft.path) as con:
            named = in_force(stored_settings(con))["dbt_project"]
        build = partial(
            run_dbt,
            draft,
            full_refresh=self.build == "all",
            progress=progress,
            retest=self.build == "stale",
        )
        if named == OFF:
            build()
            return
        from coimpact_py.building import user_project

        user_project.install_package(Path(named))
        build(project=Path(named))
        with connect(draft.path) as con:
            user_project.finish(con, Path(named))

    def _audit(self, path: Path) -> None:
        if self.fail_on:
            with attach_read_only(path) as con:
                refuse_warnings(con, self.fail_on)

    def _is_needless(self, path: Path) -> bool:
        if self.build in ("stale", "all") or self.withdrawn_load is not None:
            return False
        if not path.is_file() or not path.stat().st_size or has_leftovers(path):
            return False
        with attach_read_only(path) as con:
            stored = stored_settings(con)
            return not (
                needs_upgrade(con)
                or with_changes(stored, self.changes) != stored
                or read_by_format_1(con, self.requests)
                or unseen(con, self.requests, revive=self.revive)
                or (self.build == "if_due" and is_build_due(con))
            )

    def _edit(self, draft: Draft, progress: Progress) -> tuple[list[Load], int, bool]:
        with connect(draft.path) as con:
            prepare(con)
            settings = with_changes(stored_settings(con), self.changes)
            store_settings(con, settings)
            apply_machine_settings(con, settings)
            current = in_force(settings)
            if current["dbt_project"] == OFF:
                parse_ahead()
            timezone = current["timezone"]
            if needs_upgrade(con):
                hidden_rows.find_hidden_days(con, timezone)
            n_restored = 0
            if self.restore != "nothing":
                n_restored = hidden_rows.restore(con, with_doubtful=self.restore == "all")
            if self.withdrawn_load is not None:
                withdraw(con, self.withdrawn_load)
            loads = []
            if stale := read_by_format_1(con, self.requests):
                from coimpact_py.upgrades.unread_columns import enrich

                loads = enrich(con, stale, draft.folder / "scratch", timezone, progress)
            if requests := unseen(con, self.requests, revive=self.revive):
                from coimpact_py.loading.loader import load_requests

                if not self.revive:
                    _refuse_missed_months(requests)
                loads += load_requests(
                    con,
                    requests,
                    draft.folder / "scratch",
                    max_bad_rows=self.max_bad_rows,
                    revive=self.revive,
                    progress=progress,
                )
            _refuse_proxy_beside_real(con)
            return loads, n_restored, is_build_due(con)


def _refuse_proxy_beside_real(con: Connection) -> None:
    kinds = {row["kind"] for row in rows(con, "from raw.loads where withdrawn_at is null")}
    if "proxy_orders" in kinds and kinds & {*TRADES, "orders"}:
        raise InputError(
            "Nothing was loaded, because proxy orders from a tape never mix with a desk's own. "
            "Give them a warehouse to themselves, with --db."
        )


def _refuse_missed_months(requests: Sequence[Request]) -> None:
    """No one watches a scheduled run, and a source may be in the middle of a reload."""
    if missed := [r.label for r in requests if r.fetch and r.fetch.is_missed]:
        more = f" and {len(missed) - 3:,} more" * (len(missed) > 3)
        raise InputError(
            f"Nothing was loaded, because months have left their source: {', '.join(missed[:3])}"
            f"{more}. If it is being reloaded, run again when it is whole. If they were archived, "
            "give the source a `since`. To remove them from the results, run with --replace."
        )


def _stopped(error: Exception, remedy: str) -> CoimpactError:
    cause = str(error).splitlines()[0].rstrip(".")
    return CoimpactError(f"The run stopped, and the warehouse is as it was: {cause}. {remedy}")
