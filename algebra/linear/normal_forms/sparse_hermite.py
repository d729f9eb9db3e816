"""The Hermite form of a sparse integer matrix: Euclid on short rows, then FLINT."""

from __future__ import annotations

from algebra.linear.normal_forms.integers import integer_hermite
from algebra.linear.normal_forms.sparse import SparseLine, add_multiple, dense_line, sparse_rows
from algebra.rings.domain import Rows
from algebra.rings.ground import ZZ
from algebra.rings.rows import multiply

# Euclid's steps on whole rows square the entries; past a word, the dense method takes over.
PIVOT_BITS = 32


def sparse_hermite(rows: Rows) -> tuple[Rows, Rows]:
    """(U, H) with U·A = H. Each sparse line is a row of [A | I]."""
    height, width = len(rows), len(rows[0])
    lines = [row | {width + i: 1} for i, row in enumerate(sparse_rows(rows, int))]
    echelon: list[SparseLine] = []
    for j in range(width):
        holders = [line for line in lines if j in line]
        if len(holders) > 1 and any(line[j].bit_length() > PIVOT_BITS for line in holders):
            break
        if holders:
            echelon.append(_euclid(holders, j))
            lines = [line for line in lines if line is not echelon[-1]]
    unfinished = [line for line in lines if min(line) < width]
    kernel = [line for line in lines if min(line) >= width]
    if unfinished:
        block = [dense_line(line, width + height, ZZ.zero) for line in unfinished]
        start = min(map(min, unfinished))
        left, _ = integer_hermite([row[start:width] for row in block])
        echelon += sparse_rows(multiply(ZZ, left, block), int)
    _reduce_upwards([line for line in echelon if min(line) < width])
    dense = [dense_line(line, width + height, ZZ.zero) for line in echelon + kernel]
    return [row[width:] for row in dense], [row[:width] for row in dense]


def _euclid(holders: list[SparseLine], j: int) -> SparseLine:
    """Combine the lines until only one has an entry in column j, and return it made positive."""
    while len(holders) > 1:
        pivot = min(holders, key=lambda line: (abs(line[j]), len(line)))
        for line in holders:
            if line is not pivot:
                add_multiple(line, -(line[j] // pivot[j]), pivot)
        holders = [line for line in holders if j in line]
    (pivot,) = holders
    if pivot[j] < 0:
        pivot.update({k: -a for k, a in pivot.items()})
    return pivot


def _reduce_upwards(echelon: list[SparseLine]) -> None:
    """Reduce the entries above the pivots, last row first so that reduced rows do the reducing."""
    leads = [(min(line), line) for line in echelon]
    for i in reversed(range(len(leads))):
        line = echelon[i]
        for j, pivot in leads[i + 1 :]:
            if j in line and (quotient := line[j] // pivot[j]):
                add_multiple(line, -quotient, pivot)
