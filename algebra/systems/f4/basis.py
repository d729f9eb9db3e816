"""Reduced grevlex Gröbner bases of FLINT polynomials, over ℚ or a prime field."""

from __future__ import annotations

import math
import random
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from flint import fmpq_mpoly, fmpz_mpoly

from algebra.modular.primes import random_primes
from algebra.systems.f4.exact import (
    basis_within,
    exact_basis,
    follow_hints,
    interreduce,
    to_integers,
)
from algebra.systems.f4.staircase import is_finite, standard_monomials

if TYPE_CHECKING:
    from algebra.systems.f4.modular import ModularBasis

# The unguided run spends about 0.1 s on this budget, the time it takes to import NumPy.
_UNGUIDED_BUDGET = 300_000


def fast_groebner_basis(polys: Sequence[Any]) -> list[Any]:
    """The reduced monic basis, largest first, in the context of the input whatever its ordering."""
    polys = [f for f in polys if not f.is_zero()]
    if not polys:
        return []
    context = polys[0].context()
    if not isinstance(polys[0], fmpq_mpoly):
        from algebra.systems.f4.modular import ModularBasis

        basis = ModularBasis(polys, int(context.modulus()))
        return [context.from_dict(terms) for terms in basis.reduced()]
    reduced = interreduce(integer_basis([to_integers(f) for f in polys]))
    return [context.from_dict(f.to_dict()) / f.leading_coefficient() for f in reduced]


def integer_basis(polys: Sequence[fmpz_mpoly]) -> list[fmpz_mpoly]:
    """A minimal Gröbner basis over ℚ, proved."""
    if basis := basis_within(polys, _UNGUIDED_BUDGET):
        return basis
    from algebra.systems.f4.modular import ModularBasis

    return guided_basis(polys, ModularBasis(polys, next(primes_for(polys))))


def guided_basis(polys: Sequence[fmpz_mpoly], modular: ModularBasis) -> list[fmpz_mpoly]:
    """A minimal Gröbner basis over ℚ, proved however unlucky the prime of the guide is."""
    members = follow_hints(polys, modular.hints, modular.queue.active)
    if members is None:
        return exact_basis(polys)
    if reaches_bezout(polys, modular):
        return members
    # Buchberger's test, and the input reduced to zero. Whatever fails it extends the basis.
    return exact_basis([*interreduce(members), *polys])


def bezout_number(polys: Sequence[fmpz_mpoly]) -> int:
    """The product of the n largest degrees, which bounds the number of isolated solutions."""
    degrees = sorted((int(f.total_degree()) for f in polys), reverse=True)
    return math.prod(degrees[: polys[0].context().nvars()])


def reaches_bezout(polys: Sequence[fmpz_mpoly], modular: ModularBasis) -> bool:
    """Whether n equations in n unknowns have the Bézout number of solutions modulo the prime.

    Then none lies at infinity: the top-degree forms have no common zero modulo the prime, so their
    resultant is not zero, and the system has the Bézout number of solutions over ℚ as well.
    """
    variables, leads = polys[0].context().nvars(), modular.queue.active_exponents()
    return (
        len(polys) == variables
        and is_finite(leads, variables)
        and len(standard_monomials(leads, variables)) == bezout_number(polys) > 0
    )


def primes_for(polys: Sequence[fmpz_mpoly]) -> Iterator[int]:
    """Primes for the compiled kernels, seeded by the input so that none is unlucky by design."""
    from algebra.systems.f4.matrix import PRIME_BITS

    digest = ",".join(f"{int(c):x}" for f in polys for c in f.coeffs())
    return random_primes(PRIME_BITS, seed=random.Random(digest).getrandbits(64))
