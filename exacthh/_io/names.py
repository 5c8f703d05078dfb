"""Which variables a formula has, in what order, and whether `xy` is one name or a product."""

import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import pairwise

from .._base import limits
from .._base.errors import InputError, quote
from .catalogue import nearest_name
from .tokens import GREEK, NAME, Token, error_at, index_of

NUMBERED = re.compile("x[1-9][0-9]*")
_EXPONENT = re.compile(r"[dDf][-+]?[0-9]|p[0-9]")
_CLEAR_EXPONENT = re.compile(r"[dDf](?:[0-9]|[-+][0-9]{2})")  # after a point, whatever the other variables are
_FUNCTIONS = "sin cos tan sinh cosh tanh exp log ln abs max min floor ceil sign atan asin acos sum"
_REFUSED = {
    **dict.fromkeys(_FUNCTIONS.split(), "is a function, so this is not a polynomial"),
    **dict.fromkeys(["sqrt", "cbrt", "root"], "is not allowed: coefficients must be rational, and exponents whole"),
    **dict.fromkeys(["pi", "π", "E"], "is irrational, and coefficients must be rational"),
    **dict.fromkeys(["I", "im"], "is complex, and coefficients must be rational"),
    **dict.fromkeys(["nan", "inf", "infinity", "oo", "zoo"], "is NaN or infinite, and coefficients must be rational"),
}


def natural_order(names: Iterable[str]) -> tuple[str, ...]:
    """x2 before x10."""

    def key(name: str) -> list[tuple[int, str]]:
        parts = re.split("([0-9]+)", name)
        return [(len(p.lstrip("0")), p.lstrip("0")) if k % 2 else (0, p) for k, p in enumerate(parts)]

    return tuple(sorted(sorted(set(names)), key=key))


def canonical(name: str) -> str:
    match = NAME.fullmatch(name)
    return match["letters"].lstrip("\\") + index_of(match) if match else name


def listed_variables(variables: object) -> tuple[str, ...]:
    """From "x,y,z", or from a sequence of names or SymPy symbols."""
    if isinstance(variables, str):
        names = re.findall(r"(?:[^\s,(\[{]|[(\[{][0-9, ]*[)\]}])+", variables)
        names = [name if name.isidentifier() else canonical(name) for name in names]
        if odd := [name for name in names if not name.isidentifier()]:
            raise InputError(f"{quote(odd[0])} is not a name for a variable")
    elif isinstance(variables, Iterable) and not isinstance(variables, set | frozenset):
        names = [x if isinstance(x, str) else getattr(x, "name", "") for x in variables]
    else:
        raise InputError(f"variables must be an ordered list of names, not {quote(variables)}")
    if not names or not all(name and isinstance(name, str) for name in names):
        raise InputError("variables must be one or more names")
    limits.require(len(names), limits.VARIABLES, "the number of variables")
    if len(set(names)) < len(names):
        raise InputError(f"the variable {quote(next(x for x in names if names.count(x) > 1))} is listed twice")
    return tuple(names)


def choose_variables(used: Iterable[str], listed: Sequence[str] | None) -> tuple[str, ...]:
    """A constant gets the one variable x, so that it has a sphere to live on."""
    names = natural_order(used)
    if listed is None:
        limits.require(len(names), limits.VARIABLES, "the number of variables")
        return names or ("x",)
    if missing := [name for name in names if name not in listed]:
        raise InputError(f"{quote(missing[0])} is not among the variables {quote(', '.join(listed), 80)}")
    return tuple(listed)


class Resolver:
    """Turns each name token into one or more "variable" tokens."""

    def __init__(self, text: str, tokens: list[Token], listed: Sequence[str] | None) -> None:
        self.text, self.tokens = text, tokens
        self.listed = None if listed is None else {canonical(x): x for x in listed} | {x: x for x in listed}
        self.spellings = {t.text: NAME.fullmatch(t.text) for t in tokens if t.kind == "name"}
        self.alone = {m["letters"] for m in self.spellings.values() if m and len(m["letters"]) == 1}
        self.typeset = re.search(r"[$\\]", text) is not None or any(t.kind == "superscript" for t in tokens)
        # Singular writes x2+3xy for x^2+3*x*y. These are the letters that such a formula has with no digit.
        bare = not any(t.kind in ("*", "**", "^", "superscript") for t in tokens)
        self.short = {letter for word in self.spellings if bare and word.isalpha() for letter in word}
        touching = any(a.kind in ("number", "name") and b.kind == "name" for a, b in pairwise(tokens))
        self.juxtaposes = touching or not any(t.kind in ("*", "**") for t in tokens)

    @cached_property
    def plain(self) -> set[str]:
        """The letters that appear somewhere other than as in 1d-3."""
        return {
            b.text[0]
            for a, b in pairwise([self.tokens[-1], *self.tokens])
            if b.kind == "name" and not (a.kind == "number" and _EXPONENT.match(self.text, b.place))
        }

    def _split_listed(self, letters: str, index: str, listed: dict[str, str]) -> list[str]:
        """The only way to write the word as a product of listed names."""
        word = letters + index
        if word in listed:
            return [listed[word]]
        ways: list[list[list[str]]] = [[[]]]  # at most two ways for each prefix
        for stop in range(1, len(word) + 1):
            starts = [stop - len(name) for name in listed if word.endswith(name, 0, stop)]
            ways.append([[*way, listed[word[k:stop]]] for k in starts if k < len(letters) for way in ways[k]][:2])
        if len(ways[-1]) > 1:
            raise InputError(f"{quote(word)} is ambiguous: {' or '.join('*'.join(way) for way in ways[-1])}")
        if not ways[-1]:
            self._refuse(letters, index)
            raise InputError(
                f"{quote(word)} is not among the variables {quote(', '.join(dict.fromkeys(listed.values())), 80)}"
            )
        return ways[-1][0]

    def _refuse(self, letters: str, index: str) -> None:
        reason = _REFUSED.get(letters if len(letters) == 1 else letters.lower())
        if reason and not (index and len(letters) == 1):
            raise InputError(
                f"{letters} {reason}" + (" (list it in --variables if it is one)" if len(letters) < 3 else "")
            )

    def _split(self, match: re.Match[str]) -> list[str]:
        letters, index = match["letters"].lstrip("\\"), index_of(match)
        limits.require(len(letters), limits.DEGREE, "the length of a name")
        if self.listed is not None:
            return self._split_listed(letters, index, self.listed)
        self._refuse(letters, index)
        if (match["index"] or "").startswith("(") and letters in self.spellings:
            raise InputError(
                f"{match[0]} is ambiguous, as {letters} is also a variable: write {letters}{index} or use *"
            )
        if 5 < len(letters) < 20 and not index and (close := nearest_name(letters, 0.8)):
            raise InputError(f"did you mean the named form {close}? If {letters} is a variable, list it in --variables")
        if letters in self.short and re.fullmatch("[2-9]", match["index"] or ""):
            raise InputError(f"{match[0]} is ambiguous: a variable, or {letters}^{index}? Write ^ or give --variables")
        product = [*letters[:-1], letters[-1] + index]
        if len(letters) == 1 or match["suffix"] or match["letters"].startswith("\\"):
            return [letters + index]
        if letters in GREEK and not (self.alone.issuperset(letters) and self.juxtaposes):
            return [letters + index]
        distinct = len(set(letters)) == len(letters)
        related = self.alone.intersection(letters) and max(map(ord, letters)) - min(map(ord, letters)) <= 4
        if letters not in GREEK and (self.typeset or (self.juxtaposes and (self.alone.issuperset(letters) or related))):
            return product
        if not distinct and not self.alone.intersection(letters) and len(set(letters)) > 1:
            return [letters + index]
        raise InputError(
            f"{quote(letters + index)} is ambiguous: one variable, or the product {quote('*'.join(product))}? "
            "Write the * or list the variables with --variables"
        )

    def _check_number(self, token: Token, following: Token, names: set[str]) -> None:
        """2e1 is 20, unless e1 is a variable too. 2j, 1D-3, 1f0 and .5p53 are numbers in other languages."""
        if exponent := re.search(r"([eE])([0-9]*)", token.text):
            pattern = exponent[1] + ("[0-9]+" if exponent[2] else "")
            if any(re.fullmatch(pattern, name) for name in names):
                raise error_at(
                    self.text, token.place, f"{token.text} is ambiguous: a power of ten, or a product? Use *"
                )
        if self.listed is None and following.place == token.place + len(token.text):
            if following.text in ("j", "J", "i") and not names.intersection("hkHK"):
                raise error_at(
                    self.text, token.place, "this looks complex: coefficients must be rational (write * for a product)"
                )
            if _EXPONENT.match(self.text, following.place) and ("." in token.text or following.text[0] != "p"):
                letter = following.text[0]
                likely = letter in self.plain or names.intersection(chr(ord(letter) + k) for k in (-1, 1))
                if not likely or ("." in token.text and _CLEAR_EXPONENT.match(self.text, following.place)):
                    message = "this is ambiguous: write e for a power of ten, or * for a product"
                    raise error_at(self.text, token.place, message)

    def resolve(self) -> list[Token]:
        meanings: dict[str, list[str]] = {}
        resolved, names = [], set[str]()
        for token in self.tokens:
            if token.kind not in ("name", "symbol", "whole"):
                resolved.append(token)
                continue
            if token.text not in meanings:
                match = self.spellings.get(token.text)
                try:
                    literal = token.text[8:-2] if token.kind == "symbol" else token.text
                    meanings[token.text] = self._split(match) if match else [literal]
                except InputError as error:
                    raise error_at(self.text, token.place, str(error), type(error)) from None
                names.update(meanings[token.text])
                limits.require(len(names), limits.VARIABLES, "the number of variables")
            resolved += [Token("variable", name, token.place) for name in meanings[token.text]]
        names.update(self.listed or ())
        for token, following in pairwise(self.tokens):
            if token.kind == "number" and (following.kind == "name" or not token.text.isdigit()):
                self._check_number(token, following, names)
        return resolved
