"""Euclid's algorithm, in any Euclidean domain."""

from __future__ import annotations

from dataclasses import dataclass

from algebra.rings.domain import Element, EuclideanDomain, Recorder


@dataclass(frozen=True)
class Division:
    """dividend = quotient·divisor + remainder."""

    dividend: Element
    divisor: Element
    quotient: Element
    remainder: Element


def divide(
    ring: EuclideanDomain, a: Element, b: Element, record: Recorder | None = None
) -> tuple[Element, Element]:
    quotient, remainder = ring.divmod(a, b)
    if record:
        record(Division(a, b, quotient, remainder))
    return quotient, remainder


def euclid(
    ring: EuclideanDomain, a: Element, b: Element, record: Recorder | None = None
) -> Element:
    """The last non-zero remainder, made canonical (monic, or positive)."""
    while not ring.is_zero(b):
        a, b = b, divide(ring, a, b, record)[1]
    return ring.exact_div(a, ring.unit_part(a))


def extended_euclid(
    ring: EuclideanDomain, a: Element, b: Element, record: Recorder | None = None
) -> tuple[Element, Element, Element]:
    """(d, s, t) with s·a + t·b = d, the canonical greatest common divisor."""
    s, t, next_s, next_t = ring.one, ring.zero, ring.zero, ring.one
    while not ring.is_zero(b):
        quotient, remainder = divide(ring, a, b, record)
        a, b = b, remainder
        s, next_s = next_s, s - quotient * next_s
        t, next_t = next_t, t - quotient * next_t
    unit = ring.unit_part(a)
    return ring.exact_div(a, unit), ring.exact_div(s, unit), ring.exact_div(t, unit)
