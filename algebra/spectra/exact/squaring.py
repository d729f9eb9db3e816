"""Integer powers, negative ones too, of a matrix and of an eigenvalue."""

from __future__ import annotations

import operator

from algebra.linear.reduction import invert
from algebra.rings.domain import Domain, Element, Rows
from algebra.rings.squaring import by_squaring, bytes_of, power_of_rows
from algebra.spectra.exact.stems import Stem


def integer_power(ring: Domain, rows: Rows, exponent: int) -> tuple[Domain, Rows]:
    """A^exponent and its ring, which for a negative exponent is the field of fractions."""
    if exponent < 0 and rows:
        ring, rows = invert(ring, rows)
    return ring, power_of_rows(ring, rows, abs(exponent))


def element_power(stem: Stem, exponent: int) -> Element:
    """λ^exponent."""
    if not exponent:
        return stem.field.one
    root = stem.root if exponent > 0 else stem.field.one / stem.root
    return by_squaring(
        root, abs(exponent), operator.mul, lambda a: bytes_of(stem.base, stem.coordinates(a))
    )
