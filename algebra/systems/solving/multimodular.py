"""Large systems: guess the representation modulo primes, then prove it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from flint import fmpz_mpoly

from algebra.systems.f4.basis import reaches_bezout
from algebra.systems.f4.exact import follow_hints
from algebra.systems.f4.modular import ModularBasis
from algebra.systems.f4.staircase import is_finite, standard_monomials
from algebra.systems.solving.images import learn_plan
from algebra.systems.solving.lifting import lift
from algebra.systems.solving.parametrization import Component, Form, Parametrization


def parametrize_by_primes(
    polys: Sequence[fmpz_mpoly], modular: ModularBasis, primes: Iterator[int], proof: bool
) -> Parametrization | None:
    """The solutions if they are finitely many and simple, and the first prime was lucky, or None.

    With D standard monomials modulo the prime, the proof shows that there are at least D distinct
    solutions, and at most D counted with multiplicity.
    """
    variables, leads = modular.packing.variables, modular.queue.active_exponents()
    if not is_finite(leads, variables):
        return None
    monomials = standard_monomials(leads, variables)
    if not monomials:
        if proof or modular.trace.replay(next(primes)) is None:
            return None
        return Parametrization((0,) * (variables - 1) + (1,), (), proved=False)
    if (learned := learn_plan(modular, monomials)) is None:
        return None
    plan, first = learned
    check = next(primes)
    component = lift(plan, modular.prime, first, primes)
    if component is None or not component.annihilates_modulo(polys, check):
        return None
    if proof and not (
        _has_distinct_points(component, plan.form, len(monomials))
        and component.annihilates(polys)
        and _has_no_more_solutions(polys, modular)
    ):
        return None
    return Parametrization(plan.form, (component,), proved=proof)


def _has_distinct_points(component: Component, form: Form, count: int) -> bool:
    """Whether there are `count` roots t, each giving a point at which the form equals t."""
    w, denominator = component.polynomial, component.denominator
    value = sum(c * numerator for c, numerator in zip(form, component.numerators))
    return bool(
        w.degree() == count
        and w.gcd(w.derivative()).degree() == w.gcd(denominator).degree() == 0
        and (value - denominator.left_shift(1)) % w == 0
    )


def _has_no_more_solutions(polys: Sequence[fmpz_mpoly], modular: ModularBasis) -> bool:
    """Whether the standard monomials of the modular basis are proved to span the quotient over ℚ."""
    return (
        reaches_bezout(polys, modular)
        or follow_hints(polys, modular.hints, modular.queue.active) is not None
    )
