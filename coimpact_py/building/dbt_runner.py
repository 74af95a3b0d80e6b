"""Run dbt on the draft, in a process of its own, which takes its file lock away with it."""

import hashlib
import json
import os
import shutil
import subprocess
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

from platformdirs import user_cache_path

from coimpact_py import bundle
from coimpact_py.errors import BuildError
from coimpact_py.progress import Progress
from coimpact_py.store.connection import memory_remedy
from coimpact_py.store.publish import DRAFT_NAME, Draft

_PARSE_CACHE = "partial_parse.msgpack"
_TESTED_AS_WRITTEN = "package:coimpact,test_name:unique_and_finite"
_STARTED: "ContextVar[subprocess.Popen[str]]" = ContextVar("started")


@contextmanager
def started_dbt() -> Iterator["subprocess.Popen[str]"]:
    """A process that gets ready for one build. It ends with the outermost block, used or not."""
    if process := _STARTED.get(None):
        yield process
        return
    with _new_process() as process:
        token = _STARTED.set(process)
        try:
            yield process
        finally:
            _STARTED.reset(token)


def parse_ahead() -> None:
    """A started dbt begins our project's first parse, which is slow and needs no warehouse."""
    cache = _cache(bundle.DBT_PROJECT)
    if process := _STARTED.get(None):
        with suppress(OSError):  # There is a parse already, or nowhere to keep one.
            cache.mkdir(parents=True)
            (cache / _PARSE_CACHE).touch()  # So that a build is told of it before it is written.
            _order(process, cache, "parse", *_arguments(bundle.DBT_PROJECT, cache))


@contextmanager
def _new_process() -> Iterator["subprocess.Popen[str]"]:
    with subprocess.Popen(
        # With -P, no file in the user's folder is taken for a module.
        [sys.executable, "-P", "-m", "coimpact_py.building.dbt_process"],
        env=_environment(),
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def run_dbt(
    draft: Draft,
    *,
    full_refresh: bool,
    progress: Progress,
    project: Path = bundle.DBT_PROJECT,
    retest: bool = True,
) -> None:
    """Without `retest`, our models' keys and numbers are tested only as their rows are written."""
    progress.step("Building and testing with dbt")
    target, cached = draft.folder / "target", _cache(project) / _PARSE_CACHE
    arguments = [
        *_arguments(project, target),
        *["--partial-parse-file-path", str(cached)] * os.access(cached, os.R_OK),
        *["--full-refresh"] * full_refresh,
        *["--exclude", _TESTED_AS_WRITTEN] * (not retest),
    ]
    with started_dbt() as process:
        assert process.stdout
        try:
            _order(process, draft.folder, "build", *arguments)
            complaints = _follow(process.stdout, progress)
            status = process.wait()
        finally:  # It must have let go of the draft before that is removed.
            process.kill()
            process.wait()
    if status != 0:
        raise _failure(complaints or [f"dbt stopped with status {status}"])
    _copy_if_possible(target / _PARSE_CACHE, cached)


def _arguments(project: Path, target: Path) -> list[str]:
    return [
        *("--project-dir", str(project), "--profiles-dir", str(bundle.ROOT)),
        *("--target-path", str(target), "--log-path", str(target)),
        *("--log-level", "none", "--log-level-file", "none", "--no-write-json"),
    ]


def _order(process: "subprocess.Popen[str]", folder: Path, *arguments: str) -> None:
    assert process.stdin
    with suppress(OSError):  # If it has died, its output says why.
        os.write(process.stdin.fileno(), f"{json.dumps([str(folder), *arguments])}\n".encode())


def _follow(lines: Iterable[str], progress: Progress) -> list[str]:
    """Pass on dbt's progress. Returns its failures, or else the last that it said beside them."""
    failures, other_output = [], []
    for line in lines:
        try:
            report = json.loads(line)
        except ValueError:
            report = None
        match report:
            case {"detail": text}:
                progress.detail(text)
            case {"failure": text}:
                failures.append(text)
            case _:
                other_output.append(line)
    return failures or other_output[-3:]


def _environment() -> dict[str, str]:
    # A scheduler's own DBT_ variables could select a part of the project, or skip the tests.
    environment = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith("DBT_") or name.startswith("DBT_ENV_")
    }
    environment["COIMPACT_PACKAGE"] = str(bundle.DBT_PROJECT)
    environment.pop("COIMPACT_UNIT_TESTS", None)
    # The same relative path every time keeps dbt's parse cache valid.
    environment |= {"COIMPACT_DB": DRAFT_NAME, "PYTHONUTF8": "1", "OPENBLAS_NUM_THREADS": "1"}
    if _has_address_limit():  # The quicker allocators reserve gigabytes that they never use.
        environment = {"ARROW_DEFAULT_MEMORY_POOL": "system", "MALLOC_ARENA_MAX": "2"} | environment
    if bundle.PACKAGE.parent == bundle.ROOT:
        search_path = [str(bundle.ROOT), environment.get("PYTHONPATH")]
        environment["PYTHONPATH"] = os.pathsep.join(filter(None, search_path))
    return environment


def _has_address_limit() -> bool:
    """Whether `ulimit -v` or a batch scheduler counts reserved addresses as memory."""
    if sys.platform == "win32":
        return False
    import resource

    return resource.getrlimit(resource.RLIMIT_AS)[0] != resource.RLIM_INFINITY


def _cache(project: Path) -> Path:
    key = hashlib.sha256(f"{project}{sys.prefix}".encode()).hexdigest()[:16]
    return user_cache_path("coimpact") / key


def _copy_if_possible(source: Path, target: Path) -> None:
    with suppress(OSError):  # The cache only saves time.
        target.parent.mkdir(parents=True, exist_ok=True)
        partial = target.with_suffix(f".{os.getpid()}")
        shutil.copyfile(source, partial)
        partial.replace(target)


def _failure(messages: list[str]) -> BuildError:
    for message in messages:  # A model's question for the user needs none of dbt's words.
        if question := message.partition("Invalid Input Error: Stopped: ")[2].strip():
            return BuildError(f"The build stopped, and the warehouse is as it was. {question}")
    # DuckDB's own advice is about settings that users reach in another way.
    cause = " ".join(" ".join(messages[:4]).split()).partition(" Possible solutions:")[0]
    remedy = (
        "If the cause is in a file, withdraw it with `coimpact unload`. If it is in a model or a "
        "test of your own, correct that. Otherwise report this."
    )
    if "Out of Memory" in cause or "MemoryError" in cause or cause.endswith("-9"):
        remedy = memory_remedy(cause)
    if "No space left" in cause or "File too large" in cause:
        remedy = "Free some disk space: a run needs room for a second copy of the warehouse."
    shown = cause if len(cause) < 900 else f"{cause[:300]} … {cause[-500:]}"
    return BuildError(f"The build failed, and the warehouse is as it was. {shown}. {remedy}")
