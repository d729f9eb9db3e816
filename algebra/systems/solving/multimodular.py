"""Large systems: guess the representation modulo primes, then prove it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from flint import fmpz_mpoly

from algebra.systems.f4.basis import reaches_bezout
from algebra.systems.f4.exact import follow_hints
from algebra.systems.f4.modular import ModularBasis
from algebra.systems.f4.staircase import is_finite, matrix_basis
from algebra.systems.solving.images import learn_plan
from algebra.systems.solving.lifting import lift
from algebra.systems.solving.multiplicity import has_multiplicity, split_by_multiplicity
from algebra.systems.solving.parametrization import (
    Component,
    Form,
    Parametrization,
    without_solutions,
)

# Among 80 solutions, double points of degree 8 were proved 7 times faster locally than by traces,
# and of degree 12 only 1.5 times.
_LOCAL_DEGREE = 12


def parametrize_by_primes(
    polys: Sequence[fmpz_mpoly], modular: ModularBasis, primes: Iterator[int], proof: bool
) -> Parametrization | None:
    """The solutions, or None to leave them to exact arithmetic, as after an unlucky first prime.

    With D standard monomials modulo that prime, the proof shows that there are at least D
    solutions counted with multiplicity, the ones returned, and that there are at most D.
    """
    variables, leads = modular.packing.variables, modular.queue.active_exponents()
    if not is_finite(leads, variables):
        return None
    monomials = matrix_basis(leads, variables)
    if not monomials:
        if proof:
            confirmed = _has_no_more_solutions(polys, modular)
        else:
            confirmed = modular.trace.replay(next(primes)) is not None
        return without_solutions(variables) if confirmed else None
    if (plan := learn_plan(modular, monomials)) is None:
        return None
    check = next(primes)
    points = lift(plan, modular.prime, plan.image(modular.pool, modular.prime), primes)
    if points is None or not points.annihilates_modulo(polys, check):
        return None
    components: list[Component] | None = [points]
    if points.polynomial.degree() < len(monomials):
        chi = plan.characteristic_polynomial(modular.pool, modular.prime)
        components = split_by_multiplicity(points, chi)
    if components is None or sum(c.weight for c in components) != len(monomials):
        return None
    multiple = [c for c in components if c.multiplicity > 1]
    if proof and not (
        all(c.polynomial.degree() <= _LOCAL_DEGREE for c in multiple)
        and _are_distinct(points, plan.form)
        and points.annihilates(polys)
        and all(has_multiplicity(polys, c) for c in multiple)
        and _has_no_more_solutions(polys, modular)
    ):
        return None
    return Parametrization(plan.form, tuple(components))


def _are_distinct(points: Component, form: Form) -> bool:
    """Whether the roots t are simple, and each gives a point at which the form equals t."""
    w, denominator = points.polynomial, points.denominator
    value = sum(c * numerator for c, numerator in zip(form, points.numerators))
    return bool(
        w.gcd(w.derivative()).degree() == w.gcd(denominator).degree() == 0
        and (value - denominator.left_shift(1)) % w == 0
    )


def _has_no_more_solutions(polys: Sequence[fmpz_mpoly], modular: ModularBasis) -> bool:
    """Whether the quotient over ℚ is proved to be no larger than the one modulo the prime."""
    return (
        reaches_bezout(polys, modular)
        or (len(polys) > modular.packing.variables and _avoids_infinity(polys, modular.prime))
        or follow_hints(polys, modular.hints, modular.queue.active) is not None
    )


def _avoids_infinity(polys: Sequence[fmpz_mpoly], prime: int) -> bool:
    """Whether the top-degree forms have no common zero but 0 modulo the prime.

    Then the quotient is a finite module over the integers localised at the prime, and by
    Nakayama's lemma its rank is at most its dimension modulo the prime.
    """
    context = polys[0].context()
    forms = [
        context.from_dict({m: c for m, c in f.terms() if sum(m) == f.total_degree()}) for f in polys
    ]
    leads = ModularBasis(forms, prime, compiled=True).queue.active_exponents()
    return is_finite(leads, context.nvars())
