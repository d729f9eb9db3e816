"""The representation of a radical ideal modulo a prime, from the powers of a linear form."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from flint import fmpz_mod_poly_ctx, nmod_poly

from algebra.systems.f4 import compiled
from algebra.systems.f4.kernels import Array
from algebra.systems.f4.matrix import Shape
from algebra.systems.f4.modular import ModularBasis, Trace
from algebra.systems.f4.monomials import Exponents
from algebra.systems.solving.parametrization import Form, candidate_forms


@dataclass(frozen=True)
class Plan:
    """All that a further prime needs: the trace of F4, a form t, and one more matrix.

    Its rows are t times each standard monomial, and then 1 and the variables.
    """

    trace: Trace
    form: Form
    shape: Shape


def learn_plan(basis: ModularBasis, monomials: Sequence[Exponents]) -> tuple[Plan, Array] | None:
    """A plan whose form separates, and its first image. None if the ideal is not radical there."""
    forms = candidate_forms(basis.packing.variables)
    plan = _plan(basis, monomials, next(forms))
    while True:
        sequences = _sequences(plan, basis.pool, basis.prime)
        minimal = _minimal_polynomial(sequences, basis.prime)
        if minimal.gcd(minimal.derivative()).degree() > 0:
            return None
        if (first := _image(sequences, minimal)) is not None:
            return plan, first
        # The later forms hold every variable, and so share a shape.
        form = next(forms)
        plan = replace(plan, form=form) if all(plan.form) else _plan(basis, monomials, form)


def image(plan: Plan, prime: int) -> tuple[int, Array | None]:
    """The prime, and the coefficients of w and each vᵢ, where xᵢ = vᵢ(t)/w′(t) and w(t) = 0.

    The leading 1 of w is left out. There are no coefficients if the prime departs from the plan.
    """
    pool = plan.trace.replay(prime)
    if pool is None:
        return prime, None
    sequences = _sequences(plan, pool, prime)
    return prime, _image(sequences, _minimal_polynomial(sequences, prime))


def _plan(basis: ModularBasis, monomials: Sequence[Exponents], form: Form) -> Plan:
    generators = basis.packing.generators
    standard = [basis.packing.pack(monomial) for monomial in monomials]
    t, one = len(basis.supports), len(basis.supports) + 1
    rows = [(m, t) for m in standard] + [(m, one) for m in (0, *generators)]
    support = [x for x, c in zip(generators, form) if c]
    shape, _ = basis.shape(rows, [support, [0]], standard)
    # Columns descend, and the square part of the matrix needs its rows in the same order.
    size = len(standard)
    return Plan(basis.trace, form, shape.with_rows([*range(size)[::-1], *range(size, len(rows))]))


def _sequences(plan: Plan, pool: Array, prime: int) -> Array:
    """Row 0 is ℓ(tᵏ) and row i + 1 is ℓ(xᵢ·tᵏ), for a random linear form ℓ on the quotient."""
    extra = np.array([c % prime for c in plan.form if c] + [1], np.uint32)
    matrix = plan.shape.remainders(prime, np.concatenate([pool, extra]))
    size = plan.shape.free
    start = np.random.RandomState(prime ^ hash(plan.form) % 2**32).randint(prime, size=size)
    out = np.empty((2 * size, len(matrix) - size), np.uint32)
    compiled.project_powers(prime, matrix, start.astype(np.uint32), out)
    return out.T


def _minimal_polynomial(sequences: Array, prime: int) -> nmod_poly:
    minimal = fmpz_mod_poly_ctx(prime).minpoly(sequences[0].tolist())
    return nmod_poly([int(c) for c in minimal.coeffs()], prime)


def _image(sequences: Array, minimal: nmod_poly) -> Array | None:
    # Σ ℓ(h·tᵏ)/T^(k+1) = Nₕ(T)/w(T), and at each solution h = Nₕ(t)/N₁(t).
    size, prime = sequences.shape[1] // 2, minimal.modulus()
    if minimal.degree() < size:
        return None
    unit, *numerators = (
        (nmod_poly(row, prime) * minimal).right_shift(size)
        for row in sequences[:, size - 1 :: -1].tolist()
    )
    scale = unit.xgcd(minimal)[1] * minimal.derivative() % minimal
    coefficients = np.zeros((len(sequences), size), np.uint32)
    for row, poly in zip(coefficients, [minimal, *(n * scale % minimal for n in numerators)]):
        values = [*map(int, poly.coeffs()[:size])]
        row[: len(values)] = values
    return coefficients.ravel()
