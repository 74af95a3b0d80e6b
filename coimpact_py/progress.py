"""Progress on stderr: one live line on a terminal, a line for each stage in a log."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.status import Status


class Progress:
    """Takes reports and says nothing."""

    def step(self, text: str) -> None:
        """What is being done now."""

    def detail(self, text: str) -> None:
        """One of a step's many parts."""
        self.step(text)


SILENT = Progress()


class _Log(Progress):
    def __init__(self, is_verbose: bool) -> None:
        self._started, self._is_verbose = time.monotonic(), is_verbose

    def detail(self, text: str) -> None:
        if self._is_verbose:
            self.step(text)

    def step(self, text: str) -> None:
        print(f"[{time.monotonic() - self._started:6.1f} s] {text}", file=sys.stderr, flush=True)


class _Terminal(Progress):
    def __init__(self, status: "Status") -> None:
        self._status = status

    def step(self, text: str) -> None:
        from rich.text import Text

        self._status.update(Text(text))


@contextmanager
def stderr_progress(verbose: bool = False) -> Iterator[Progress]:
    if verbose or not sys.stderr.isatty():
        yield _Log(verbose)
        return
    from rich.console import Console

    with Console(stderr=True).status("Starting") as status:
        yield _Terminal(status)
