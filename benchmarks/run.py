"""Print the tables of docs/performance.md:  python benchmarks/run.py [TABLE ...]

Needs a Unix system. Other provers are used where they are installed: Macaulay2 with CSDP, triples, z3-solver.
"""

import argparse
import json
import sys
import tempfile
from collections.abc import Callable, Iterator
from fractions import Fraction
from pathlib import Path
from statistics import geometric_mean

import peers
from timing import Run, hold_to_one_core, run, run_once

HERE = Path(__file__).parent
FORMS = json.loads((HERE / "forms.json").read_text())
EXACTHH = [sys.executable, "-m", "exacthh"]
PEER_SECONDS = 120

Rows = Iterator[list[str]]


def exacthh(*arguments: str) -> Run:
    result = run([*EXACTHH, *arguments])
    if result.status != 0:
        sys.exit(f"exacthh {arguments[0]} exited with {result.status}: {result.output}")
    return result


def certified(folder: Path, *arguments: str) -> tuple[Run, list[str]]:
    """The run, and the cells for its time, its verification, its certificate and its memory."""
    path = folder / "certificate.json"
    made, checked = exacthh(*arguments, "--json", "--certificate", str(path)), exacthh("verify", str(path))
    memory = max(made.megabytes, checked.megabytes)
    return made, [f"{made.seconds:.2f}", f"{checked.seconds:.2f}", f"{path.stat().st_size / 1000:.0f}", f"{memory:.0f}"]


OURS = ["exacthh, s", "verify, s", "Certificate, kB", "Memory, MB"]


def provers(folder: Path, python: str) -> Rows:
    yield ["Claim", *OURS, "Fastest other", "Its time, s", "Speed-up"]
    ratios, available = [], peers.installed(python)
    for name, case in FORMS.items():
        ours, cells = certified(folder, "prove", f"{case['form']} >= {case['claim']}")
        winner, best = "none", float(PEER_SECONDS)
        for peer in available:  # one that is slower than the best so far is stopped
            command = peers.command(peer, case, python)
            if "yes" in (first := run_once(command, best)).output.splitlines():
                winner, best = min(
                    (winner, best), (peer, (first if first.seconds > 15 else run(command)).seconds), key=lambda x: x[1]
                )
        ratios += [best / ours.seconds] if winner != "none" else []
        yield [name, *cells, winner, *([f"{best:.2f}", f"{ratios[-1]:.1f}"] if winner != "none" else ["", ""])]
    if ratios:
        yield [f"geometric mean of {len(ratios)}", *[""] * 6, f"{geometric_mean(ratios):.1f}"]


def scans(folder: Path, python: str) -> Rows:
    yield ["Beta", *OURS, "NumPy scan, s", "Speed-up"]
    for name, level in (("robinson", 1000), ("dense-n5-d4", 200), ("dense-n6-d4", 50)):
        case = FORMS[name]
        ours, cells = certified(folder, "bound", case["form"], "--level", str(level))
        terms, count = (
            json.loads((folder / "certificate.json").read_text())["polynomial"],
            level + case["degree"] // 2 + 1,
        )
        request = {"op": "lower_bound", "n": case["n"], "terms": terms, "level": level, "kernel": "fang-fawzi"}
        scan = run(
            [sys.executable, str(HERE / "numpy_hierarchy.py")], given=json.dumps(request | {"nodes_per_axis": count})
        )
        if abs(json.loads(scan.output)["value"] - Fraction(json.loads(ours.output)["lower"])) > 1e-9:
            sys.exit(f"the two programs disagree on {name}")
        yield [f"{name}, level {level}", *cells, f"{scan.seconds:.2f}", f"{scan.seconds / ours.seconds:.1f}"]


def gaps(folder: Path, python: str) -> Rows:
    yield ["Bound", *OURS, "Level", "Nodes"]
    jobs = [("motzkin", gap) for gap in ("1e-6", "1e-8")] + [("robinson", gap) for gap in ("1e-4", "1e-6")]
    jobs += [(f"dense-{size}", "1e-4") for size in ("n3-d6", "n3-d12", "n3-d20", "n4-d4", "n5-d4", "n6-d4")]
    for name, gap in jobs:
        ours, cells = certified(folder, "bound", FORMS[name]["form"], "--gap", gap)
        found = json.loads(ours.output)
        nodes = 2 * found["nodes_per_axis"] ** (FORMS[name]["n"] - 1)
        yield [f"{name}, gap {gap}", *cells, str(found["level"]), f"{nodes:.0e}"]


def audits(folder: Path, python: str) -> Rows:
    yield ["Audit", "Time, s", "Memory, MB"]
    for degree in (41, 131):
        path = folder / "rule.npy"
        make = "import numpy, scipy.integrate as s; numpy.save({!r}, numpy.vstack(s.lebedev_rule({})).T)"
        run_once([sys.executable, "-c", make.format(str(path), degree)], 60)
        result = exacthh("cubature", "check", str(path), "--degree", str(degree))
        yield [f"Lebedev rule of degree {degree}", f"{result.seconds:.1f}", f"{result.megabytes:.0f}"]


def parsing(folder: Path, python: str) -> Rows:
    yield ["Parsing", "Time, s"]
    script = (
        "import exacthh, itertools, time;"
        "monomials = itertools.combinations_with_replacement(range(1, 11), 10);"
        "text = ' + '.join('*'.join([str(k), *(f'x{{i}}' for i in m)]) for k, m in zip(range(1, {} + 1), monomials));"
        "start = time.perf_counter(); exacthh.polynomial(text); print(time.perf_counter() - start)"
    )
    for terms in (5000, 50000):
        yield [f"{terms:,} terms", f"{float(run([sys.executable, '-c', script.format(terms)]).output):.2f}"]


TABLES: dict[str, Callable[[Path, str], Rows]] = {f.__name__: f for f in (provers, scans, gaps, audits, parsing)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", metavar="TABLE", help=f"among {', '.join(TABLES)}; by default all")
    parser.add_argument("--peer-python", default=sys.executable, help="the Python that has triples and z3-solver")
    arguments = parser.parse_args()
    if unknown := set(arguments.tables) - set(TABLES):
        parser.error(f"unknown table {unknown.pop()}")
    hold_to_one_core()
    with tempfile.TemporaryDirectory() as folder:
        for name in arguments.tables or TABLES:
            for number, row in enumerate(TABLES[name](Path(folder), arguments.peer_python)):
                print(
                    f"| {' | '.join(row)} |" + (f"\n|---|{'--:|' * (len(row) - 1)}" if number == 0 else ""), flush=True
                )
            print()


if __name__ == "__main__":
    main()
