"""Progress on stderr: one live line on a terminal, plain lines in a log."""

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


SILENT = Progress()


class _Log(Progress):
    def __init__(self) -> None:
        self._started = time.monotonic()

    def step(self, text: str) -> None:
        print(f"[{time.monotonic() - self._started:6.1f} s] {text}", file=sys.stderr, flush=True)


class _Terminal(Progress):
    def __init__(self, status: "Status") -> None:
        self._status = status

    def step(self, text: str) -> None:
        from rich.text import Text

        self._status.update(Text(text))


@contextmanager
def stderr_progress() -> Iterator[Progress]:
    if not sys.stderr.isatty():
        yield _Log()
        return
    from rich.console import Console

    with Console(stderr=True).status("Starting") as status:
        yield _Terminal(status)
