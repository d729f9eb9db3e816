"""The door that all matrix input comes through."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from algebra.convert.evaluate import Place
from algebra.convert.ring_names import read_ring
from algebra.convert.values import move_to_ring, read_values
from algebra.errors import AlgebraError
from algebra.rings.coercion import variables_of
from algebra.rings.domain import Domain, Element, Rows
from algebra.rings.ground import BuiltinRing
from algebra.rings.limits import check_limit
from algebra.rings.matrix import Matrix


def read_matrix(matrix: Any, ring: Any = None, variables: Any = None) -> tuple[Domain, Rows, int]:
    """The flat ring, fresh lists of its elements, and the number of columns."""
    if isinstance(matrix, Matrix) and ring is None and variables is None:
        found, rows = matrix._settled()
        return found, [list(row) for row in rows], matrix._columns
    entries, columns = entries_of(matrix)

    def place(index: int) -> str:
        return f"row {index // columns + 1}, column {index % columns + 1}"

    if isinstance(matrix, Matrix) and variables is None:
        found, elements = _in_named_ring(matrix, ring, place)
    else:
        found, elements = read_values([a for row in entries for a in row], ring, variables, place)
    return found, [elements[i * columns : (i + 1) * columns] for i in range(len(entries))], columns


def _in_named_ring(matrix: Matrix, ring: Any, place: Place) -> tuple[Domain, list[Element]]:
    target, exact = read_ring(ring)
    if not isinstance(target, BuiltinRing):
        return read_values([a for row in matrix for a in row], ring, None, place)
    found, rows = matrix._settled()
    elements = [a for row in rows for a in row]
    return move_to_ring(found, elements, target, exact, variables_of(target), place)


def read_square_matrix(matrix: Any, ring: Any, what: str) -> tuple[Domain, Rows]:
    """`what` completes "… needs a square matrix", as in "a determinant"."""
    found, rows, columns = read_matrix(matrix, ring)
    if len(rows) != columns:
        raise AlgebraError(f"{what} needs a square matrix, and this one is {len(rows)}×{columns}")
    return found, rows


def entries_of(matrix: Any) -> tuple[list[list[Any]], int]:
    """The entries as they were given, not yet in a ring, and the number of columns."""
    if isinstance(matrix, str):
        from algebra.convert.ring_names import split_at_commas

        text = matrix.strip()[1:-1]
        lines = (
            text.split(";") if "[" not in text else [r.strip()[1:-1] for r in split_at_commas(text)]
        )
        matrix = [split_at_commas(line) for line in lines]
    shape = getattr(matrix, "shape", None)
    if hasattr(matrix, "nrows"):
        shape = matrix.nrows(), matrix.ncols()
    if shape is not None and len(shape) == 2:
        check_limit("matrix_entries", shape[0] * shape[1], "the size of this matrix")
        if hasattr(matrix, "tolist") and getattr(getattr(matrix, "dtype", None), "kind", "") != "f":
            return matrix.tolist(), shape[1]
        return [[matrix[i, j] for j in range(shape[1])] for i in range(shape[0])], shape[1]
    if not is_sequence(matrix):
        raise AlgebraError(
            f"a matrix is a list of rows, not a value of type {type(matrix).__name__}"
        )
    rows: list[list[Any]] = []
    for number, row in enumerate(matrix, 1):
        if not is_sequence(row):
            raise AlgebraError(f"row {number} is not a list of entries; write [[a, b], [c, d]]")
        rows.append(list(row))
        if len(rows[-1]) != len(rows[0]):
            raise AlgebraError(
                f"row {number} has length {len(rows[-1])}, but row 1 has length {len(rows[0])}"
            )
    return rows, len(rows[0]) if rows else 0


def is_sequence(value: Any) -> bool:
    unordered = (str, bytes, Mapping, set, frozenset)
    return isinstance(value, Iterable) and not isinstance(value, unordered)
