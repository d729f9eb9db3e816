"""Determinants by one characteristic polynomial for each prime."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import Any

from algebra.errors import LimitError
from algebra.linear.determinants.terms import Entries, IntegerMatrices, TermMatrix, Terms
from algebra.modular.crt import crt_vectors
from algebra.modular.interpolation import Exponents
from algebra.modular.prime_map import map_over_primes
from algebra.modular.residues import WORD, padded_coefficients, polynomial_maker

# The companion pencil takes a few GB at this size.
MAX_COMPANION_SIZE = 6000


def pencil_determinant(matrix: TermMatrix) -> Terms:
    """For a matrix in at most one variable."""
    groups = matrix.prime_groups()
    pencil = linearize(matrix).coefficients([(0,) * matrix.variable_count, (1,)])
    parts = map_over_primes(_pencil_images, (pencil, sum(matrix.grid.degrees)), groups)
    images = [image for part in parts for image in part]
    if not images[0]:
        return pencil_determinant(matrix.over_integers())
    primes = [prime for group in groups for prime in group]
    return dict(zip(matrix.grid.points, crt_vectors(images, primes)[0]))


def pencil_polynomial(a: Any, b: Any, degree: int, prime: int) -> Any:
    """det(A + xB) modulo a prime, given a bound on its degree. A and B may both be singular.

    None when the prime is at most that bound and the determinant vanishes on all of GF(prime).
    """
    if degree == b.nrows() and (leading := b.det()):
        return b.solve(-a).charpoly() * leading
    polynomial = polynomial_maker(prime)
    for shift in range(min(degree + 1, prime)):
        shifted = a + b * shift
        if scale := shifted.det():
            # det(M + tB) = det M · det(I + t·M⁻¹B), where t = x − shift.
            in_t = polynomial(shifted.solve(-b).charpoly().coeffs()[::-1]) * scale
            return in_t.compose(polynomial([-shift % prime, 1]))
        # A usual cause of a zero determinant spares the other shifts. Only nmod_mat has kernels.
        if (
            shift == 1
            and prime < WORD
            and (_has_constant_kernel(a, b) or _has_constant_kernel(a.transpose(), b.transpose()))
        ):
            return polynomial([])
    return polynomial([]) if degree < prime else None


def linearize(matrix: TermMatrix) -> TermMatrix:
    """The companion pencil: a larger matrix of equal determinant, linear in the last variable x.

    A row r₀ + r₁x + … + r_d·xᵈ becomes the rows r₀, r₁, …, r_{d−1} + r_d·x, and d − 1 new columns
    hold −x in one of these rows and 1 in the next. Eliminating those ones is Horner's rule.
    """
    n, degrees = matrix.size, _row_degrees(matrix)
    size = sum(degrees)
    if size == n:
        return matrix
    if size > MAX_COMPANION_SIZE:
        raise LimitError("the degrees are too high for method 'pencil': use method='auto'")
    starts = accumulate((d - 1 for d in degrees), initial=n)
    chains = [[i, *range(s, s + d - 1)] for i, (s, d) in enumerate(zip(starts, degrees))]
    others = (0,) * (matrix.variable_count - 1)
    terms: dict[Exponents, Entries] = defaultdict(dict)
    for chain in chains:
        for previous, row in pairwise(chain):
            terms[*others, 1][previous * size + row] = -1
            terms[*others, 0][row * size + row] = 1
    for (*head, power), entries in matrix.terms.items():
        for position, coefficient in entries.items():
            chain, column = chains[position // n], position % n
            link = min(power, len(chain) - 1)
            terms[*head, power - link][chain[link] * size + column] = coefficient
    return replace(matrix, size=size, terms=terms)


def pencil_size(matrix: TermMatrix) -> int:
    """The size of the companion pencil."""
    return sum(_row_degrees(matrix))


def _row_degrees(matrix: TermMatrix) -> list[int]:
    return [max([1, *row.values()]) for row in matrix.entry_degrees(lambda e: sum(e[-1:]))]


def _has_constant_kernel(a: Any, b: Any) -> bool:
    """Whether one vector is killed by both, so that every a + xb is singular."""
    kernel, nullity = a.nullspace()
    return bool((b * kernel).rank() < nullity)


def _pencil_images(problem: tuple[IntegerMatrices, int], primes: list[int]) -> list[list[int]]:
    pencil, degree = problem
    images = [pencil_polynomial(a, b, degree, p) for p, (a, b) in pencil.modulo(primes)]
    return [[] if image is None else padded_coefficients(image, degree + 1) for image in images]
