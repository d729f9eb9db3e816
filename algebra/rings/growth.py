"""Upper estimates of how large a product or power will be, made before it is expanded."""

from __future__ import annotations

import math
from typing import NamedTuple

from algebra.rings.domain import Domain, Element
from algebra.rings.fraction_field import FractionField
from algebra.rings.ground import QQ, ZZ
from algebra.rings.limits import check_limit
from algebra.rings.number_field import NumberField
from algebra.rings.polynomials import PolynomialRing

_BYTES_PER_TERM = 16
_HUGE = 1e100


class Size(NamedTuple):
    """`degrees` has one entry for each variable, pi included."""

    terms: float
    bits: float
    degrees: tuple[int, ...] = ()
    total_degree: int = 0
    width: int = 1  # rationals in one coefficient

    @property
    def bytes(self) -> float:
        return self.terms * self.width * (self.bits / 8 + _BYTES_PER_TERM + len(self.degrees))


def size_of(ring: Domain, a: Element) -> Size:
    if ring in (QQ, ZZ):
        return Size(1, (abs(a.numerator) * a.denominator - 1).bit_length() if a else 0)
    if isinstance(ring, NumberField):
        f = a.polynomial
        if f.degree() < 1:
            return size_of(QQ, f[0])
        reduction = ring.modulus.numer().height_bits() / ring.degree + 1
        return Size(
            1, f.numer().height_bits() + f.denom().bit_length() + reduction, width=ring.degree
        )
    if isinstance(ring, FractionField):
        return _largest([size_of(ring.base, a.numerator), size_of(ring.base, a.denominator)])
    if not isinstance(ring, PolynomialRing):
        return Size(1, 0)
    inner = _largest([size_of(ring.base, c) for c in a.coeffs() or [ring.base.zero]])
    degrees = tuple(max(d, 0) for d in ring.degrees(a)) + inner.degrees
    total = max(ring.degree(a), 0) + inner.total_degree
    return Size(max(len(a), 1) * inner.terms, inner.bits, degrees, total, inner.width)


def _largest(sizes: list[Size]) -> Size:
    terms, bits, degrees, totals, widths = zip(*sizes)
    return Size(max(terms), max(bits), tuple(map(max, zip(*degrees))), max(totals), max(widths))


def _binomial(n: float, k: float) -> float:
    """C(n + k, k)."""
    logarithm = math.lgamma(n + k + 1) - math.lgamma(n + 1) - math.lgamma(k + 1)
    return math.exp(min(logarithm, math.log(_HUGE)))


def _bounded(ring: Domain, size: Size) -> Size:
    """No more terms than there are monomials of these degrees."""
    check_limit("exponent", max(size.degrees, default=0), "the degree of this expression")
    box = 1.0
    for degree in size.degrees:
        box = min(box * (degree + 1), _HUGE)
    simplex = _binomial(size.total_degree, sum(map(bool, size.degrees)))
    bits = ring.characteristic.bit_length() or size.bits
    return size._replace(terms=min(size.terms, box, simplex), bits=bits)


def product_size(ring: Domain, a: Size, b: Size) -> Size:
    bits = a.bits + b.bits + math.log2(min(a.terms, b.terms))
    degrees = tuple(map(sum, zip(a.degrees, b.degrees)))
    total, width = a.total_degree + b.total_degree, max(a.width, b.width)
    return _bounded(ring, Size(a.terms * b.terms, bits, degrees, total, width))


def power_size(ring: Domain, a: Size, exponent: int) -> Size:
    check_limit("exponent", exponent, "this exponent")
    bits = exponent * (a.bits + math.log2(a.terms))
    degrees = tuple(exponent * degree for degree in a.degrees)
    terms = _binomial(exponent, a.terms - 1)
    return _bounded(ring, Size(terms, bits, degrees, exponent * a.total_degree, a.width))


def checked_power(ring: Domain, a: Element, exponent: int) -> Element:
    expected = power_size(ring, size_of(ring, a), abs(exponent))
    check_limit("expanded_size", expected.bytes, "this power, once expanded,")
    return ring.power(a, exponent)
