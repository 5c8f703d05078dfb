"""Claims: FORM >= C and its relatives, as text or as SymPy relations."""

import os
import re
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from .._base.errors import InputError, quote
from .._hierarchy.proving import Claim
from .decoding import decode, read_bytes
from .forms import Options, read_form
from .objects import is_sympy, on_shared_variables
from .tokens import strip_comments

_RELATION = re.compile(
    r"(>=|=>|≥|⩾|\\geq?(?:slant)?(?![A-Za-z]))|(<=|=<|≤|⩽|\\leq?(?:slant)?(?![A-Za-z]))|((?<!-)>)|(<)"
)
_REVERSED = {">=": "<=", "<=": ">=", ">": "<", "<": ">"}


def _is_number(side: object) -> bool:
    if isinstance(side, str):
        return not re.search(
            r"[^\W\d_eE]|[\[,]|[0-9]\s+[0-9]", re.sub(r"\\[A-Za-z]+|Rational\(.*?\)", "", side[:10000])
        )
    return not isinstance(side, os.PathLike) and not hasattr(side, "__len__") and not hasattr(side, "variables")


def make_claim(left: object, relation: object, right: object, given: Options) -> Claim:
    """A constant side becomes the bound. Otherwise the claim compares left - right with 0."""
    if not isinstance(relation, str) or relation not in _REVERSED:
        raise InputError(f"the relation must be >=, >, <= or <, not {quote(relation)}")
    # The options that describe a file of numbers do not apply to the bound beside it.
    f, g = (read_form(x, Options(given.variables) if _is_number(x) else given).polynomial for x in (left, right))
    if f.degree == 0 < g.degree:
        f, relation, g = g, _REVERSED[relation], f
    if g.degree == 0:
        return Claim(f, relation, g(*[0] * g.n))
    f, g = on_shared_variables(f, g)
    return Claim(f - g, relation, Fraction(0))


def read_claim(source: Any, given: Options, locate: Callable[[str], object] = str) -> Claim:
    """`locate` may turn the text of a side into a path."""
    if is_sympy(source) and getattr(source, "is_Relational", False):
        return make_claim(source.lhs, source.rel_op, source.rhs, given)
    if isinstance(source, os.PathLike):
        source = decode(read_bytes(source))
    if not isinstance(source, str):
        raise InputError(
            f'a claim is text such as "f >= 0", a SymPy inequality, or three arguments; not {quote(source)}'
        )
    text = strip_comments(source)
    matches = list(_RELATION.finditer(text))
    if len(matches) != 1:
        found = "none" if not matches else f"{len(matches)}"
        raise InputError(f'a claim needs one of >=, >, <= or <, as in "motzkin >= -1/1000", but this has {found}')
    match = matches[0]
    left, right = text[: match.start()], re.sub(".", " ", text[: match.end()]) + text[match.end() :]  # places are kept
    if not left.strip() or not right.strip():
        raise InputError("a claim needs a polynomial on one side and a bound on the other")
    return make_claim(locate(left), list(_REVERSED)[(match.lastindex or 1) - 1], locate(right), given)
