"""The hierarchy by brute force in mpmath and SymPy, sharing no search, root finder or basis with the package."""

from fractions import Fraction
from functools import cache
from math import prod

import mpmath
import sympy

import exacthh

DIGITS = 50
t = sympy.Symbol("t")


def real(x):
    return mpmath.mpf(x.numerator) / x.denominator


def gegenbauer(n, j):
    p = sympy.chebyshevt(j, t) if n == 2 else sympy.gegenbauer(j, sympy.Rational(n - 2, 2), t)
    return sympy.Poly(p / p.subs(t, 1), t)


@cache
def roots(n, count):
    with mpmath.workdps(DIGITS + 10):
        found = mpmath.polyroots(
            [real(Fraction(c.p, c.q)) for c in gegenbauer(n, count).all_coeffs()], 500, extraprec=400
        )
        return sorted((mpmath.re(z) for z in found), reverse=True)


@cache
def nodes(n, count):
    if n == 1:
        return [(mpmath.mpf(1),), (mpmath.mpf(-1),)]
    with mpmath.workdps(DIGITS):
        return [(z, *(mpmath.sqrt(1 - z * z) * c for c in y)) for z in roots(n, count) for y in nodes(n - 1, count)]


def node_minimum(f, count):
    with mpmath.workdps(DIGITS):
        terms = [(real(c), a) for a, c in f.terms.items()]
        return min(
            mpmath.fsum(c * prod(x**e for x, e in zip(node, a) if e) for c, a in terms) for node in nodes(f.n, count)
        )


def axis_mean(n, p):
    """E[p(x_1)], by the Beta integral."""
    half = sympy.Rational(1, 2)
    return sum(c * sympy.rf(half, k // 2) / sympy.rf(n * half, k // 2) for (k,), c in p.terms() if k % 2 == 0)


def kernel_of(certificate):
    """h, as the specification of certificates defines it."""
    kernel, n = certificate["kernel"], len(certificate["variables"])
    if kernel["type"] == "square":
        return sum((gegenbauer(n, j) * int(a) for j, a in enumerate(kernel["coefficients"])), sympy.Poly(0, t)) ** 2
    return sympy.Poly(t if kernel["type"] == "power" else 1 + t, t) ** (2 * kernel["level"])


def beta(f, certificate):
    h, inverse = kernel_of(certificate), f * 0
    for j, part in exacthh.decompose(f).parts.items():
        value = axis_mean(f.n, h * gegenbauer(f.n, j)) / axis_mean(f.n, h)
        inverse += part / Fraction(value.p, value.q)
    return node_minimum(inverse, certificate["nodes_per_axis"])


def encloses(enclosure, value):
    with mpmath.workdps(DIGITS):
        slack = mpmath.mpf(10) ** (12 - DIGITS)  # the oracle's own error
        return real(enclosure.low) - slack <= value <= real(enclosure.high) + slack
