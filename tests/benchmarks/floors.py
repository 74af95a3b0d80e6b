"""What reading, writing and dbt alone cost, with no check and no calculation."""

import json
import os
import shutil
import sys
from dataclasses import dataclass
from subprocess import DEVNULL, PIPE, Popen

import yaml

from coimpact_py.sql_text import literal
from coimpact_py.store.connection import apply_machine_settings, connect
from tests.benchmarks.measuring import node_seconds, timed


@dataclass
class Floor:
    reading: float
    writing: float
    dbt_start: float
    empty_nodes: float

    def __str__(self):
        parts = ", ".join(f"{name} {seconds:.1f} s" for name, seconds in vars(self).items())
        return f"floor {sum(vars(self).values()):.1f} s: {parts}"


def first_run_floor(files, db):
    """Of the run that made `db` from `files`. Writing includes unpacking what is written."""
    copy = db.with_name("floor.duckdb")
    copy.unlink(missing_ok=True)
    with _connected(copy) as con:
        con.execute(f"attach {literal(db)} as built (read_only)")
        _, writing = timed(lambda: con.execute("copy from database built to floor; checkpoint"))
    copy.unlink()
    return Floor(_reading(files), writing, *_dbt_alone(files))


def later_run_floor(files, db):
    """Of a run that added `files` to `db`. Publishing whole or not at all takes a copy."""
    copy = db.with_name("floor.duckdb")

    def write():
        shutil.copyfile(db, copy)
        with copy.open("r+b") as file:
            os.fsync(file.fileno())
        copy.unlink()

    return Floor(_reading(files), timed(write)[1], *_dbt_alone(files))


def _connected(path=None):
    con = connect(path)
    apply_machine_settings(con, {})
    return con


def _reading(files):
    """Every value is parsed, and none is kept."""
    patterns = [literal(kind / "*.csv") for kind in files.iterdir() if kind.is_dir()]
    query = ";".join(f"select count(columns(*)) from read_csv({pattern})" for pattern in patterns)
    with _connected() as con:
        return timed(lambda: con.execute(query).fetchall())[1]


def _dbt_alone(files):
    """Its start, and what as many nodes as the run had add to that."""
    project = files.with_name("empty_project")
    start, whole = (_empty_build(project, n_nodes) for n_nodes in (1, len(node_seconds(files))))
    return start, whole - start


def _empty_build(project, n_nodes):
    """Each node is a test that reads nothing."""
    shutil.rmtree(project, ignore_errors=True)
    (project / "tests").mkdir(parents=True)
    for number in range(n_nodes):
        (project / "tests" / f"node_{number}.sql").write_text("select 1 where false")
    settings = {"name": "empty", "profile": "empty", "flags": {"send_anonymous_usage_stats": False}}
    profile = {"empty": {"outputs": {"default": {"type": "duckdb", "threads": 2}}}}
    (project / "dbt_project.yml").write_text(yaml.safe_dump(settings))
    (project / "profiles.yml").write_text(yaml.safe_dump(profile))
    # Started as coimpact starts it. The first run fills the parse cache.
    orders = [str(project), "build", "--no-write-json", "--log-level-file", "none"]
    command = [sys.executable, "-m", "coimpact_py.building.dbt_process"]
    for _ in range(2):
        with Popen(command, cwd=project, stdin=PIPE, stdout=DEVNULL) as process:
            os.write(process.stdin.fileno(), f"{json.dumps(orders)}\n".encode())
            status, seconds = timed(process.wait)
        assert status == 0
    return seconds
