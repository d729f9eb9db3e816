"""The representation modulo a prime, from the powers of a linear form in the quotient algebra."""

from __future__ import annotations

import random
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from flint import fmpz_mod_poly_ctx, nmod_mat, nmod_poly

from algebra.systems.f4 import compiled
from algebra.systems.f4.kernels import Array
from algebra.systems.f4.matrix import Shape
from algebra.systems.f4.modular import ModularBasis, Trace
from algebra.systems.f4.monomials import Exponents
from algebra.systems.solving.parametrization import Form, candidate_forms

_FORMS_TRIED = 100  # by then their coefficients exceed the prime, and nothing new can happen


@dataclass(frozen=True)
class Plan:
    """All that a further prime needs: the trace of F4, a form t, and one more matrix.

    The rows of the matrix are t times each standard monomial, and then 1 and the variables.
    `degrees` are those of the minimal polynomial of t and of its squarefree part.
    """

    trace: Trace
    form: Form
    shape: Shape
    degrees: tuple[int, int]

    def image(self, pool: Array, prime: int) -> Array | None:
        """The coefficients of w, less its leading 1, and of each vᵢ: xᵢ = vᵢ(t)/w′(t), w(t) = 0."""
        sequences, minimal, w = self._project(pool, prime)
        if (minimal.degree(), w.degree()) != self.degrees:
            return None
        # Σ ℓ(h·tᵏ)/T^(k+1) = Nₕ(T)/minimal(T), and at each solution h = Nₕ(t)/N₁(t).
        length, size = self.degrees
        unit, *numerators = (
            (nmod_poly(row, prime) * minimal).right_shift(length)
            for row in sequences[:, length - 1 :: -1].tolist()
        )
        scale = unit.xgcd(w)[1] * w.derivative() % w
        coefficients = np.zeros((len(sequences), size), np.uint32)
        for row, poly in zip(coefficients, [w, *(n * scale % w for n in numerators)]):
            values = [*map(int, poly.coeffs()[:size])]
            row[: len(values)] = values
        return coefficients.ravel()

    def degrees_at(self, pool: Array, prime: int) -> tuple[int, int]:
        _, minimal, w = self._project(pool, prime)
        return minimal.degree(), w.degree()

    def characteristic_polynomial(self, pool: Array, prime: int) -> nmod_poly:
        return nmod_mat(self._matrix(pool, prime)[: self.shape.free].tolist(), prime).charpoly()

    def _matrix(self, pool: Array, prime: int) -> Array:
        extra = np.array([c % prime for c in self.form if c] + [1], np.uint32)
        return self.shape.remainders(prime, np.concatenate([pool, extra]))

    def _project(self, pool: Array, prime: int) -> tuple[Array, nmod_poly, nmod_poly]:
        """Rows ℓ(tᵏ) and ℓ(xᵢ·tᵏ) for a random ℓ, their recurrence and its squarefree part."""
        matrix, size = self._matrix(pool, prime), self.shape.free
        # One ℓ for all primes makes even a wrong plan's images rational, so that lifting ends.
        start = np.frombuffer(random.Random(0).randbytes(4 * size), np.uint32) % prime
        out = np.empty((2 * self.degrees[0], len(matrix) - size), np.uint32)
        compiled.project_powers(prime, matrix, start, out)
        recurrence = fmpz_mod_poly_ctx(prime).minpoly(out[:, 0].tolist())
        minimal = nmod_poly([*map(int, recurrence.coeffs())], prime)
        return out.T, minimal, minimal // minimal.gcd(minimal.derivative())


def learn_plan(basis: ModularBasis, monomials: Sequence[Exponents]) -> Plan | None:
    """A plan with a small form that does as well as a random one, modulo the prime of the basis.

    Such a form separates the solutions, and at each one its last non-zero power kills every
    nilpotent, which is what lets `Plan.image` read the coordinates of a multiple solution.
    """
    pool, prime, variables = basis.pool, basis.prime, basis.packing.variables
    forms = candidate_forms(variables)
    plan = _plan(basis, monomials, next(forms))
    degrees = plan.degrees_at(pool, prime)
    if degrees == plan.degrees:
        return plan
    rng = random.Random(prime)
    generic = _plan(basis, monomials, tuple(rng.randrange(1, prime) for _ in range(variables)))
    best = generic.degrees_at(pool, prime)
    for _ in range(_FORMS_TRIED):
        if degrees == best:
            return replace(plan, degrees=best) if best[1] else None
        plan = replace(generic, form=next(forms))
        degrees = plan.degrees_at(pool, prime)
    return None


def replay(plan: Plan, prime: int) -> tuple[int, Array | None]:
    """The prime and its image, which is None if the prime departs from the plan."""
    pool = plan.trace.replay(prime)
    return prime, None if pool is None else plan.image(pool, prime)


def _plan(basis: ModularBasis, monomials: Sequence[Exponents], form: Form) -> Plan:
    generators, size = basis.packing.generators, len(monomials)
    standard = [basis.packing.pack(monomial) for monomial in reversed(monomials)]
    t, one = len(basis.supports), len(basis.supports) + 1
    rows = [(m, t) for m in standard] + [(m, one) for m in (0, *generators)]
    shape, _ = basis.shape(rows, [[x for x, c in zip(generators, form) if c], [0]], standard)
    return Plan(basis.trace, form, shape, (size, size))
