"""What a search may spend, and the estimate by which hopeless work is refused."""

from concurrent.futures import Executor
from dataclasses import dataclass
from math import prod

from .._base import limits
from .._base.control import UNLIMITED, Control
from .._base.errors import LimitError
from .descent import Descent

STEPS_PER_SECOND = 10_000_000  # roughly; it only turns counted steps into words for people
PILOT_STEPS = 2 * STEPS_PER_SECOND  # the work after which the whole is estimated
_SUGGESTED_SECONDS = 600


class OverBudget(Exception):
    """A search has used the steps that it was given."""


@dataclass(frozen=True)
class Effort:
    control: Control = UNLIMITED
    executor: Executor | None = None
    steps: int | None = None  # unlike a deadline, a budget of steps stops at the same place on every machine

    @property
    def open_ended(self) -> bool:
        return self.steps is None and not self.control.limited


class Hopeless(LimitError):
    """The search would take too long. `feasible_count` nodes per axis would not."""

    def __init__(self, seconds: float, feasible_count: int) -> None:
        super().__init__(f"the search would take roughly {_duration(seconds)}")
        self.feasible_count = feasible_count


def _duration(seconds: float) -> str:
    for name, length in (("years", 31_557_600), ("days", 86_400)):
        if seconds > 2 * length:
            return f"{seconds / length:.2g} {name}"
    return f"{seconds / 3600:.2g} hours"


def _branching(descent: Descent) -> list[float]:
    """Slices computed per slice of the axis before. Where few were finished, the next axis in stands for it."""
    ratios: list[float] = []
    for outer, inner in reversed(list(zip([1, *descent.slices], descent.slices))):
        if outer >= 8 and inner:
            ratios.append(max(inner / outer, 1e-3))
        elif inner:
            ratios.append(max(inner / outer, *ratios[-1:], 4))
        else:
            ratios.append(0)
    return ratios[::-1]


def _seconds(descent: Descent, ratios: list[float]) -> float:
    steps = sum(prod(ratios[: depth + 1]) * axis.cost for depth, axis in enumerate(descent.axes))
    return steps / STEPS_PER_SECOND


def refuse_if_hopeless(descent: Descent) -> None:
    """Extrapolate from the part of the search that is done."""
    count = descent.axes[0].roots.count

    def full_scan(nodes: int) -> list[float]:
        return [nodes if axis.last == count - 1 else (nodes + 1) // 2 for axis in descent.axes]

    seconds = _seconds(descent, list(map(min, _branching(descent), full_scan(count))))
    if seconds > limits.SEARCH_SECONDS:
        nodes = 1
        while nodes < count and _seconds(descent, full_scan(nodes + 1)) < _SUGGESTED_SECONDS:
            nodes += 1
        raise Hopeless(seconds, nodes)
