"""Whatever goes wrong, the last good warehouse stays whole."""

import errno
import os
import resource
import stat
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import duckdb
import psutil
import pytest

from coimpact_py import Warehouse
from coimpact_py.errors import BuildError, BusyError, CoimpactError
from coimpact_py.store.connection import memory_remedy
from coimpact_py.store.publish import drafting
from coimpact_py.warehouse import update
from tests.support.commands import COIMPACT, coimpact, dbt, with_quick_dbt
from tests.support.desk import ORDER_HEADER, write


@pytest.fixture
def warehouse(one_row, copy_of):
    return copy_of(one_row)


@pytest.fixture
def new_file(tmp_path):
    return write(tmp_path / "in/metaorders/b.csv", ORDER_HEADER, "2024-01-02,A,S,7,X")


def leftovers(warehouse):
    return [path.name for path in warehouse.path.parent.glob("*.draft-*")]


@contextmanager
def another_process(path, *, read_only, sql="select 1"):
    """Holds the file open. Leaving the block kills it, so that it cannot tidy up."""
    code = (
        "import duckdb, sys; con = duckdb.connect(sys.argv[1], read_only=eval(sys.argv[2]))\n"
        "con.execute('set enable_progress_bar = false')\n"
        "for line in sys.stdin: print(con.execute(line).fetchall(), flush=True)"
    )
    command = [sys.executable, "-c", code, str(path), str(read_only)]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as child:

        def ask(query):
            print(query, file=child.stdin, flush=True)
            return child.stdout.readline().strip()

        try:
            assert ask(sql)
            yield ask
        finally:
            child.kill()


def test_a_run_beside_a_reader_keeps_links_permissions_and_analysts_work(
    warehouse, new_file, tmp_path
):
    with duckdb.connect(warehouse.path) as con:
        con.execute("create table notes (id int primary key); insert into notes values (1)")
        con.execute(
            "create schema mine; create view mine.n as select count(*) as n from metaorders"
        )
        con.execute("create table bloat as select random() from range(4e6::int); checkpoint")
        con.execute("create table later as select 1; checkpoint; drop table bloat")
    warehouse.path.chmod(0o640)
    link = tmp_path / "link.duckdb"
    link.symlink_to(warehouse.path)
    bloated = warehouse.path.stat().st_size

    with another_process(warehouse.path, read_only=True) as ask:
        coimpact("run", tmp_path / "in", db=link)
        assert ask("from mine.n") == "[(1,)]"
    assert warehouse.query("select n, id from mine.n, notes").to_numpy().tolist() == [[2, 1]]
    assert link.is_symlink()
    assert stat.S_IMODE(warehouse.path.stat().st_mode) == 0o640
    assert warehouse.path.stat().st_size < 0.8 * bloated


def test_a_kill_at_any_stage_changes_nothing_and_the_next_run_recovers(
    warehouse, new_file, tmp_path
):
    before = warehouse.path.read_bytes()
    command = [*COIMPACT, "run", tmp_path / "in", "--verbose", "--db", warehouse.path]
    for stage in ("Loading", "Building daily_bars", "Testing no_shares", "Publishing"):
        # The first kill finds dbt at its imports, which must then be the product's own.
        env = os.environ if stage == "Loading" else with_quick_dbt()
        with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, env=env) as process:
            next(line for line in process.stderr if stage in line)
            children = psutil.Process(process.pid).children()
            process.kill()
        assert warehouse.path.read_bytes() == before, stage
        assert len(leftovers(warehouse)) == 1
        time.sleep(0.5)
        assert all(not c.is_running() or c.status() == psutil.STATUS_ZOMBIE for c in children)
    warehouse.run(tmp_path / "in")
    assert len(warehouse.query("from metaorders")) == 2
    assert leftovers(warehouse) == []


@pytest.mark.parametrize("room", [0.5, 1.05])  # full while copying, and while building
def test_a_full_disk(warehouse, new_file, tmp_path, room):
    before = warehouse.path.read_bytes()
    limit = int(room * len(before))
    done = coimpact(
        *("run", tmp_path / "in"),
        db=warehouse.path,
        expect=1,
        env=with_quick_dbt(),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)),
    )
    assert "the warehouse is as it was" in done.stderr
    assert "disk" in done.stderr
    assert warehouse.path.read_bytes() == before
    assert leftovers(warehouse) == []
    assert warehouse.load("metaorders", new_file)[0].is_new


def test_the_remedy_for_memory_depends_on_whose_limit_was_hit():
    with (
        duckdb.connect(config={"memory_limit": "10MB", "temp_directory": ""}) as con,
        pytest.raises(duckdb.OutOfMemoryException) as own_limit,
    ):
        con.execute("create table t as select random() from range(50_000_000)")
    assert memory_remedy(str(own_limit.value)).startswith("Raise the limit")
    assert "lower" in memory_remedy("Failed to allocate block of 262144 bytes (bad allocation)")


def test_a_failing_data_test_publishes_nothing_and_a_full_refresh_recovers(warehouse):
    with duckdb.connect(warehouse.path) as con:
        con.execute("update internal.int_stock_days set herfindahl = 2, volatility = 'nan'")
    before = warehouse.path.read_bytes()
    with pytest.raises(BuildError, match="within_their_bounds") as raised:
        warehouse.build()
    assert "stock_days_is_unique_and_finite" in str(raised.value)
    assert warehouse.path.read_bytes() == before
    warehouse.build(full_refresh=True)
    assert warehouse.query("from stock_days").herfindahl[0] == 1


def test_another_writer_is_turned_away_whichever_came_first(warehouse, new_file):
    with another_process(warehouse.path, read_only=False), pytest.raises(BusyError, match="PID"):
        warehouse.load("metaorders", new_file)
    with duckdb.connect(warehouse.path), pytest.raises(BusyError, match="open for writing"):
        warehouse.load("metaorders", new_file)
    with drafting(warehouse.path):
        apart = {"db": warehouse.path, "env": os.environ}
        done = coimpact("load", "metaorders", new_file, expect=1, **apart)
        assert "Another coimpact command" in done.stderr
        assert "lock" in dbt(warehouse, "run", expect=2)
        assert "Kept 1 of 1" in coimpact("status", **apart).stdout


def test_a_write_that_slips_past_the_lock_is_not_overwritten(warehouse):
    with pytest.raises(BusyError, match="written to by someone else"), drafting(warehouse.path):
        warehouse.path.read_bytes()  # Closing a file drops this process's locks on it.
        with another_process(warehouse.path, read_only=False, sql="create table theirs (x int)"):
            pass
    assert warehouse.query("from theirs").empty


def test_a_crashed_writers_log_is_merged_and_never_left_beside_the_new_file(warehouse, new_file):
    with another_process(
        warehouse.path, read_only=False, sql="create table theirs as select 7 as x"
    ):
        pass
    log = Path(f"{warehouse.path}.wal")
    with another_process(warehouse.path, read_only=True), pytest.raises(BusyError, match="crashed"):
        warehouse.load("metaorders", new_file)
    assert log.exists()
    warehouse.load("metaorders", new_file)
    assert not log.exists()
    assert warehouse.query("from theirs").x[0] == 7


def test_the_log_of_a_deleted_file_is_set_aside(tmp_path, new_file):
    (tmp_path / "w.duckdb.wal").write_text("old")
    Warehouse(tmp_path / "w.duckdb").load("metaorders", new_file)
    assert [path.name for path in tmp_path.glob("*.wal*")] == ["w.duckdb.wal.orphaned"]


def test_a_refused_swap_keeps_the_finished_work(warehouse, new_file, monkeypatch):
    replace = Path.replace

    def refusing(source, target):
        if target == warehouse.path:
            raise PermissionError(errno.EACCES, "Access is denied")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", refusing)
    with pytest.raises(CoimpactError, match=r"refused to replace .*unpublished"):
        warehouse.load("metaorders", new_file)
    assert len(warehouse.query("from loads")) == 2
    assert len(Warehouse(f"{warehouse.path}.unpublished").query("from loads")) == 3


def test_a_kernel_copy_that_gives_up_halfway_is_finished(warehouse, monkeypatch):
    def giving_up(source, target, _count):
        os.write(target, os.read(source, 12_345))
        raise OSError(errno.EXDEV, "Invalid cross-device link")

    monkeypatch.setattr(os, "copy_file_range", giving_up, raising=False)
    before = warehouse.path.read_bytes()
    with drafting(warehouse.path) as draft:
        assert draft.path.read_bytes() == before


def test_nothing_new_does_not_start_dbt(one_row, warehouse, monkeypatch, tmp_path):
    monkeypatch.setattr(update, "run_dbt", lambda *_, **__: pytest.fail("dbt was started"))
    folder = one_row.path.parent / "in"
    inode = warehouse.path.stat().st_ino
    assert not warehouse.run(folder, {"n_bins": "default"}).was_built
    assert warehouse.path.stat().st_ino == inode
    machine = {"threads": 1, "memory_limit": "1GB", "temp_directory": tmp_path}
    assert not warehouse.run(folder, machine).was_built
    assert warehouse.settings()["memory_limit"] == "1GB"


def test_a_file_that_is_not_a_database_is_left_alone(new_file):
    with pytest.raises(CoimpactError, match="cannot be opened as a DuckDB file"):
        Warehouse(new_file).load("metaorders", new_file)
    assert new_file.read_text().startswith(ORDER_HEADER)
