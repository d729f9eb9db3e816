"""Polynomials whose roots are the sums or products of the roots of two others."""

from __future__ import annotations

import operator

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly


def _power_sums(f: fmpz_poly, count: int) -> list[fmpq]:
    """Σ rootᵏ for k = 0, …, count, by Newton's identities."""
    n = f.degree()
    monic = [fmpq(c, f.leading_coefficient()) for c in reversed(f.coeffs())][1:]
    sums: list[fmpq] = []
    for k in range(1, count + 1):
        own = k * monic[k - 1] if k <= n else 0
        sums.append(-sum(map(operator.mul, monic, reversed(sums)), fmpq(own)))
    return [fmpq(n), *sums]


def _from_power_sums(sums: list[fmpq]) -> fmpz_poly:
    monic = [fmpq(1)]
    for k in range(1, len(sums)):
        monic.append(-sum(map(operator.mul, reversed(monic), sums[1:]), fmpq(0)) / k)
    return fmpq_poly(monic[::-1]).numer()


def composed_product(f: fmpz_poly, g: fmpz_poly) -> fmpz_poly:
    count = f.degree() * g.degree()
    return _from_power_sums([a * b for a, b in zip(_power_sums(f, count), _power_sums(g, count))])


def composed_sum(f: fmpz_poly, g: fmpz_poly) -> fmpz_poly:
    """Σ exp((α + β)t) is the product of Σ exp(αt) and Σ exp(βt)."""
    count = f.degree() * g.degree()
    factorials = [fmpz.fac_ui(k) for k in range(count + 1)]
    left, right = (
        fmpq_poly([s / factorial for s, factorial in zip(_power_sums(h, count), factorials)])
        for h in (f, g)
    )
    product = left.mul_low(right, count + 1)
    return _from_power_sums([product[k] * factorial for k, factorial in enumerate(factorials)])
