"""Invariant factors and Hermite forms of dense integer matrices, inside FLINT."""

from __future__ import annotations

import random

from flint import fmpz, fmpz_mat, nmod_mat

from algebra.linear.normal_forms.modulo import factors_modulo
from algebra.modular.primes import WORD_BITS, random_primes
from algebra.rings.domain import EuclideanDomain, Rows

TRIAL_DIVISION_BITS = 16


def integer_factors(ring: EuclideanDomain, rows: Rows) -> list[fmpz]:
    """The non-zero invariant factors of a matrix with at least one row and column.

    A non-singular minor and the denominator of a linear solve give a multiple of the product of
    the factors, usually a small one, and only its primes need a local form. For a square
    non-singular matrix the last factor is left out, and recovered from the determinant. The random
    right-hand sides decide only how small the multiple is.
    """
    matrix = fmpz_mat(rows)
    rank = matrix.rank()
    if rank == 0:
        return []
    if rank == matrix.nrows() == matrix.ncols():
        determinant = abs(matrix.det())
        multiple = determinant // _denominator(matrix, None)
        factors = _factors_dividing(ring, rows, multiple, rank - 1)
        return [*factors, determinant // ring.product(factors)]
    heights, widths = _nonsingular_minor(matrix, rank)
    minor = fmpz_mat([[rows[i][j] for j in widths] for i in heights])
    # A = C·M⁻¹·R for the minor M, its columns C and its rows R. So the gcd of all the minors is
    # det M divided by the indices of M's lattices in those of C and R.
    multiple = abs(minor.det())
    if rank < matrix.ncols():
        multiple //= _denominator(minor, fmpz_mat([rows[i] for i in heights]))
    if rank < matrix.nrows():
        chosen_columns = fmpz_mat([[row[j] for row in rows] for j in widths])
        multiple //= _denominator(minor.transpose(), chosen_columns)
    return _factors_dividing(ring, rows, multiple, rank)


def _denominator(square: fmpz_mat, span: fmpz_mat | None) -> fmpz:
    """The denominator of square⁻¹·b, for b a random integer combination of the columns of span."""
    rng = random.Random(0)
    size = (square if span is None else span).ncols()
    weights = fmpz_mat(size, 1, [rng.getrandbits(TRIAL_DIVISION_BITS) for _ in range(size)])
    return square.solve(weights if span is None else span * weights).numer_denom()[1]


def _nonsingular_minor(matrix: fmpz_mat, rank: int) -> tuple[list[int], list[int]]:
    """Rows and columns that are independent modulo a prime, and so over ℤ."""
    images = (nmod_mat(matrix, prime) for prime in random_primes())
    profiles = ((_pivots(*a.transpose().rref()), _pivots(*a.rref())) for a in images)
    return next(profile for profile in profiles if len(profile[0]) == rank)


def _pivots(echelon: nmod_mat, rank: int) -> list[int]:
    pivots: list[int] = []
    for j in range(echelon.ncols()):
        if len(pivots) < rank and echelon[len(pivots), j]:
            pivots.append(j)
    return pivots


def _factors_dividing(ring: EuclideanDomain, rows: Rows, multiple: fmpz, count: int) -> list[fmpz]:
    """The first `count` invariant factors, all of which divide `multiple`."""
    factors = [fmpz(1)] * count
    unfactored = fmpz(1)
    for base, power in multiple.factor_smooth(TRIAL_DIVISION_BITS):
        is_small_prime = base.bit_length() <= WORD_BITS and base.is_prime()
        exponents = _exponents(rows, int(base), count) if is_small_prime else None
        if exponents is None:
            unfactored *= base**power
        else:
            factors = [factor * base**e for factor, e in zip(factors, exponents)]
    if unfactored == 1:
        return factors
    return [a * b for a, b in zip(factors, factors_modulo(ring, rows, unfactored, count))]


def _exponents(rows: Rows, prime: int, count: int) -> list[int] | None:
    """The exponent of a prime in each of the first `count` invariant factors (Lübeck's method).

    The rank modulo the prime counts the factors it does not divide. Dividing by the prime each
    combination of rows that vanishes modulo it lowers every other exponent by one. None when the
    exponents exceed the number of rows: elimination modulo a prime power is then quicker.
    """
    exponents: list[int] = []
    for exponent in range(len(rows)):
        echelon, rank = nmod_mat(fmpz_mat(rows), prime).transpose().rref()
        exponents += [exponent] * (rank - len(exponents))
        if rank >= count:
            return exponents[:count]
        pivots = _pivots(echelon, rank)
        others = sorted(set(range(len(rows))) - set(pivots))
        independent, vanishing = [rows[i] for i in pivots], fmpz_mat([rows[i] for i in others])
        if pivots:
            weights = fmpz_mat([[int(echelon[k, i]) for k in range(rank)] for i in others])
            vanishing -= weights * fmpz_mat(independent)
        rows = independent + (vanishing / prime).tolist()
    return None


def integer_hermite(rows: Rows) -> tuple[Rows, Rows]:
    """(U, H) with U·A = H, for a matrix with at least one row and column.

    The pivot columns of [A | I] make a non-singular matrix with the same transform, and FLINT is
    many times quicker on that than on a singular one. The pivots are guessed modulo a prime; a
    wrong guess leaves U unimodular but U·A out of Hermite form.
    """
    matrix, height = fmpz_mat(rows), len(rows)
    augmented = [row + [int(i == k) for k in range(height)] for i, row in enumerate(rows)]
    primes = random_primes()
    while True:
        pivots = _pivots(*nmod_mat(fmpz_mat(augmented), next(primes)).rref())
        _, left = fmpz_mat([[row[j] for j in pivots] for row in augmented]).hnf(transform=True)
        form = left * matrix
        if form.is_hnf():
            return left.tolist(), form.tolist()
