"""The algorithm of Cristancho and Velasco in float64: the cross-check's worked example, and the benchmarks' baseline.

    exacthh crosscheck --command "python benchmarks/numpy_hierarchy.py"

A form is a dictionary from exponents to coefficients, and has even degree.
"""

import json
import sys
from collections import defaultdict
from fractions import Fraction
from math import comb, prod
from typing import Any

import numpy as np

Form = dict[tuple[int, ...], float]


def shifted(f: Form, step: int) -> Form:
    """|x|^2 f for step 2, and the Laplacian of f for step -2."""
    result: Form = defaultdict(float)
    for a, c in f.items():
        for i, e in enumerate(a):
            if e + step >= 0:
                result[(*a[:i], e + step, *a[i + 1 :])] += c if step > 0 else c * e * (e - 1)
    return result


def plus(f: Form, g: Form, factor: float) -> Form:
    return {a: f.get(a, 0) + factor * g.get(a, 0) for a in {*f, *g}}


def decompose(f: Form, n: int, degree: int) -> list[Form]:
    """The harmonic parts f_0, f_2, ..., f_degree, from those of the Laplacian."""
    if degree == 0:
        return [f]
    lower = decompose(shifted(f, -2), n, degree - 2)
    parts = [plus({}, p, 1 / ((degree - 2 * j) * (degree + 2 * j + n - 2))) for j, p in enumerate(lower)]
    return [*parts, plus(f, assemble([*parts, {}]), -1)]


def assemble(parts: list[Form]) -> Form:
    total: Form = {}
    for part in parts:
        total = plus(shifted(total, 2), part, 1)
    return total


def jacobi_matrix(n: int, size: int) -> Any:
    """Multiplication by t, in the orthonormal Gegenbauer basis."""
    squares = [1 / n if j == 1 else j * (j + n - 3) / ((2 * j + n - 2) * (2 * j + n - 4)) for j in range(1, size)]
    return np.diag(np.sqrt(squares), 1) + np.diag(np.sqrt(squares), -1)


def eigenvalues(n: int, degree: int, level: int, kernel: str) -> list[float]:
    if kernel == "power":
        return [
            prod((level - i + 1) / (level + i - 1 + n / 2) for i in range(1, j + 1)) for j in range(degree // 2 + 1)
        ]
    if kernel != "fang-fawzi":
        raise NotImplementedError
    t = jacobi_matrix(n, level + degree + 1)
    p = [np.eye(len(t)), t]
    for j in range(1, degree):
        p.append(((2 * j + n - 2) * t @ p[j] - j * p[j - 1]) / (j + n - 2))
    blocks = [matrix[level % 2 : level + 1 : 2, level % 2 : level + 1 : 2] for matrix in p[::2]]
    q = np.linalg.eigh(sum(blocks))[1][:, -1]
    return [float(q @ block @ q) for block in blocks]


def threshold(n: int, values: list[float]) -> float:
    dimensions = [comb(n + j - 1, j) - comb(n + j - 3, j - 2) for j in range(2, 2 * len(values), 2)]
    return float(np.sqrt(sum(d * (1 / value - 1) ** 2 for d, value in zip(dimensions, values[1:]))))


def gauss_rule(n: int, count: int) -> tuple[Any, Any]:
    if n == 1:
        return np.array([[1.0], [-1.0]]), np.array([0.5, 0.5])
    (z, vectors), (inner, weights) = np.linalg.eigh(jacobi_matrix(n, count)), gauss_rule(n - 1, count)
    nodes = np.column_stack([np.repeat(z, len(inner)), np.kron(np.sqrt(1 - z * z)[:, None], inner)])
    return nodes, np.kron(vectors[0] ** 2, weights)


def factors(f: Form, degree: int, roots: list[Any]) -> tuple[Any, Any]:
    """Two matrices whose product holds f at one node of each antipodal pair: x_1^a, and what multiplies it."""
    z, rows = roots[0][:, None], []
    for a in range(degree + 1):
        rest = {b[1:]: c for b, c in f.items() if b[0] == a}
        rows.append(np.matmul(*factors(rest, degree - a, roots[1:])).ravel() if roots[1:] else [sum(rest.values())])
    powers = np.arange(degree + 1)
    return z**powers * np.sqrt(1 - z * z) ** (degree - powers), np.array(rows)


def node_minimum(f: Form, n: int, degree: int, count: int) -> float:
    """Visit every node, by matrix products in blocks that fit the cache."""
    left, right = factors(f, degree, [np.linalg.eigvalsh(jacobi_matrix(m, count)) for m in range(n, 1, -1)])
    block = 100_000 // count + 1
    return min(float((left @ right[:, k : k + block]).min()) for k in range(0, right.shape[1], block))


def answer(request: dict[str, Any]) -> dict[str, Any]:
    op, n = request["op"], request["n"]
    f = {tuple(a): float(Fraction(c)) for c, a in request.get("terms", [])}
    degree = sum(next(iter(f))) if f else request["degree"]
    if op == "cubature":
        nodes, weights = gauss_rule(n, request["nodes_per_axis"])
        return {"nodes": nodes.tolist(), "weights": weights.tolist()}
    if op == "decompose":
        return {"parts": {2 * j: [[c, a] for a, c in p.items()] for j, p in enumerate(decompose(f, n, degree))}}
    if op == "upper_bound":
        return {"value": node_minimum(f, n, degree, request["nodes_per_axis"])}
    values = eigenvalues(n, degree, request["level"], request["kernel"])
    if op == "lower_bound":
        inverse = assemble([plus({}, part, 1 / value) for part, value in zip(decompose(f, n, degree), values)])
        return {"value": node_minimum(inverse, n, degree, request["nodes_per_axis"])}
    return {"values": values} if op == "eigenvalues" else {"value": threshold(n, values)}


if __name__ == "__main__":
    for line in sys.stdin:
        try:
            reply = answer(json.loads(line))
        except NotImplementedError:
            reply = {"unsupported": True}
        print(json.dumps(reply), flush=True)
