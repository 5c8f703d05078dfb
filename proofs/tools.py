"""What the theorems are stated in terms of, each computed from its definition."""

from fractions import Fraction
from math import prod

from hypothesis import strategies as st

import exacthh
from exacthh import harmonics, strategies


@st.composite
def forms_and_kernels(draw, forms=strategies.forms, largest_n=3, degrees=(2, 4)):
    f = draw(forms(st.integers(2, largest_n), st.sampled_from(degrees)))
    return f, draw(strategies.kernels(f.n, f.degree))


def variables(n):
    return [exacthh.polynomial({tuple(int(i == j) for j in range(n)): 1}) for i in range(n)]


def radius_power(n, degree):
    """|x|^degree."""
    return sum(x * x for x in variables(n)) ** (degree // 2)


def substitute(f, values):
    """f at a list of polynomials."""
    return sum((prod((x**e for x, e in zip(values, a)), start=c) for a, c in f.terms.items()), values[0] * 0)


def rotate(f, matrix):
    return substitute(f, [sum(c * x for c, x in zip(row, variables(f.n))) for row in matrix])


def cubature(rule, f):
    return sum(weight * f(*node) for node, weight in zip(rule.nodes, rule.weights))


def product(a, b):
    """Of two intervals."""
    ends = [x * y for x in a for y in b]
    return exacthh.Enclosure(min(ends), max(ends))


def enclosed_cubature(rule, f):
    """The sum over a Gauss rule, in interval arithmetic on rationals."""
    low = high = Fraction(0)
    for node, weight in zip(rule.nodes, rule.weights):
        for a, c in f.terms.items():
            term = product(weight, [c])
            for x in (x for x, e in zip(node, a) for _ in range(e)):
                term = product(term, x)
            low, high = low + term.low, high + term.high
    return exacthh.Enclosure(low, high)


def rule_for(f, kernel):
    return exacthh.rational_rule(f.n, f.degree + 2 * kernel.level)


def node_values(rule, f):
    return [f(*node) for node in rule.nodes]


def inverse_by_integral(f, kernel):
    """No eigenvalue or harmonic goes into this."""
    return harmonics.inverse_average(f, kernel, method="integral")


def apply(functional, cone, f):
    return sum(value * f.terms.get(a, 0) for value, a in zip(functional, cone.monomials))
