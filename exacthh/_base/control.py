"""Deadlines and progress reports for long computations."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace

# Called with the name of the stage, the steps done in it, and their total if that is known.
Progress = Callable[[str, int, int | None], None]


class OutOfTime(Exception):
    """The deadline has passed. Whoever set it catches this; users never see it."""


@dataclass(frozen=True)
class Control:
    deadline: float = math.inf  # on the monotonic clock
    progress: Progress | None = None

    @property
    def limited(self) -> bool:
        return self.deadline < math.inf

    @property
    def remaining(self) -> float:
        return self.deadline - time.monotonic()

    def within(self, seconds: float | None) -> "Control":
        if seconds is None:
            return self
        return replace(self, deadline=min(self.deadline, time.monotonic() + seconds))

    def check(self) -> None:
        if self.remaining < 0:
            raise OutOfTime

    def report(self, stage: str, done: int, total: int | None = None) -> None:
        if self.progress is not None:
            self.progress(stage, done, total)
        self.check()


UNLIMITED = Control()
_current: ContextVar[Control] = ContextVar("control", default=UNLIMITED)


@contextmanager
def governed_by(control: Control) -> Iterator[None]:
    """Let `checkpoint` enforce this deadline in cached code, which cannot take it as an argument."""
    token = _current.set(control)
    try:
        yield
    finally:
        _current.reset(token)


def checkpoint() -> None:
    _current.get().check()
