"""Sections 1 and 4 of the paper: averaging, the cones, the bound and the moments.

With the probability measure, the paper's ||f||_2 / sqrt(mu(S)) is the root of E[f^2].
"""

from fractions import Fraction
from itertools import pairwise

import sympy
from hypothesis import given
from hypothesis import strategies as st

import exacthh
from exacthh import harmonics, strategies

from . import tools
from .tools import forms_and_kernels

FAMILIES = st.sampled_from(["power", "fang-fawzi", "optimal"])


@given(st.data(), forms_and_kernels())
def test_averaging_commutes_with_rotations(data, pair):
    f, kernel = pair
    matrix, averaged = data.draw(strategies.rotations(f.n)), harmonics.average(f, kernel, method="integral")
    assert {sum(a) for a in averaged.terms} == {f.degree}
    assert harmonics.average(tools.rotate(f, matrix), kernel, method="integral") == tools.rotate(averaged, matrix)


@given(forms_and_kernels(largest_n=4))
def test_averaging_is_diagonal(pair):
    f, kernel = pair
    parts, expansion = exacthh.decompose(f).parts, harmonics.gegenbauer_expansion(f.n, kernel.h)
    assert kernel.eigenvalues == tuple(expansion[j] / harmonics.dimension(f.n, j) for j in range(0, f.degree + 1, 2))
    diagonal = sum(
        part * kernel.eigenvalues[j // 2] * tools.radius_power(f.n, f.degree - j) for j, part in parts.items()
    )
    assert harmonics.average(f, kernel, method="integral") == diagonal == harmonics.average(f, kernel)


@given(forms_and_kernels())
def test_the_two_inverses_agree(pair):
    f, kernel = pair
    assert tools.inverse_by_integral(f, kernel) == harmonics.inverse_average(f, kernel)


@given(st.data(), forms_and_kernels())
def test_a_lies_within_p(data, pair):
    """Shift a form until it just enters Q; then its average is nonnegative, even at its least point."""
    f, kernel = pair
    edge = f - tools.radius_power(f.n, f.degree) * min(tools.node_values(tools.rule_for(f, kernel), f))
    averaged = harmonics.average(edge, kernel, method="integral")
    assert exacthh.bound(averaged, level=f.degree).upper >= 0 and averaged(*data.draw(strategies.points(f.n))) >= 0
    assert not edge or exacthh.membership(averaged, kernel=kernel, rational=True).least.low == 0


@given(strategies.nonnegative_forms(), st.integers(0, 2))
def test_p_lies_within_q(f, level):
    assert exacthh.membership(f, level, cone="Q", rational=True).verdict == "in"
    assert exacthh.membership(f, level, cone="Q").verdict != "out"


@given(st.data(), forms_and_kernels())
def test_both_frobenius_inequalities(data, pair):
    f, kernel = pair
    difference, parts = tools.inverse_by_integral(f, kernel) - f, exacthh.decompose(f).parts
    extremes = [exacthh.bound(difference, level=f.degree, maximum=side).witness for side in (False, True)]
    largest = max(difference(*x) ** 2 for x in [*extremes, data.draw(strategies.points(f.n))])
    assert largest <= kernel.tau_squared * harmonics.integrate(f * f)
    # The minimum is taken from j = 1, which is stronger than the paper's: the term j = 0 has the factor 0.
    degrees = range(2, f.degree + 1, 2)
    least = min(harmonics.integrate(parts[j] ** 2) / harmonics.dimension(f.n, j) if j in parts else 0 for j in degrees)
    assert largest >= kernel.tau_squared * least


@given(strategies.forms(st.integers(2, 3), st.sampled_from([2, 4])), FAMILIES, st.integers(1, 4))
def test_the_threshold_theorem(g, family, lift):
    """The form is made strictly positive, and the level chosen, so that the hypothesis always holds."""
    margin = lift * max(map(abs, g.terms.values()))
    f = g + tools.radius_power(g.n, g.degree) * (margin - exacthh.bound(g, level=10).lower)
    level = exacthh.threshold_level(f, margin, kernel=family)
    assert exacthh.threshold(f, level, kernel=family).passed
    assert exacthh.membership(f, level, kernel=family).verdict == "in"


@given(strategies.nonnegative_forms(st.integers(2, 3)), FAMILIES)
def test_every_positive_form_enters_some_cone(g, family):
    f = g + tools.radius_power(g.n, g.degree) * (harmonics.integrate(g) / 10)
    assert any(exacthh.membership(f, level, kernel=family) for level in (4, 16, 64, 256, 1024))


@given(st.data(), forms_and_kernels(largest_n=4, degrees=(2, 4, 6)))
def test_beta_then_the_minimum_then_the_least_node(data, pair):
    f, kernel = pair
    coarse, fine = exacthh.bound(f, kernel=kernel, node_value=True), exacthh.bound(f, level=30)
    assert coarse.beta.low <= min(fine.upper, f(*data.draw(strategies.points(f.n))))
    assert fine.lower <= coarse.node_value.high


@given(forms_and_kernels())
def test_beta_is_the_optimum_of_its_linear_programme(pair):
    """Maximise b subject to f - b |x|^2k in A. Each exported inequality gives one upper limit on b."""
    f, kernel = pair
    cone, one = exacthh.cone(f.n, f.degree, kernel=kernel), tools.radius_power(f.n, f.degree)
    assert all(tools.apply(row, cone, one) > 0 for row in cone.rows)
    optimum = min(tools.apply(row, cone, f) / tools.apply(row, cone, one) for row in cone.rows)
    assert optimum == min(tools.node_values(tools.rule_for(f, kernel), tools.inverse_by_integral(f, kernel)))
    beta, step = exacthh.bound(f, kernel=kernel).beta, Fraction(1, 10**9)
    shifted = [f - one * (beta.low - step), f - one * (beta.high + step)]
    assert [exacthh.membership(g, kernel=kernel).verdict for g in shifted] == ["in", "out"]


@given(st.integers(2, 6), st.integers(1, 4), st.integers(0, 40), FAMILIES)
def test_the_tau_rho_lemma(n, k, extra, family):
    """The level is high enough for rho < 1."""
    kernel = exacthh.kernel(n, 2 * k, k * k * (k + n) + extra, family)
    assert kernel.rho < 1
    assert kernel.tau_squared <= harmonics.dimension(n, 2 * k) * (kernel.rho / (1 - kernel.rho)) ** 2


@given(strategies.kernels())
def test_no_kernel_beats_the_optimal_one_in_tau_or_fang_and_fawzis_in_rho(other):
    n, degree, level = other.n, other.degree, other.level
    assert exacthh.kernel(n, degree, level).rho <= other.rho + Fraction(1, 10**12)  # it is rounded
    best = exacthh.kernel(n, degree, level, "optimal")
    assert 0 < best.tau_lower_bound <= best.tau.low
    assert min(other.eigenvalues) <= 0 or best.tau_lower_bound**2 <= other.tau_squared


@given(st.data(), st.integers(2, 4), st.sampled_from([2, 4, 6]), st.fractions(0, 1, max_denominator=20))
def test_tau_squared_is_convex_where_the_eigenvalues_are_positive(data, n, degree, share):
    a, b = (exacthh.kernel(n, degree, data.draw(st.integers(3, 8)), data.draw(FAMILIES)) for _ in range(2))
    mixture = exacthh.kernel(n, degree, h=a.h * share + b.h * (1 - share))
    assert min(a.eigenvalues + b.eigenvalues) > 0
    assert mixture.tau_squared <= share * a.tau_squared + (1 - share) * b.tau_squared


def test_the_rates_of_the_two_families():
    for n in range(2, 7):
        for k in range(1, 4):
            for family, rate in (("power", 2), ("fang-fawzi", 4)):
                taus = [exacthh.kernel(n, 2 * k, level, family).tau for level in (200, 400, 800)]
                assert all(abs(a.low / b.low / rate - 1) < Fraction(1, 15) for a, b in pairwise(taus))
            assert all(exacthh.kernel(n, 2 * k, s).rho <= 2 * k**3 * n * Fraction(n, s * s) for s in (k, 10, 50, 200))


@given(st.data(), forms_and_kernels())
def test_the_generators_of_the_moment_cones(data, pair):
    f, kernel = pair
    inner, outer = (exacthh.cone(f.n, f.degree, cone=which, kernel=kernel) for which in "QA")
    i = data.draw(st.integers(0, len(inner.rows) - 1))
    y, values = inner.nodes[i], enumerate(kernel.eigenvalues)
    assert tools.apply(inner.rows[i], inner, f) == f(*y)
    corrected = sum(harmonics.integrate(f * harmonics.zonal(2 * j, y)) / value for j, value in values)
    assert tools.apply(outer.rows[i], outer, f) == corrected


@given(st.data(), strategies.kernels(st.integers(2, 3), st.sampled_from([2, 4])))
def test_every_point_mass_lies_in_the_outer_moment_cone(data, kernel):
    """By duality: its weights on the generators are w(y) h(<x, y>), which are nonnegative."""
    x, cone = data.draw(strategies.points(kernel.n)), exacthh.cone(kernel.n, kernel.degree, kernel=kernel)
    rule = exacthh.rational_rule(kernel.n, kernel.degree + 2 * kernel.level)
    masses = dict(zip(rule.nodes, rule.weights))
    shares = [2 * masses[y] * kernel.h(sum(a * b for a, b in zip(x, y))) for y in cone.nodes]
    assert min(shares) >= 0
    for k, a in enumerate(cone.monomials):
        assert sum(share * row[k] for share, row in zip(shares, cone.rows)) == sympy.prod(c**e for c, e in zip(x, a))


def test_a_vector_that_is_no_measure_leaves_the_outer_cones():
    """(1, 0, -1/20) is negative on x2^2 + x1^2/40, and that form enters A_s."""
    assert [exacthh.membership("x1^2/40 + x2^2", level, kernel="power").verdict for level in (3, 31)] == ["out", "in"]
    assert exacthh.moments([1, 0, "-1/20"]).verdict == "separated"
