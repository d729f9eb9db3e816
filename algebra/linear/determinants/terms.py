"""A polynomial matrix as Σ monomial · constant matrix, and the bounds on its determinant."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from math import isqrt
from operator import itemgetter
from typing import Any

from flint import fmpz, fmpz_mat

from algebra.linear.determinants.matching import heaviest_matching
from algebra.modular.bounds import determinant_bound
from algebra.modular.crt import product
from algebra.modular.interpolation import Exponents, Grid
from algebra.modular.primes import enough_primes, primes_below
from algebra.modular.residues import reduce_matrix
from algebra.rings.domain import Rows

# FLINT's elimination is a quarter faster a bit with 59-bit primes than with 62-bit ones.
PRIME_BITS = 59
# From this size a first reduction by a product of primes saves more than it costs.
_GROUP_FROM_BITS = 2000

# Row i and column j make the position i·size + j.
Entries = dict[int, Any]
Terms = dict[Exponents, Any]


@dataclass(frozen=True)
class TermMatrix:
    """A square matrix over ℤ[x…], or over GF(p)[x…] when `modulus` is p rather than 0."""

    size: int
    variable_count: int
    modulus: int
    terms: Mapping[Exponents, Entries]

    @classmethod
    def from_rows(cls, rows: Rows, variable_count: int, modulus: int) -> TermMatrix:
        """From FLINT's multivariate polynomials."""
        terms: dict[Any, Entries] = defaultdict(dict)
        for position, entry in enumerate(entry for row in rows for entry in row):
            if entry:
                coefficients = map(int, entry.coeffs()) if modulus else entry.coeffs()
                for exponents, coefficient in zip(entry.monoms(), coefficients):
                    terms[exponents][position] = coefficient
        plain = {tuple(map(int, exponents)): entries for exponents, entries in terms.items()}
        return cls(len(rows), variable_count, modulus, plain)

    def over_integers(self) -> TermMatrix:
        """The matrix of smallest integer representatives of a matrix over GF(p)."""
        p = self.modulus
        terms = {
            exponents: {at: c - p if 2 * c > p else c for at, c in entries.items()}
            for exponents, entries in self.terms.items()
        }
        return TermMatrix(self.size, self.variable_count, 0, terms)

    def entry_degrees(self, weight: Callable[[Exponents], int]) -> list[dict[int, int]]:
        """For each row and non-zero entry, the largest weight of a monomial in that entry."""
        largest: dict[int, int] = {}
        for exponents in sorted(self.terms, key=weight):
            largest.update(dict.fromkeys(self.terms[exponents], weight(exponents)))
        rows: list[dict[int, int]] = [{} for _ in range(self.size)]
        for position, degree in largest.items():
            rows[position // self.size][position % self.size] = degree
        return rows

    def degree_bound(self, weight: Callable[[Exponents], int]) -> int:
        """The largest weight of a monomial in any term of Leibniz's formula (Jacobi's bound).

        The weight must be linear. With no term at all the determinant is 0, and so is the bound.
        """
        degrees = self.entry_degrees(weight)
        return sum(row[j] for row, j in zip(degrees, heaviest_matching(degrees) or []))

    @cached_property
    def grid(self) -> Grid:
        """A set of exponents that holds those of the determinant."""
        degrees = [self.degree_bound(itemgetter(i)) for i in range(self.variable_count)]
        totals = degrees[:1] + [
            self.degree_bound(partial(_leading_sum, count))
            for count in range(2, self.variable_count + 1)
        ]
        return Grid(tuple(degrees), tuple(totals))

    @cached_property
    def coefficient_bound(self) -> fmpz:
        """No coefficient of the determinant over ℤ exceeds this in absolute value."""
        n = self.size
        norms = [0] * (n * n)
        for entries in self.terms.values():
            for position, coefficient in entries.items():
                norms[position] += abs(coefficient)
        return determinant_bound([norms[start : start + n] for start in range(0, n * n, n)])

    def coefficients(self, monomials: Iterable[Exponents]) -> IntegerMatrices:
        """The constant matrix beside each of the monomials."""

        def flat(exponents: Exponents) -> list[Any]:
            entries = [0] * self.size**2
            for position, value in self.terms.get(exponents, {}).items():
                entries[position] = value
            return entries

        return IntegerMatrices(self.size, map(flat, monomials))

    @cached_property
    def total_bits(self) -> int:
        return sum(c.bit_length() for entries in self.terms.values() for c in entries.values())

    @cached_property
    def group_size(self) -> int:
        """How many primes to reduce by together. One at a time is quadratic for huge numbers."""
        mean_bits = self.total_bits // max(len(self.terms) * self.size**2, 1)
        return isqrt(mean_bits // 8) if mean_bits > _GROUP_FROM_BITS else 1

    def prime_groups(self) -> list[list[int]]:
        """Primes modulo which the determinant is determined."""
        if self.modulus:
            return [[self.modulus]]
        primes = enough_primes(self.coefficient_bound, primes_below(PRIME_BITS))
        return [primes[i : i + self.group_size] for i in range(0, len(primes), self.group_size)]


class IntegerMatrices:
    """Square integer matrices that stay inside FLINT and yet can be sent to another process."""

    def __init__(self, size: int, matrices: Iterable[list[Any]]) -> None:
        self.size = size
        self.matrices = [fmpz_mat(size, size, entries) for entries in matrices]

    def modulo(self, primes: list[int]) -> Iterator[tuple[int, list[Any]]]:
        """Each prime, with the matrices reduced by it."""
        matrices, n = self.matrices, self.size
        if len(primes) > 1:
            modulus = product(primes)
            matrices = [fmpz_mat(n, n, [c % modulus for c in m.entries()]) for m in matrices]
        for prime in primes:
            yield prime, [reduce_matrix(matrix, prime) for matrix in matrices]

    def __reduce__(self) -> tuple[Any, ...]:
        entries = [list(map(int, matrix.entries())) for matrix in self.matrices]
        return IntegerMatrices, (self.size, entries)


def _leading_sum(count: int, exponents: Exponents) -> int:
    return sum(exponents[:count])
