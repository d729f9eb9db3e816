"""Ring elements on their way out, each as the simplest kind of value that holds it."""

from __future__ import annotations

from typing import Any

from algebra.rings.algebraic import AlgebraicNumber
from algebra.rings.coercion import convert, is_ground, join
from algebra.rings.domain import Domain, Element
from algebra.rings.fraction_field import FractionField, PiField
from algebra.rings.ground import QQ, ZZ, PrimeField
from algebra.rings.number import TranscendentalNumber, as_fraction
from algebra.rings.number_field import NumberField
from algebra.rings.poly import Poly, RationalFunction
from algebra.rings.polynomials import PolynomialRing
from algebra.rings.value import Residue


def flatten(ring: Domain) -> Domain:
    """The flat ring that holds a tower such as ℚ(a)[x]."""
    polynomials = ring.base if isinstance(ring, FractionField) else ring
    if isinstance(polynomials, PolynomialRing) and not is_ground(polynomials.base):
        return join(ring)
    return ring


def export(ring: Domain, a: Element) -> Any:
    """An element of a user's own domain comes back as it is."""
    if ring is ZZ or ring in (ZZ, QQ):
        return int(a.numerator) if a.denominator == 1 else as_fraction(a)
    if isinstance(ring, PrimeField):
        return Residue._wrap(ring, a)
    if isinstance(ring, NumberField):
        value = ring.as_rational(a)
        return AlgebraicNumber._from_element(a) if value is None else export(QQ, value)
    if isinstance(ring, PiField):
        value = ring.as_constant(a)
        return (
            TranscendentalNumber._wrap(ring, a) if value is None else export(ring.constants, value)
        )
    if isinstance(ring, PolynomialRing) and ring.is_constant(a):
        return export(ring.base, ring.leading_coefficient(a))
    if (flat := flatten(ring)) is not ring:
        return export(flat, convert(a, ring, flat))
    if isinstance(ring, PolynomialRing):
        return Poly._wrap(ring, a)
    if isinstance(ring, FractionField):
        if ring.is_polynomial(a):
            return export(ring.base, a.numerator)
        return RationalFunction._wrap(ring, a)
    return a


def export_all(ring: Domain, elements: Any) -> tuple[Any, ...]:
    return tuple(export(ring, a) for a in elements)
