"""The paper's Figures 1 and 2, from certified numbers:  python -m proofs.make_figures"""

import json
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

import exacthh

FOLDER = Path(__file__).with_name("figures")
FORMS = ("motzkin", "robinson")
LEVELS = [4, 6, 8, 11, 16, 23, 32, 45, 64, 91, 128, 181, 256, 362, 512]

Results = dict[str, exacthh.Convergence]


def measure() -> Results:
    return {name: exacthh.convergence(name, LEVELS) for name in FORMS}


def draw(axes: Axes, results: Results, curve: str, rate: int, title: str) -> None:
    """Both minima are 0, so the distance from the minimum is the size of the bound."""
    for name, result in results.items():
        levels, gaps = zip(*result.gaps(curve))
        axes.loglog(levels, list(map(float, gaps)), "o-", ms=4, label=f"{name}: slope {result.slope(curve):.2f}")
    height = 1.5 * max(float(gap) * level**rate for result in results.values() for level, gap in result.gaps(curve)[3:])
    axes.loglog(LEVELS, [height / level**rate for level in LEVELS], "k--", lw=1, label=f"slope -{rate}")
    axes.set(title=title, xlabel="level s", ylabel="distance from the minimum")
    axes.grid(alpha=0.3)
    axes.legend()


def main() -> None:
    results = measure()
    upper, lower = Figure((6, 4.2), layout="constrained"), Figure((10, 4.2), layout="constrained")
    draw(upper.subplots(), results, "nodes", 2, "Figure 1: upper bound, the least value at the nodes")
    upper.supxlabel("A level is left out where a node is a zero of the form, to within 1e-11.", fontsize="small")
    left, right = lower.subplots(1, 2)
    draw(left, results, "power", 1, "Figure 2a: lower bound, power kernel")
    draw(right, results, "fang-fawzi", 2, "Figure 2b: lower bound, Fang-Fawzi kernel")
    upper.savefig(FOLDER / "figure-1.png", dpi=100)
    lower.savefig(FOLDER / "figure-2.png", dpi=100)
    (FOLDER / "bounds.json").write_text(json.dumps({name: x.to_json() for name, x in results.items()}, indent=1) + "\n")
    print(*results.values(), sep="\n\n")


if __name__ == "__main__":
    main()
