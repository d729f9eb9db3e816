"""Invariant factors and Hermite forms of dense integer matrices, inside FLINT."""

from __future__ import annotations

import random

from flint import fmpz, fmpz_mat, nmod_mat

from algebra.linear.normal_forms.modulo import factors_modulo_power
from algebra.modular.primes import WORD_BITS, random_primes
from algebra.rings.domain import Rows
from algebra.rings.ground import ZZ
from algebra.rings.rows import multiply

TRIAL_DIVISION_BITS = 16
# With this many random rows beyond the rank, the lattice is complete but for one time in 2^16.
SPARE_ROWS = 16
# On random sparse matrices FLINT's Hermite form keeps up with a mixed one until about this size.
MIXING_SIZE = 60


def integer_factors(rows: Rows) -> list[fmpz]:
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
        factors = _factors_dividing(rows, multiple, rank - 1)
        return [*factors, determinant // ZZ.product(factors)]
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
    return _factors_dividing(rows, multiple, rank)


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


def _factors_dividing(rows: Rows, multiple: fmpz, count: int) -> list[fmpz]:
    """The first `count` invariant factors, all of which divide `multiple`."""
    factors = [fmpz(1)] * count
    for base, power in multiple.factor_smooth(TRIAL_DIVISION_BITS) if count else []:
        is_small_prime = base.bit_length() <= WORD_BITS and base.is_prime()
        if is_small_prime and (exponents := _exponents(rows, int(base), count)):
            local = [base**exponent for exponent in exponents]
        else:
            local = factors_modulo_power(ZZ, rows, base, power, count)
        factors = [a * b for a, b in zip(factors, local)]
    return factors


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

    Rank + a few rows nearly always generate the whole lattice. Each other row is then an integer
    combination of the rows of their Hermite form, which gives a row of U that A annihilates.
    """
    height, width = len(rows), len(rows[0])
    head = _pivots(*nmod_mat(fmpz_mat(rows), next(random_primes())).transpose().rref())
    missed = sorted(set(range(height)) - set(head))
    while True:
        head += missed[:SPARE_ROWS]
        left, form = _hermite_by_completion([rows[i] for i in head])
        rest = sorted(set(range(height)) - set(head))
        echelon = [row for row in form if any(row)]
        weights, missed = _coordinates(echelon, rows, rest)
        if not missed:
            break
    combinations = multiply(ZZ, weights, left[: len(echelon)], len(head))
    transform = [[ZZ.zero] * height for _ in rows]
    for row, entries in zip(transform, left + [[-a for a in row] for row in combinations]):
        for i, a in zip(head, entries):
            row[i] = a
    for row, i in zip(transform[len(head) :], rest):
        row[i] = ZZ.one
    return transform, form + [[ZZ.zero] * width for _ in rest]


def _coordinates(echelon: Rows, rows: Rows, chosen: list[int]) -> tuple[Rows, list[int]]:
    """The chosen rows as integer combinations of an echelon form's, and those that are none."""
    targets = [rows[i] for i in chosen]
    weights: Rows = [[] for _ in chosen]
    if echelon and chosen:
        leads = [next(j for j, a in enumerate(row) if a) for row in echelon]
        square, right = (fmpz_mat([[r[j] for r in m] for j in leads]) for m in (echelon, targets))
        weights = [[a.floor() for a in row] for row in square.solve(right).transpose().tolist()]
    images = multiply(ZZ, weights, echelon, len(rows[0]))
    return weights, [i for i, image in zip(chosen, images) if image != rows[i]]


def _hermite_by_completion(rows: Rows) -> tuple[Rows, Rows]:
    """The pivot columns of [A | I] make a non-singular matrix with the same transform.

    FLINT is many times quicker on that than on a singular one. The pivots are guessed modulo a
    prime; a wrong guess leaves U unimodular but U·A out of Hermite form.
    """
    matrix, height = fmpz_mat(rows), len(rows)
    augmented = [row + [int(i == k) for k in range(height)] for i, row in enumerate(rows)]
    primes = random_primes()
    while True:
        pivots = _pivots(*nmod_mat(fmpz_mat(augmented), next(primes)).rref())
        left = _hermite_transform(fmpz_mat([[row[j] for j in pivots] for row in augmented]))
        form = left * matrix
        if form.is_hnf():
            return left.tolist(), form.tolist()


def _hermite_transform(square: fmpz_mat) -> fmpz_mat:
    """FLINT can take minutes when there are many zeros, so such rows are first mixed."""
    size = square.nrows()
    if size <= MIXING_SIZE or 3 * sum(map(bool, square.entries())) > 2 * size**2:
        return square.hnf(transform=True)[1]
    rng = random.Random(0)
    lower = fmpz_mat(
        [[*rng.choices((-1, 0, 1), k=i), 1] + [0] * (size - i - 1) for i in range(size)]
    )
    mixer = lower.transpose() * lower
    return (mixer * square).hnf(transform=True)[1] * mixer
