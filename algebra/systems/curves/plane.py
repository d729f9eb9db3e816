"""Polynomials in two variables, and their values on a vertical line."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from algebra.rings.coercion import convert, field_of, join, substitute
from algebra.rings.domain import Element
from algebra.rings.export import export
from algebra.rings.interval import Interval
from algebra.rings.polynomials import PolynomialRing
from algebra.rings.value import raw
from algebra.univariate.elimination import eliminate
from algebra.univariate.roots import PolynomialRoot, real_roots_of


def renamed(source: PolynomialRing, f: Element, name: str, target: PolynomialRing) -> Element:
    """f in the target, with its first variable under another name."""
    return convert(f, PolynomialRing(source.base, [name, *source.variables[1:]]), target)


def transposed(plane: PolynomialRing, f: Element) -> Element:
    return plane.from_terms({monomial[::-1]: c for monomial, c in plane.terms(f)})


def plain(number: Any) -> Any:
    """A root as an int, a Fraction or an AlgebraicNumber."""
    return export(*raw(number))


def restricted(
    ring: PolynomialRing, polys: Sequence[Element], value: Any
) -> tuple[PolynomialRing, list[Element]]:
    """The polynomials with a number for the first variable, over the field that it generates."""
    source, number = raw(value)
    line = PolynomialRing(field_of(join(ring.base, source)), ring.variables[1:])
    images: dict[str, Element] = {ring.variables[0]: convert(number, source, line)}
    return line, [substitute(f, ring, images, line) for f in polys]


def roots_in_first(
    plane: PolynomialRing, f: Element, interval: Interval | None = None
) -> tuple[PolynomialRoot, ...]:
    """The real roots of a non-zero polynomial in the first variable alone."""
    line = PolynomialRing(plane.base, plane.variables[:1])
    return real_roots_of(line, convert(f, plane, line), interval)


def branch_points(plane: PolynomialRing, f: Element) -> Element:
    """For a square-free f: it vanishes wherever the number of roots above a point can change."""
    if plane.degrees(f)[1] < 1:
        return f
    return eliminate(plane, f, plane.derivative(f, 1), plane.variables[1])


def common_factor(plane: PolynomialRing, f: Element, g: Element) -> Element:
    """Over a number field a gcd is slow, and two resultants show that there is none."""
    if not plane.is_native and all(eliminate(plane, f, g, name) for name in plane.variables):
        return plane.one
    return plane.gcd(f, g)
