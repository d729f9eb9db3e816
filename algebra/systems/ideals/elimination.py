"""Elimination in any dimension, by giving the unwanted variables a large weight."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from operator import floordiv, mul

from algebra.rings.domain import Element
from algebra.rings.polynomials import PolynomialRing


def eliminate_by_weights(
    ring: PolynomialRing,
    polys: Sequence[Element],
    removed: Sequence[int],
    grevlex_basis: Callable[[PolynomialRing, Sequence[Element]], list[Element]],
) -> list[Element]:
    """The reduced grevlex basis of the members that are free of the variables with these indices.

    Putting x^w for each such x makes grevlex a weighted order. If every basis element whose leading
    monomial is free of them is wholly so, these elements divide every member that is. That holds
    once w is large enough.
    """

    def rescaled(f: Element, operation: Callable[[int, int], int], weights: list[int]) -> Element:
        return ring.from_terms({tuple(map(operation, m, weights)): c for m, c in ring.terms(f)})

    weight = 2
    while True:
        weights = [weight if i in removed else 1 for i in range(len(ring.variables))]
        basis = grevlex_basis(ring, [rescaled(f, mul, weights) for f in polys])
        free = [g for g in basis if not any(ring.leading_monomial(g)[i] for i in removed)]
        if not any(ring.degrees(g)[i] for g in free for i in removed):
            return free
        polys, weight = [rescaled(g, floordiv, weights) for g in basis], 2 * weight
