"""An input, in a form that can be written out for any system."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from flint import fmpq_mpoly, fmpq_mpoly_ctx

# Every entry and equation is a polynomial in these. The last, a, generates the field.
NAMES = ("x", "y", "z", "u", "v", "w", "a")
CONTEXT = fmpq_mpoly_ctx.get(NAMES, "lex")
VARIABLES = dict(zip(NAMES, CONTEXT.gens()))
X, A = VARIABLES["x"], VARIABLES["a"]
ZERO, ONE = CONTEXT.constant(0), CONTEXT.constant(1)

Rows = list[list[fmpq_mpoly]]
# For each question, a flat list of values.
Answers = dict[str, list[Any]]


@dataclass(frozen=True)
class Field:
    """ℚ, GF(characteristic), or ℚ(generator), where `minimal` is None if the generator is pi."""

    characteristic: int = 0
    generator: str | None = None
    minimal: fmpq_mpoly | None = None

    @property
    def is_rational(self) -> bool:
        return not self.characteristic and not self.generator

    @property
    def is_real(self) -> bool:
        return not self.characteristic and "I" not in (self.generator or "")

    @property
    def name(self) -> str:
        if self.characteristic:
            return f"GF({self.characteristic})"
        return f"QQ({self.generator})" if self.generator else "QQ"

    @property
    def hidden_zero(self) -> fmpq_mpoly:
        return self.minimal or CONTEXT.constant(self.characteristic)

    def reduced(self, f: fmpq_mpoly) -> fmpq_mpoly:
        if self.characteristic:
            return CONTEXT.from_dict({e: c.p % self.characteristic for e, c in f.terms()})
        return f % self.minimal if self.minimal else f

    def spelled(self, f: fmpq_mpoly | str) -> str:
        """As a user would type it, with the generator in place of a."""
        return str(f).replace("a", f"({self.generator})")


@dataclass(frozen=True)
class Side:
    """An interval, with ends as text."""

    lower: str = "-oo"
    upper: str = "oo"
    brackets: str = "()"

    def __str__(self) -> str:
        return f"{self.brackets[0]}{self.lower}, {self.upper}{self.brackets[1]}"


@dataclass(frozen=True)
class Case:
    """A matrix, or one row of polynomials. A large case is spared the textbook methods.

    `weight` is a polynomial whose sign or value is taken at each root or solution.
    """

    shape: str
    field: Field
    variables: tuple[str, ...]
    rows: Rows
    is_large: bool = False
    box: tuple[Side, ...] = ()
    weight: fmpq_mpoly | None = None

    @property
    def spelled(self) -> list[list[str]]:
        """Our input, in which terms may still cancel."""
        return [[self.field.spelled(f) for f in row] for row in self.rows]

    @property
    def reduced(self) -> Rows:
        """The peers' input."""
        return [[self.field.reduced(f) for f in row] for row in self.rows]

    def __str__(self) -> str:
        lines = [f"{self.shape} over {self.field.name}, variables {list(self.variables)}"]
        lines.append(str(self.spelled))
        if self.box:
            lines.append(f"box {[str(side) for side in self.box]}")
        if self.weight is not None:
            lines.append(f"weight {self.field.spelled(self.weight)}")
        return "\n".join(lines)
