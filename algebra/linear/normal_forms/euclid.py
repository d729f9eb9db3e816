"""Euclidean arithmetic that the normal forms share, and K[x] on FLINT's dense polynomials."""

from __future__ import annotations

from collections.abc import Iterable

from algebra.rings.domain import Element, EuclideanDomain


class DensePolynomials(EuclideanDomain):
    """ℚ[x] or GF(p)[x]. The constant `one` says which of FLINT's types the elements have."""

    def __init__(self, one: Element, characteristic: int) -> None:
        self._one, self.characteristic = one, characteristic

    def from_int(self, n: int) -> Element:
        return self._one * n

    def is_zero(self, a: Element) -> bool:
        return not a

    def divmod(self, a: Element, b: Element) -> tuple[Element, Element]:
        return divmod(a, b)

    def exact_div(self, a: Element, b: Element) -> Element:
        return a // b

    def size(self, a: Element) -> int:
        return int(a.degree())

    def gcd(self, a: Element, b: Element) -> Element:
        return a.gcd(b)

    def unit_part(self, a: Element) -> Element:
        return self._one * a.leading_coefficient() if a else self._one


def canonical(ring: EuclideanDomain, a: Element) -> Element:
    """The associate of `a` that is non-negative or monic."""
    return ring.exact_div(a, ring.unit_part(a))


def remainder(ring: EuclideanDomain, a: Element, b: Element) -> Element:
    return ring.divmod(a, b)[1]


def divides(ring: EuclideanDomain, b: Element, a: Element) -> bool:
    """Whether the non-zero b divides a."""
    return ring.is_zero(a) or ring.is_zero(remainder(ring, a, b))


def is_unit(ring: EuclideanDomain, a: Element) -> bool:
    return not ring.is_zero(a) and divides(ring, a, ring.one)


def common_divisor(ring: EuclideanDomain, first: Element, others: Iterable[Element]) -> Element:
    """The gcd of `first` and all the others, stopping as soon as it is a unit."""
    divisor = canonical(ring, first)
    for other in others:
        if is_unit(ring, divisor):
            break
        divisor = ring.gcd(divisor, other)
    return divisor


def extended_gcd(ring: EuclideanDomain, a: Element, b: Element) -> tuple[Element, Element, Element]:
    """(g, s, t) with g = s·a + t·b the canonical gcd of a and b, which are not both zero."""
    if isinstance(ring, DensePolynomials):
        return a.xgcd(b)
    previous, current = (a, ring.one, ring.zero), (b, ring.zero, ring.one)
    while not ring.is_zero(current[0]):
        quotient = ring.divmod(previous[0], current[0])[0]
        r, s, t = (x - quotient * y for x, y in zip(previous, current))
        unit = ring.unit_part(r)  # Monic remainders keep the coefficients small.
        previous, current = (
            current,
            (ring.exact_div(r, unit), ring.exact_div(s, unit), ring.exact_div(t, unit)),
        )
    unit = ring.unit_part(previous[0])
    g, s, t = (ring.exact_div(x, unit) for x in previous)
    return g, s, t


def coprime_part(ring: EuclideanDomain, a: Element, b: Element) -> Element:
    """The largest divisor of the non-zero a that has no factor in common with b."""
    shared = ring.gcd(a, b)
    while not is_unit(ring, shared):
        a = ring.exact_div(a, shared)
        shared = ring.gcd(a, shared * shared)
    return a
