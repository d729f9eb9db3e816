"""Splitting an expression into tokens, in the spellings people type and paste."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from enum import Enum, auto
from typing import Any, NamedTuple

from flint import fmpq, fmpz

from algebra.convert.program import parse_error, pointing_at
from algebra.errors import LimitError
from algebra.rings.latex import GREEK_NAMES
from algebra.rings.limits import check_limit


class Kind(Enum):
    NUMBER = auto()
    NAME = auto()
    COMMAND = auto()  # \frac or \sqrt, whose arguments follow as groups
    OPERATOR = auto()
    SUPERSCRIPT = auto()
    OPEN = auto()
    CLOSE = auto()
    COMMA = auto()
    END = auto()


class Token(NamedTuple):
    kind: Kind
    value: Any
    position: int
    after_space: bool


_SUPERSCRIPTS, _SUBSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹", "₀₁₂₃₄₅₆₇₈₉"
_PLAIN_DIGITS = str.maketrans(_SUPERSCRIPTS + _SUBSCRIPTS + "⁻⁺−–", "0123456789" * 2 + "-+--")
_VULGAR = "¼-¾⅐-⅞"
# \w counts superscripts and vulgar fractions as letters, and π and ˆ must end a name.
_NOT_LETTER = f"{_SUPERSCRIPTS}{_SUBSCRIPTS}{_VULGAR}πˆ"
_LETTER = rf"[^\W\d_{_NOT_LETTER}]"

_OPERATORS = {
    **{symbol: symbol for symbol in "+-*/^=√"},
    **dict.fromkeys("−–—‐‑﹣－", "-"),
    **dict.fromkeys(("·", "⋅", "×", "∗", "∙", "•", "\u2062", r"\cdot", r"\times", r"\ast"), "*"),
    **dict.fromkeys(("÷", "∕", "⁄", r"\div"), "/"),
    **dict.fromkeys(("**", "ˆ", "∧"), "^"),
    "==": "=",
    "＋": "+",
}
_SIZES = r"left|right|[bB]igg?[lr]?|q?quad|displaystyle"
_SUBSCRIPT = rf"_\{{\s*(?P<braced>\w+(?:,\s*\w+)*)\s*\}}|(?P<lowered>[{_SUBSCRIPTS}]+)"
# Maple's x[1] is a name, but Mathematica's Sqrt[2] is a call.
_SUBSCRIPT += r"|(?<![A-Za-z]{2})\[(?P<indexed>[0-9]+(?:,\s*[0-9]+)*)\]"
_TOKEN = re.compile(
    rf"""(?P<space>(?:[\s\u200b\u2060\ufeff~]|\\[,;:!\s]|\\(?:{_SIZES})(?![a-zA-Z]))*+)(?:
      (?P<number>(?P<digits>[0-9]+\.?[0-9]*|\.[0-9]+)(?:(?:[eE]|\*\^)(?P<power>[-+−–]?[0-9]+))?)
    | (?P<name>(?:
          \\(?:mathrm|operatorname|mathit|text)\{{(?P<wrapped>{_LETTER}\w*)\}}
        | \\\[(?P<spelled>[A-Za-z]+)\]
        | (?P<plain>π|{_LETTER}(?:(?!_\{{)[^\W{_NOT_LETTER}])*+)
        | \\(?P<greek>{"|".join(sorted(GREEK_NAMES))})(?![a-zA-Z])(?P<suffix>_[^\W_])?
      )(?:{_SUBSCRIPT})?)
    | (?P<operator>{"|".join(map(re.escape, sorted(_OPERATORS, key=len, reverse=True)))})
    | (?P<open>[(\[{{]|\\\{{) | (?P<close>[)\]}}]|\\\}}) | (?P<comma>,)
    | (?P<superscript>[⁻⁺]?[{_SUPERSCRIPTS}]+)
    | (?P<vulgar>[{_VULGAR}])
    | \\[dt]?frac\s*(?P<short_fraction>[0-9]\s*[0-9])
    | \\(?P<command>[a-zA-Z]+)
    | (?P<end>\Z)
    | (?P<stray>.)
    )""",
    re.VERBOSE | re.DOTALL,
)
_COMMANDS = {"frac": "frac", "dfrac": "frac", "tfrac": "frac", "sqrt": "sqrt"}
_SIMPLE_KINDS = {"open": Kind.OPEN, "close": Kind.CLOSE, "comma": Kind.COMMA, "end": Kind.END}
_HINTS = {
    "!": "factorials are not read; write the number",
    "|": "absolute values are not polynomials",
    "%": "write a percentage as a decimal",
    **dict.fromkeys("<>≤≥≠", "an inequality cannot stand here"),
}


def decimal_value(digits: str, power: int = 0) -> fmpq:
    """The exact value of unsigned digits, with or without a point, times 10^power."""
    whole, _, fraction = digits.partition(".")
    if not fraction and not power:
        return fmpq(fmpz(whole))
    check_limit("exponent", abs(power), "this power of ten")
    return fmpz(whole + fraction) * fmpq(10) ** (power - len(fraction))


def _name(match: re.Match[str]) -> str:
    name = match["plain"] or match["wrapped"] or match["greek"] or match["spelled"].lower()
    name += match["suffix"] or ""
    if subscript := match["braced"] or match["lowered"] or match["indexed"]:
        name += "_" + re.sub(r",\s*", "_", subscript.translate(_PLAIN_DIGITS))
    # A PDF gives mathematical italics and ligatures for plain letters.
    return name if name.isascii() else unicodedata.normalize("NFKC", name)


def tokenize(text: str) -> Iterator[Token]:
    """The tokens, ending with one of kind END."""
    for match in _TOKEN.finditer(text):
        group, position = match.lastgroup, match.end("space")
        assert group is not None
        spelling, after_space = match[group], position > match.start()
        value: Any
        if group == "operator":
            kind, value = Kind.OPERATOR, _OPERATORS[spelling]
        elif group == "number":
            power = int(fmpz((match["power"] or "0").translate(_PLAIN_DIGITS).lstrip("+")))
            try:
                kind, value = Kind.NUMBER, decimal_value(match["digits"], power)
            except LimitError as error:
                raise LimitError(f"{error}\n{pointing_at(text, position)}") from None
        elif group == "name":
            kind, value = Kind.NAME, _name(match)
        elif group in _SIMPLE_KINDS:
            kind, value = _SIMPLE_KINDS[group], spelling[-1:]
        elif group == "superscript":
            power = fmpz(spelling.translate(_PLAIN_DIGITS).lstrip("+"))
            kind, value = Kind.SUPERSCRIPT, fmpq(power)
        elif group == "vulgar":
            kind, value = (
                Kind.NUMBER,
                fmpq(unicodedata.normalize("NFKC", spelling).replace("⁄", "/")),
            )
        elif group == "short_fraction" and spelling[-1] != "0":
            kind, value = Kind.NUMBER, fmpq(int(spelling[0]), int(spelling[-1]))
        elif group == "command" and spelling in _COMMANDS:
            kind, value = Kind.COMMAND, _COMMANDS[spelling]
        else:
            raise parse_error(_complaint(group, spelling), text, position)
        yield Token(kind, value, position, after_space)
        if kind is Kind.END:
            return


def _complaint(group: str, spelling: str) -> str:
    if group == "command":
        return f"the LaTeX command \\{spelling[:40]} is not one that can be read"
    if group == "short_fraction":
        return "division by zero"
    return _HINTS.get(spelling, f"unexpected character {spelling!r}")
