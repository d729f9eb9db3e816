"""Exact questions about a polynomial's value, which have one answer for all conjugate solutions."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from flint import fmpq, fmpq_mpoly, fmpq_poly, fmpz_mpoly, fmpz_poly, nmod_poly

from algebra.modular.primes import primes_below
from algebra.rings.locators import primitive, squarefree_part
from algebra.systems.f4.exact import integer_context, to_integers
from algebra.systems.solving.parametrization import Component, Substitution
from algebra.systems.solving.routes import parametrize
from algebra.univariate.modular_resultant import integer_resultant

System = tuple[fmpz_mpoly, ...]

# A resultant takes a second at about this degree³ times bits, and solving anew a fraction of one.
_RESULTANT_WORK = 50_000_000


@dataclass
class Conjugates:
    """The points of a component above one irreducible factor of its polynomial."""

    polynomial: fmpz_poly
    component: Component
    system: System

    def __post_init__(self) -> None:
        self._rational_values: dict[str, fmpq | None] = {}
        self._minimal_polynomials: dict[str, fmpz_poly] = {}

    def rational_value(self, poly: fmpq_mpoly) -> fmpq | None:
        """The value if it is rational: its numerator and denominator are then proportional."""
        key = str(poly)
        if key not in self._rational_values:
            possible = self._is_rational_modulo_prime(poly)
            self._rational_values[key] = self._ratio(poly) if possible else None
        return self._rational_values[key]

    def minimal_polynomial(self, poly: fmpq_mpoly) -> fmpz_poly:
        """A squarefree multiple of the minimal polynomial of the value."""
        key = str(poly)
        if key not in self._minimal_polynomials:
            self._minimal_polynomials[key] = self._eliminant(poly)
        return self._minimal_polynomials[key]

    @cached_property
    def _fractions(self) -> list[fmpz_poly]:
        """The denominator and the numerators, reduced where that makes them shorter."""
        polys = [self.component.denominator, *self.component.numerators]
        if 4 * self.polynomial.degree() > self.component.denominator.degree():
            return polys
        return without_denominators([fmpq_poly(f) % self.polynomial for f in polys])

    def _ratio(self, poly: fmpq_mpoly) -> fmpq | None:
        top, bottom = (fmpq_poly(f) % self.polynomial for f in _substitute(poly, self._fractions))
        ratio = top[bottom.degree()] / bottom.leading_coefficient()
        return ratio if top == bottom * ratio else None

    def _is_rational_modulo_prime(self, poly: fmpq_mpoly) -> bool:
        prime = next(p for p in primes_below() if self.polynomial.leading_coefficient() % p)
        modulus = nmod_poly(self.polynomial, prime)
        polys = (self.component.denominator, *self.component.numerators)
        fractions = [nmod_poly(f, prime) % modulus for f in polys]
        top, bottom = (f % modulus for f in _substitute(poly, fractions))
        return bool(top * bottom.leading_coefficient() == bottom * top.leading_coefficient())

    def _eliminant(self, poly: fmpq_mpoly) -> fmpz_poly:
        if (rational := self.rational_value(poly)) is not None:
            return fmpz_poly([-rational.p, rational.q])
        top, bottom = _substitute(poly, self._fractions)
        if (top - bottom.left_shift(1)) % self.polynomial == 0:
            return primitive(self.polynomial)
        bits = self.polynomial.height_bits() * bottom.degree() // self.polynomial.degree()
        work = self.polynomial.degree() ** 3 * (bits + top.height_bits())
        if work > _RESULTANT_WORK and (eliminant := self._solve_for(poly)) is not None:
            return eliminant
        context = integer_context(2)
        modulus, numerator, denominator = (
            context.from_dict({(k, 0): c for k, c in enumerate(f.coeffs())})
            for f in (self.polynomial, top, bottom)
        )
        norm = integer_resultant(modulus, denominator * context.gen(1) - numerator, 0)
        return squarefree_part(fmpz_poly([norm[0, k] for k in range(norm.degrees()[1] + 1)]))

    def _solve_for(self, poly: fmpq_mpoly) -> fmpz_poly | None:
        """Solve again with the value as a last unknown: if it separates, its polynomial is t's."""
        variables = len(self.component.numerators)
        context = integer_context(variables + 1)
        rational = poly.context().append_gens("value")
        definition = to_integers(poly.project_to_context(rational) - rational.gen(variables))
        system = [*(f.project_to_context(context) for f in self.system), definition]
        found = parametrize(system, variables + 1)
        if any(found.form[:-1]):
            return None
        return math.prod((c.polynomial for c in found.components), start=fmpz_poly([1]))


def _substitute(poly: fmpq_mpoly, fractions: list[Any]) -> tuple[Any, Any]:
    """The numerator and denominator of the value, as polynomials in t with integer coefficients."""
    denominator, *numerators = fractions
    scale = math.lcm(*(int(c.q) for c in poly.coeffs()))
    terms = {monomial: (c * scale).p for monomial, c in poly.terms()}
    top = Substitution(numerators, denominator).numerator(terms)
    return top, denominator ** max(int(poly.total_degree()), 0) * scale


def without_denominators(polys: list[fmpq_poly]) -> list[fmpz_poly]:
    scale = math.lcm(*(int(f.denom()) for f in polys))
    integral = [(f * scale).numer() for f in polys]
    content = math.gcd(*(int(f.content()) for f in integral))
    return [f // content for f in integral]
