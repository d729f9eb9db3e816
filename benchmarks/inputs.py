"""Seeded inputs shared by the suites, as text that every system reads."""

from __future__ import annotations

import itertools
import random
from collections.abc import Sequence


def dense_polynomial(rng: random.Random, variables: Sequence[str], degree: int, bits: int) -> str:
    """Every monomial up to the total degree, each with a non-zero signed `bits`-bit coefficient."""
    text = ""
    for exponents in itertools.product(range(degree + 1), repeat=len(variables)):
        if sum(exponents) <= degree:
            coefficient = rng.randint(1, 2 ** (bits - 1)) * rng.choice((1, -1))
            powers = [f"{name}^{e}" for name, e in zip(variables, exponents) if e]
            text += "*".join([f"{coefficient:+}", *powers])
    return text.removeprefix("+")


def dense_matrix(
    rng: random.Random, size: int, variables: Sequence[str], degree: int, bits: int
) -> list[list[str]]:
    """A square matrix of dense polynomials; of integers when there are no variables."""
    return [
        [dense_polynomial(rng, variables, degree, bits) for _ in range(size)] for _ in range(size)
    ]
