"""Printing results and progress, and the exit statuses."""

import json
import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from .._base.control import Progress
from .._base.results import Json, Result

DONE, FAILED, BAD_INPUT, UNDECIDED = 0, 1, 2, 3
_QUIET_SECONDS = 1


def show(result: Result, as_json: bool, **extra: Any) -> None:
    print_json(result.to_json() | extra) if as_json else print(result)


def print_json(data: Json) -> None:
    print(json.dumps(data))


def tell(message: str) -> None:
    print(f"exacthh: {' '.join(message.splitlines())}", file=sys.stderr)


class _Bar:
    """Appears only once the work has lasted a moment."""

    def __init__(self) -> None:
        self._due = time.monotonic() + _QUIET_SECONDS
        self._bar: Any = None

    def __call__(self, stage: str, done: int, total: int | None) -> None:
        if time.monotonic() < self._due:
            return
        self._due = time.monotonic() + 0.1
        if self._bar is None or (self._bar.desc, self._bar.total) != (stage, total):
            from tqdm import tqdm

            self.close()
            layout = None if total else "{desc}: {n:,} steps [{elapsed}]" if done else "{desc} [{elapsed}]"
            columns, rows = shutil.get_terminal_size()  # tqdm alone draws nothing on a terminal that reports no size
            self._bar = tqdm(
                desc=stage, total=total, initial=done, leave=False, bar_format=layout, ncols=columns - 1, nrows=rows
            )
        self._bar.n = done
        self._bar.refresh()

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()


@contextmanager
def progress_bar() -> Iterator[Progress | None]:
    bar = _Bar()
    try:
        yield bar if sys.stderr.isatty() else None
    finally:
        bar.close()
