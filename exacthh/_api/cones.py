"""The cones of forms and of moments, and sum-of-squares identities."""

from concurrent.futures import Executor

from .._base import limits
from .._base.control import Progress
from .._base.errors import InputError, quote
from .._base.rationals import Number
from .._hierarchy import identity as identities
from .._hierarchy.cones import Membership, gauss_membership, rational_membership
from .._hierarchy.identity import Identity
from .._hierarchy.moment_problem import MomentAnswer, decide_moments
from .._hierarchy.polyhedra import Cone, polyhedron
from .._io.moments import read_moments
from .._io.scripts import SCRIPT_WRITERS
from .._kernels.families import DEFAULT_FAMILY, for_forms
from .._kernels.kernel import Kernel
from .._kernels.profiles import Profile
from .._sphere.harmonics import even_form
from . import arguments
from .arguments import Variables


def _cone_kernel(cone: str, kernel: str | Kernel, n: int, degree: int, level: int | None) -> tuple[Profile | None, int]:
    if cone not in ("A", "Q"):
        raise InputError(f'the cone must be "A" or "Q", not {quote(cone)}')
    chosen, level = arguments.kernel_with_level(kernel, level, n)
    return for_forms(chosen, n, degree, level) if cone == "A" else None, level


def membership(
    form: object,
    level: int | None = None,
    *,
    cone: str = "A",
    kernel: str | Kernel = DEFAULT_FAMILY,
    rational: bool = False,
    digits: int = 20,
    variables: Variables = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Membership:
    """Is a form of even degree in A_s, inside the nonnegative forms, or in Q_s, outside them?

    With the Gauss rule the answer can be "undecided" at this many `digits`. With the `rational` rule,
    which defines the cones that `cone` writes out, it is always "in" or "out".

    >>> membership("motzkin", 10, cone="Q").verdict, membership("motzkin", 10).verdict
    ('in', 'out')
    """
    f = arguments.paper_form(form, variables, "membership in a cone")
    profile, level = _cone_kernel(cone, kernel, f.n, f.degree, level)
    if rational:
        return rational_membership(f, profile, level)
    digits = limits.whole(digits, "digits", 1, limits.DIGITS)
    return gauss_membership(f, profile, level, digits, arguments.effort(None, executor, progress))


def cone(
    n: int, degree: int, level: int | None = None, *, cone: str = "A", kernel: str | Kernel = DEFAULT_FAMILY
) -> Cone:
    """A_s or Q_s for the rational rule, as an exact matrix.

    Its rows are the cone's inequalities (`to_ine`), and the generators of its dual cone of moments (`to_ext`).

    >>> cone(2, 2, 0, cone="Q").rows[0]
    (Fraction(225, 289), Fraction(120, 289), Fraction(64, 289))
    """
    n, degree = limits.dimension(n), arguments.even_degree(degree)
    profile, level = _cone_kernel(cone, kernel, n, degree, level)
    return polyhedron(n, degree, level, profile)


def moments(
    values: object,
    *,
    n: int | None = None,
    degree: int | None = None,
    level: int = 2,
    time_limit: Number | None = None,
    progress: Progress | None = None,
) -> MomentAnswer:
    """Are these the moments of one even degree of a measure on the sphere?

    `values` follows the order x1^2, x1 x2, ..., xn^2, or is a dictionary by exponents, or a `pathlib.Path`
    to a file of either. The answer is an exact atomic measure, a nonnegative form on which the functional is
    negative, or undecided. Atoms are sought first among the nodes of Q_level, and then anywhere.

    >>> moments(["9/25", "12/25", "16/25"]).atoms[0].point
    (Fraction(3, 5), Fraction(4, 5))
    >>> moments({(2, 0): 1, (1, 1): 2, (0, 2): 1}).verdict
    'separated'
    """
    effort = arguments.effort(time_limit, None, progress)
    functional = read_moments(values, None if n is None else limits.dimension(n))
    if degree not in (None, functional.degree):
        raise InputError(f"the moments have degree {functional.degree}, not {quote(degree)}")
    return decide_moments(functional, limits.whole(level, "the level", 0, limits.LEVEL), effort)


def identity(
    form: object, level: int | None = None, *, kernel: str | Kernel = DEFAULT_FAMILY, variables: Variables = None
) -> Identity:
    """A lower bound for a form of even degree, as a sum of squares that can be checked by expanding it.

    >>> found = identity("x^4 + y^4", 4)
    >>> found.multiplier_power, len(found.squares), 0 < found.bound < 0.5
    (2, 12, True)
    """
    f = arguments.form(form, variables)
    limits.require(f.degree, limits.SEARCH_DEGREE, "the degree")
    f = even_form(f, "an identity")
    chosen, level = arguments.kernel_and_level(kernel, level, f.n)
    return identities.identity(f, chosen, identities.default_level(f) if level is None else level)


def identity_script(identity: Identity, system: str = "sympy") -> str:
    """A self-contained program, for "sympy" or "macaulay2", that checks the identity and fails if it is false."""
    if system not in SCRIPT_WRITERS:
        raise InputError(f"unknown system {quote(system)}; the systems are {', '.join(SCRIPT_WRITERS)}")
    return SCRIPT_WRITERS[system](identity)
