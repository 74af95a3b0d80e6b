"""dbt in a fork of a process that has imported it, since that is a third of a small build.

Tests that run `coimpact` in a process of its own still start dbt afresh.
"""

import atexit
import gc
import multiprocessing
import os
import sys
from contextlib import contextmanager

from coimpact_py.building import dbt_process, dbt_runner

_FORKS = multiprocessing.get_context("forkserver")
_FORKS.set_forkserver_preload(["tests.support.warm_dbt", *dbt_process.WANTED_LATER])


class Fork:
    """As much of `subprocess.Popen` as is used."""

    def __init__(self, work, environment):
        their_input, self.stdin = _FORKS.Pipe(duplex=False)
        output, their_output = _FORKS.Pipe(duplex=False)
        with their_input, their_output, output:
            arguments = work, environment, their_input, their_output
            self._process = _FORKS.Process(target=_as_a_process, args=arguments)
            self._process.start()
            self.stdout = os.fdopen(os.dup(output.fileno()), encoding="utf-8")
        self.kill = self._process.kill

    def wait(self):
        self._process.join()
        return self._process.exitcode


@contextmanager
def forked(work, environment):
    process = Fork(work, environment)
    with process.stdin, process.stdout:
        try:
            yield process
        finally:
            process.kill()
            process.wait()


def dbt_process_fork():
    return forked(dbt_process.main, dbt_runner._environment())


def plain_dbt(folder, arguments):
    from dbt.cli.main import cli

    os.chdir(folder)
    cli(arguments)


def _as_a_process(work, environment, source, sink):
    gc.disable()
    os.environ.clear()
    os.environ.update(environment)
    for number, pipe in enumerate((source, sink, sink)):
        os.dup2(pipe.fileno(), number)
    sys.stdout.reconfigure(line_buffering=True)
    try:
        work()
    finally:
        atexit._run_exitfuncs()  # A fork would skip them, and dbt closes the file in one.
