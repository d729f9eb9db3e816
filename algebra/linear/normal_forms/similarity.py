"""The Frobenius (rational canonical) form, and similarity of matrices over a field."""

from __future__ import annotations

import random
from dataclasses import dataclass
from itertools import count
from typing import Any

from algebra.convert.matrices import read_square_matrix
from algebra.errors import AlgebraError
from algebra.linear.characteristic import new_variable
from algebra.linear.normal_forms.methods import invariant_factors_in
from algebra.linear.reduction import invert, kernel, rank_of
from algebra.rings.coercion import convert_rows, field_of, join
from algebra.rings.display import Result, to_text
from algebra.rings.domain import Domain, Element, Rows
from algebra.rings.export import export_all
from algebra.rings.matrix import Matrix, export_matrix
from algebra.rings.polynomials import PolynomialRing
from algebra.rings.rows import has_flint_matrices, identity, multiply, to_flint, transpose

# Basis vectors are tried before random ones, as they give the P that a person would find.
PLAIN_ATTEMPTS = 4


@dataclass(frozen=True, repr=False)
class FrobeniusForm(Result):
    """P⁻¹·A·P = F, whose diagonal blocks are the companion matrices of `invariant_factors`."""

    F: Matrix
    P: Matrix
    invariant_factors: tuple[Any, ...]


def similarity_invariants(polynomials: PolynomialRing, rows: Rows) -> list[Element]:
    """The invariant factors of xI − A that are not 1, for a matrix over the ring's base field."""
    shifted = [[polynomials.constant(-a) for a in row] for row in rows]
    for i, row in enumerate(shifted):
        row[i] = row[i] + polynomials.gen(0)
    factors = invariant_factors_in(polynomials, shifted, len(rows))
    return [f for f in factors if not polynomials.is_constant(f)]


def cyclic_basis(field: Domain, rows: Rows, degrees: list[int]) -> Rows:
    """P with P⁻¹·A·P in Frobenius form, given the degrees of A's similarity invariants.

    For the largest degree d, take a vector v and a linear form f for which the d×d matrix of the
    f(Aⁱ⁺ʲv) is invertible. Then v, Av, … span a companion block, and the common kernel of f, fA, …
    is an invariant complement, where the search goes on. Most pairs pass; the test is exact.
    """
    size, rng = len(rows), random.Random(0)
    by_columns = transpose(rows)
    basis: Rows = []
    forms: Rows = []
    for degree in reversed(degrees):
        space = kernel(field, forms, size)[1] if forms else identity(field, size)
        for attempt in count():
            vector, form = (
                space[attempt % len(space)],
                _random_vector(field, rng, size, attempt + 2),
            )
            if attempt >= PLAIN_ATTEMPTS:
                (vector,) = multiply(
                    field, [_random_vector(field, rng, len(space), attempt)], space
                )
            orbit = _orbit(field, vector, by_columns, degree)
            dual_orbit = _orbit(field, form, rows, degree)
            if rank_of(field, multiply(field, dual_orbit, transpose(orbit))) == degree:
                break
        basis, forms = orbit + basis, forms + dual_orbit
    return transpose(basis)


def _random_vector(field: Domain, rng: random.Random, length: int, bound: int) -> list[Element]:
    return [field.from_int(rng.randint(-bound, bound)) for _ in range(length)]


def _orbit(field: Domain, start: list[Element], matrix: Rows, length: int) -> Rows:
    """The row vectors v, v·M, v·M², …."""
    orbit = [start]
    if length > 1 and has_flint_matrices(field):
        step, vector = to_flint(field, matrix), to_flint(field, orbit)
        while len(orbit) < length:
            vector *= step
            orbit.append(vector.entries())
    while len(orbit) < length:
        orbit += multiply(field, orbit[-1:], matrix)
    return orbit


def _companion_blocks(polynomials: PolynomialRing, factors: list[Element], size: int) -> Rows:
    field = polynomials.base
    form = [[field.zero] * size for _ in range(size)]
    start = 0
    for factor in factors:
        end = start + polynomials.degree(factor)
        for i, coefficient in zip(range(start, end), polynomials.coefficients(factor)):
            form[i][end - 1] = -coefficient
            if i > start:
                form[i][i - 1] = field.one
        start = end
    return form


def _read(matrices: list[Any], ring: Any, var: Any = None) -> tuple[PolynomialRing, list[Rows]]:
    """Polynomials over a field that holds all the matrices, and their rows in that field."""
    read = [read_square_matrix(matrix, ring, "similarity") for matrix in matrices]
    found = read[0][0] if read[0][0] == read[-1][0] else join(*(source for source, _ in read))
    if ring is not None and not found.is_field:
        raise AlgebraError(f"similarity is decided over a field, and {found} is not one")
    field = field_of(found)
    polynomials = PolynomialRing(field, [new_variable(found, var)])
    return polynomials, [convert_rows(rows, source, field) for source, rows in read]


def frobenius_form(A: Any, var: Any = None, *, ring: Any = None) -> FrobeniusForm:
    """The rational canonical form `.F` = `.P`⁻¹·A·`.P`, over the field of the entries.

    >>> frobenius_form([[2, 1, 0], [0, 2, 0], [0, 0, 2]]).F
    [[2, 0, 0], [0, 0, -4], [0, 1, 4]]
    """
    polynomials, (rows,) = _read([A], ring, var)
    field, factors = polynomials.base, similarity_invariants(polynomials, rows)
    return FrobeniusForm(
        export_matrix(field, _companion_blocks(polynomials, factors, len(rows))),
        export_matrix(field, cyclic_basis(field, rows, list(map(polynomials.degree, factors)))),
        export_all(polynomials, factors),
    )


def is_similar(A: Any, B: Any, *, ring: Any = None) -> bool:
    """Whether P⁻¹·A·P = B for some P. Enlarging the field never changes the answer."""
    polynomials, (first, second) = _read([A, B], ring)
    return similarity_invariants(polynomials, first) == similarity_invariants(polynomials, second)


def similarity_transform(A: Any, B: Any, *, ring: Any = None) -> Matrix:
    """A matrix P with P⁻¹·A·P = B. If there is none, the error gives the invariants that differ."""
    polynomials, pair = _read([A, B], ring)
    invariants = [similarity_invariants(polynomials, rows) for rows in pair]
    if invariants[0] != invariants[1]:
        first, second = (to_text(export_all(polynomials, factors)) for factors in invariants)
        raise AlgebraError(
            f"the matrices are not similar: their invariant factors are {first} and {second}"
        )
    field, degrees = polynomials.base, list(map(polynomials.degree, invariants[0]))
    from_first, from_second = (cyclic_basis(field, rows, degrees) for rows in pair)
    return export_matrix(field, multiply(field, from_first, invert(field, from_second)[1]))
