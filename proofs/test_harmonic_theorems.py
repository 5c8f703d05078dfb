"""Section 3 of the paper: harmonic decomposition and reproducing kernels."""

from itertools import combinations

import sympy
from hypothesis import given
from hypothesis import strategies as st

import exacthh
from exacthh import harmonics, strategies

from . import tools


def kernel_at(n, degree):
    kernel = harmonics.reproducing_kernel(n, degree)
    return lambda x, y: kernel(*x, *y)


@given(strategies.forms(st.integers(2, 5), st.integers(0, 8)))
def test_existence_and_orthogonality_of_the_decomposition(f):
    parts = exacthh.decompose(f).parts
    assert sum(part * tools.radius_power(f.n, f.degree - j) for j, part in parts.items()) == f
    for j, part in parts.items():
        p = part.as_poly()
        assert p.homogeneous_order() == j and sum(p.diff((x, 2)) for x in p.gens).is_zero
    assert all(harmonics.integrate(p * q) == 0 for p, q in combinations(parts.values(), 2))


@given(st.data(), st.integers(2, 4), st.integers(0, 6))
def test_uniqueness_of_the_decomposition(data, n, degree):
    parts = {j: data.draw(strategies.harmonic_forms(n, j)) for j in range(degree % 2, degree + 1, 2)}
    assert exacthh.decompose(sum(part * tools.radius_power(n, degree - j) for j, part in parts.items())).parts == parts


@given(st.data(), strategies.harmonic_forms())
def test_the_reproducing_property(data, f):
    y = data.draw(strategies.points(f.n))
    assert harmonics.integrate(f * harmonics.zonal(f.degree, y)) == f(*y)


@given(st.data(), st.integers(2, 4), st.integers(0, 4))
def test_the_reproducing_kernel_is_symmetric_positive_and_a_sum_over_a_basis(data, n, degree):
    points, kernel = data.draw(st.lists(strategies.points(n), min_size=3, max_size=3)), kernel_at(n, degree)
    gram = sympy.Matrix([[kernel(x, y) for x in points] for y in points])
    assert gram.is_symmetric() and all(
        gram.extract(rows, rows).det() >= 0 for k in (1, 2, 3) for rows in map(list, combinations(range(3), k))
    )
    x, y, _ = points
    basis = harmonics.basis(n, degree, orthogonal=True)
    assert (
        kernel(x, y) == sum(e(*x) * e(*y) / harmonics.integrate(e * e) for e in basis) == harmonics.zonal(degree, y)(*x)
    )
    assert kernel(x, x) == len(basis)


@given(st.data(), strategies.rotations(), st.integers(0, 5))
def test_zonal_harmonics_are_harmonic_invariant_and_normalised(data, matrix, degree):
    n, y = len(matrix), matrix[0]  # x -> matrix x takes y to the first axis
    zonal = harmonics.zonal(degree, y)
    assert not harmonics.laplacian(zonal) and zonal(*y) == harmonics.dimension(n, degree)
    inner = sympy.diag(1, sympy.Matrix(data.draw(strategies.rotations(n - 1))))
    fixing_y = sympy.Matrix(matrix).T * inner * sympy.Matrix(matrix)
    assert tools.rotate(zonal, [[exacthh.polynomial(c)(0) for c in row] for row in fixing_y.tolist()]) == zonal


@given(st.data(), strategies.harmonic_forms())
def test_the_sup_norm_bound_and_its_equality(data, f):
    y, size = data.draw(strategies.points(f.n)), harmonics.dimension(f.n, f.degree)
    peak = exacthh.bound(f, level=f.degree + 1).witness
    assert max(f(*y) ** 2, f(*peak) ** 2) <= size * harmonics.integrate(f * f)
    zonal = harmonics.zonal(f.degree, y)
    assert zonal(*y) ** 2 == size * harmonics.integrate(zonal * zonal)
