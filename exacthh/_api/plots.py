"""Drawing convergence."""

import io
from math import log
from pathlib import Path

from .._base.errors import InputError, quote, require_extra
from .._base.files import FilePath, check_writable, write_atomically
from .._hierarchy.convergence import NODES, Convergence, logarithm

_FORMATS = ("png", "pdf", "svg")


def picture_format(output: FilePath) -> str:
    """Also fails now, before any long work, if the picture could not be made."""
    require_extra("matplotlib", "plot")
    check_writable(output)
    suffix = Path(output).suffix.lower().lstrip(".")
    if suffix not in _FORMATS:
        raise InputError(f"cannot draw to {quote(Path(output).name)}: the name must end in .png, .pdf or .svg")
    return suffix


def plot(found: Convergence, output: FilePath, *, title: str | None = None) -> None:
    """Draw the result of `convergence` on logarithmic axes, to a .png, .pdf or .svg file."""
    suffix = picture_format(output)
    from matplotlib import rc_context
    from matplotlib.figure import Figure
    from matplotlib.ticker import MaxNLocator, ScalarFormatter

    title = " ".join((repr(found.polynomial) if title is None else title).split())
    with rc_context({"text.usetex": False, "text.parse_math": False}):  # a user's names stay text
        figure = Figure(figsize=(7, 4.6), layout="constrained")
        axes = figure.subplots()
        for curve in found.bounds:
            if points := found.gaps(curve):
                name = "upper bound: least value at the nodes" if curve == NODES else f"lower bound: {curve} kernel"
                label = name if (slope := found.slope(curve)) is None else f"{name}, slope {slope:.2f}"
                # Logarithms are taken exactly, as a gap may be beyond the range of floats.
                heights = [logarithm(gap) / log(10) for _, gap in points]
                axes.plot([level for level, _ in points], heights, "o:" if curve == NODES else "o-", ms=4, label=label)
        if axes.lines:
            axes.set_xscale("log")
            axes.xaxis.set_major_formatter(ScalarFormatter())
            axes.xaxis.set_minor_formatter("")
            axes.set_xticks(found.levels[:: len(found.levels) // 8 + 1])
            axes.yaxis.set_major_locator(MaxNLocator(integer=True))
            axes.yaxis.set_major_formatter("1e{x:g}")
            axes.grid(alpha=0.3)
            axes.legend()
        else:
            axes.text(0.5, 0.5, "every bound equals the minimum", ha="center")
        axes.set(xlabel="level s", ylabel="distance from the least value known")
        axes.set_title(title if len(title) <= 70 else title[:67] + "...")
        picture = io.BytesIO()
        figure.savefig(picture, format=suffix, dpi=130)
    write_atomically(output, picture.getvalue())
