"""Open the file, with the options that keep it readable by other DuckDB clients."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

import duckdb

from coimpact_py.errors import BusyError, CoimpactError
from coimpact_py.settings import in_force
from coimpact_py.sql_text import GREGORIAN, literal
from coimpact_py.store.catalog import Connection, format_version

# profiles.yml gives dbt the same options.
OPTIONS: dict[str, str | bool | int | float | list[str]] = {
    "storage_compatibility_version": "v1.0.0",
    "autoinstall_known_extensions": False,
}
# For an ASOF join of what it takes for few rows, often wrongly, DuckDB sets each against all.
# Global, because dbt runs each model on a cursor, which inherits no setting of the session.
SESSION = f"{GREGORIAN}; set global asof_loop_join_threshold = 0"


def connect(path: Path | None = None) -> Connection:
    """A writable connection to a private file, or to memory."""
    con = duckdb.connect(str(path) if path else ":memory:", config=OPTIONS)
    con.execute(f"set enable_progress_bar = false; {SESSION}")
    return con


def attach_read_only(path: Path) -> Connection:
    """Attached, not opened: DuckDB would reuse an open database, which may be a replaced file."""
    con = connect()
    attach(con, path)
    return con


def attach(con: Connection, path: Path) -> None:
    try:
        con.execute(f"attach {literal(path)} as coimpact (read_only, type duckdb); use coimpact")
    except duckdb.Error as error:
        con.close()
        raise _explained(error, path) from None


def require_file(path: Path) -> None:
    if not path.exists():
        raise CoimpactError(
            f"There is no warehouse at {path}. Make one with `coimpact run FOLDER` or "
            "`coimpact demo`, or name another with --db."
        )


@contextmanager
def reading(path: Path) -> Iterator[Connection]:
    require_file(path)
    with attach_read_only(path) as con:
        if not format_version(con):
            raise CoimpactError(f"{path} is not a coimpact warehouse. Name another with --db.")
        yield con


def _explained(error: duckdb.Error, path: Path) -> CoimpactError:
    text = str(error)
    if any(sign in text for sign in ("lock on file", "handle conflict", "already", "another")):
        holder = text.partition("Conflicting lock is held in ")[2].partition(". ")[0]
        return BusyError(
            f"{path} is open for writing in {holder or 'another connection'}. Wait for it to "
            "finish, or close it. Analysts and BI tools should connect read-only."
        )
    return CoimpactError(
        f"{path} cannot be opened as a DuckDB file ({text.splitlines()[0]}). "
        "Restore it from a backup, or name another file with --db."
    )


def memory_remedy(cause: str) -> str:
    """DuckDB's own limit calls for a higher one. The system's calls for a lower one."""
    if " used)" in cause:  # As in "(1.3 GiB/1.3 GiB used)".
        return "Raise the limit with --set memory_limit=..., or use fewer threads."
    return "The system ran out of memory. Free some, or lower --set memory_limit=... to spill more."


def thread_count(settings: Mapping[str, str]) -> int:
    if settings["threads"] != "auto":
        return int(settings["threads"])
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def apply_machine_settings(con: Connection, stored: Mapping[str, str | None]) -> None:
    settings = in_force(stored)
    threads, memory = thread_count(settings), settings["memory_limit"]
    con.execute(f"set threads = {threads}")
    con.execute(
        f"set memory_limit = {literal(f'{0.5 + threads / 2}GB' if memory == 'auto' else memory)}"
    )
    # Merging part-filled row groups would write new rows twice. Compaction clears what is wasted.
    con.execute("set max_vacuum_tasks = 0")
    # Trying it on every column of numbers takes a tenth of a write, and saves a twentieth in size.
    con.execute("set disabled_compression_methods = 'alprd'")
    spill = Path(settings["temp_directory"]) / f"coimpact-{os.getpid()}"
    # A warehouse may have moved to a machine that lacks the folder.
    if settings["temp_directory"] != "auto" and spill.parent.is_dir():
        con.execute(f"set temp_directory = {literal(spill)}")
