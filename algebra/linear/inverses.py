"""The inverse, the adjugate, and an invertible matrix as a product of elementary ones."""

from __future__ import annotations

from typing import Any

from algebra.convert.matrices import read_square_matrix
from algebra.linear.bareiss import bareiss
from algebra.linear.characteristic import characteristic_coefficients
from algebra.linear.operations import gauss_operations
from algebra.linear.reduction import beside_identity, invert, require_full_rank
from algebra.rings.coercion import convert_rows, field_of
from algebra.rings.domain import Domain, Rows
from algebra.rings.matrix import Matrix, export_matrix
from algebra.rings.rows import has_flint_matrices, identity, multiply, to_flint


def inverse(A: Any, method: str = "auto", *, ring: Any = None) -> Matrix:
    """The inverse over the entries' field of fractions; raises SingularMatrix if there is none.

    >>> inverse([["a", 1], [0, 2]])
    [[1/a, -1/(2*a)], [0, 1/2]]
    """
    return export_matrix(*invert(*read_square_matrix(A, ring, "an inverse"), method))


def elementary_factors(A: Any, *, ring: Any = None) -> tuple[Matrix, ...]:
    """Elementary matrices whose product, from left to right, is the invertible matrix A."""
    ring, rows = read_square_matrix(A, ring, "a product of elementary matrices")
    operations, pivots = gauss_operations(ring, rows)
    require_full_rank(len(pivots), len(rows))
    return tuple(operation.inverse().matrix for operation in operations)


def adjugate(A: Any, *, ring: Any = None) -> Matrix:
    """The transposed matrix of cofactors: A·adj(A) = det(A)·I. A may be singular."""
    ring, rows = read_square_matrix(A, ring, "an adjugate")
    return export_matrix(ring, adjugate_rows(ring, rows))


def adjugate_rows(ring: Domain, rows: Rows) -> Rows:
    size = len(rows)
    if has_flint_matrices(ring) and size:
        matrix = to_flint(field_of(ring), rows)
        if (determinant := matrix.det()) != 0:
            return convert_rows((matrix.inv() * determinant).tolist(), field_of(ring), ring)
    result = bareiss(ring, beside_identity(ring, rows), reduced=True, pivot_columns=size)
    if len(result.pivots) == size:
        return [[a if result.sign > 0 else -a for a in row[size:]] for row in result.rows]
    if len(result.pivots) < size - 1:
        return [[ring.zero] * size for _ in rows]
    return _by_cayley_hamilton(ring, rows)


def _by_cayley_hamilton(ring: Domain, rows: Rows) -> Rows:
    """adj(A) = (−1)^(n−1)·(χ(x) − χ(0))/x at x = A, which needs no division."""
    total = identity(ring, len(rows))
    for coefficient in reversed(characteristic_coefficients(ring, rows)[1:-1]):
        total = multiply(ring, total, rows)
        for i, row in enumerate(total):
            row[i] = row[i] + coefficient
    return total if len(rows) % 2 else [[-a for a in row] for row in total]
