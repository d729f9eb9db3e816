"""Systems of equations, as a list or as one text."""

from __future__ import annotations

from typing import Any

from algebra.convert.matrices import is_sequence
from algebra.convert.ring_names import split_at_commas


def equation_list(equations: Any) -> list[Any]:
    """The separate equations, each still unread."""
    if isinstance(equations, str):
        lines = equations.replace(";", "\n").splitlines()
        return [piece for line in lines for piece in split_at_commas(line) if piece.strip()]
    return list(equations) if is_sequence(equations) else [equations]
