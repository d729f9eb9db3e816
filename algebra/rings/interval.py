"""Intervals of the real line with exact endpoints."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from algebra.rings.display import Result, to_latex, to_text


@dataclass(frozen=True, repr=False)
class Interval(Result):
    """Each end is an exported real number, or None where the interval is unbounded (and open)."""

    lower: Any = None
    upper: Any = None
    lower_closed: bool = False
    upper_closed: bool = False

    def __contains__(self, value: Any) -> bool:
        above = self.lower is None or (
            value >= self.lower if self.lower_closed else value > self.lower
        )
        return bool(above) and (
            self.upper is None or (value <= self.upper if self.upper_closed else value < self.upper)
        )

    @property
    def _brackets(self) -> tuple[str, str]:
        return "[" if self.lower_closed else "(", "]" if self.upper_closed else ")"

    def __repr__(self) -> str:
        lower = "-oo" if self.lower is None else to_text(self.lower)
        upper = "oo" if self.upper is None else to_text(self.upper)
        return f"{lower}, {upper}".join(self._brackets)

    def _latex_(self) -> str:
        lower = r"-\infty" if self.lower is None else to_latex(self.lower)
        upper = r"\infty" if self.upper is None else to_latex(self.upper)
        return rf"\left{self._brackets[0]}{lower}, {upper}\right{self._brackets[1]}"
