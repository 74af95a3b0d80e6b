"""Time and memory of a command, and the inputs that several parts share."""

import re
import shutil
import subprocess
import time
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import psutil

from coimpact_py.synthetic.files import write_market
from tests.support.commands import COIMPACT
from tests.support.markets import drop_prices


@dataclass
class Cost:
    seconds: float
    gigabytes: float  # the peak, summed over the process and its children

    def __str__(self):
        return f"{self.seconds:.2f} s, {self.gigabytes:.2f} GB"


def measured(log, *command, cwd=None, counts=lambda process: True):
    """With a checkout as `cwd`, coimpact is that checkout's."""
    started, peak = time.perf_counter(), 0
    with log.open("w") as output:
        arguments = list(map(str, command))
        process = psutil.Popen(arguments, stdout=output, stderr=subprocess.STDOUT, cwd=cwd)
        while True:
            with suppress(psutil.NoSuchProcess):
                family = filter(counts, [process, *process.children(recursive=True)])
                peak = max(peak, sum(member.memory_info().rss for member in family))
            with suppress(psutil.TimeoutExpired):
                status = process.wait(0.2)
                break
    assert status == 0, log.read_text()[-2000:]
    return Cost(time.perf_counter() - started, peak / 1e9)


def timed(work):
    started = time.perf_counter()
    return work(), time.perf_counter() - started


def quickly(*command, cwd=None):
    """Seconds, without the sampling of memory, which would be a good part of them."""
    arguments = list(map(str, command))
    return timed(lambda: subprocess.run(arguments, check=True, capture_output=True, cwd=cwd))[1]


def checkouts(release):
    return ({"the release": release} if release else {}) | {"ours": None}


def in_turns(work, release, n_turns):
    """What `work(cwd)` gives for each checkout. They alternate, since a machine's speed drifts."""
    turns = np.array([[work(cwd) for cwd in checkouts(release).values()] for _ in range(n_turns)])
    return dict(zip(checkouts(release), turns.swapaxes(0, 1), strict=True))


def median(seconds):
    return f"{np.median(seconds):.1f} s, of {seconds.round(1)}"


def market_files(folder, market, *how):
    if not (folder / ".done").exists():
        write_market(market, folder, *how)
        (folder / ".done").touch()
    return folder


def without_prices(files):
    copy = shutil.copytree(files, Path(f"{files}_unpriced"), dirs_exist_ok=True)
    drop_prices(copy)
    return copy


def fresh_run(files, cwd=None):
    db = files.with_suffix(".duckdb")
    db.unlink(missing_ok=True)
    return db, run_into(db, files, cwd)


def run_into(db, files, cwd=None):
    command = [*COIMPACT, "run", files, "--db", db, *["--verbose"] * (cwd is None)]
    return measured(files.with_suffix(".log"), *command, cwd=cwd)


def seconds_until(log, mark):
    return float(re.search(rf"([\d.]+) s\] {mark}", log.read_text())[1])


def node_seconds(files):
    lines = re.findall(
        r"(?:Built|Tested) (\S+) in ([\d.]+) s", files.with_suffix(".log").read_text()
    )
    return Counter({name: float(seconds) for name, seconds in lines})


def phases(files):
    """Where a run's time went, from its progress lines."""
    marks = {"loading": "Building", "dbt": "Publishing"}
    ends = [seconds_until(files.with_suffix(".log"), mark) for mark in marks.values()]
    spans = zip(marks, np.diff([0, *ends]), strict=True)
    nodes = node_seconds(files)
    slowest = (f"{name} {seconds / nodes.total():.0%}" for name, seconds in nodes.most_common(20))
    times = ", ".join(f"{name} {seconds:.0f} s" for name, seconds in spans)
    return f"{times}. Of {len(nodes)} nodes' time: {', '.join(slowest)}"
