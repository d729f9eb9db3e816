"""Sparse elimination on unit pivots: no division, little fill, and a small dense core left over."""

from __future__ import annotations

import heapq
from collections.abc import Callable
from itertools import compress

from algebra.rings.domain import Element, Rows

SparseLine = dict[int, Element]

# A dictionary update costs about as much as this many entries of a dense step inside FLINT.
DENSE_ADVANTAGE = 8


def is_sparse(rows: Rows, columns: int) -> bool:
    """Whether at most a third of the entries are non-zero, judging by up to a hundred rows."""
    sample = rows[:: len(rows) // 100 + 1]
    return 3 * sum(sum(map(bool, row)) for row in sample) <= len(sample) * columns


def sparse_rows(rows: Rows, convert: Callable[[Element], Element]) -> list[SparseLine]:
    indices = list(range(len(rows[0])))
    return [{j: convert(row[j]) for j in compress(indices, row)} for row in rows]


def dense_line(line: SparseLine, length: int, zero: Element) -> list[Element]:
    dense = [zero] * length
    for k, a in line.items():
        dense[k] = zero + a
    return dense


class UnitElimination:
    """Clears the row and column of every unit pivot that is cheap, shortest rows first.

    Elements are false when zero. `invert` gives the inverse of a unit and None for anything else.
    Afterwards `pivots` lists (row, column, value), and `rows` holds what is left. Given `one`, it
    keeps the rows of U in `left` and the columns of V in `right`, with U·A·V the current matrix.
    """

    def __init__(
        self,
        rows: list[SparseLine],
        columns: int,
        invert: Callable[[Element], Element | None],
        one: Element | None = None,
    ) -> None:
        self.rows = {i: row for i, row in enumerate(rows) if row}
        self.columns: dict[int, set[int]] = {}
        for i, row in self.rows.items():
            for j in row:
                self.columns.setdefault(j, set()).add(i)
        self.pivots: list[tuple[int, int, Element]] = []
        self.left = [] if one is None else [{i: one} for i in range(len(rows))]
        self.right = [] if one is None else [{j: one} for j in range(columns)]
        self._invert = invert
        self._run()

    def core(self, zero: Element) -> tuple[list[int], list[int], Rows]:
        """The indices of the non-zero rows and columns that remain, and their dense block."""
        heights = sorted(self.rows)
        widths = sorted(j for j, holders in self.columns.items() if holders)
        block = [[zero + self.rows[i].get(j, 0) for j in widths] for i in heights]
        return heights, widths, block

    def _run(self) -> None:
        queue = [(len(row), i) for i, row in self.rows.items()]
        heapq.heapify(queue)
        while queue:
            length, i = heapq.heappop(queue)
            row = self.rows.get(i)
            if row is None or len(row) != length:
                continue  # The row changed, and was queued again.
            units = [(len(self.columns[j]), j) for j, a in row.items() if self._invert(a)]
            if not units:
                continue
            height, j = min(units)
            if DENSE_ADVANTAGE * (length - 1) * (height - 1) > len(self.rows) * len(self.columns):
                continue
            for changed in self._eliminate(i, j):
                heapq.heappush(queue, (len(self.rows[changed]), changed))

    def _eliminate(self, i: int, j: int) -> list[int]:
        """Pivot at (i, j), and return the rows that changed and are not zero."""
        rows, columns = self.rows, self.columns
        pivot_row = rows.pop(i)
        pivot = pivot_row.pop(j)
        self.pivots.append((i, j, pivot))
        inverse = self._invert(pivot)
        updates = [(k, a, columns[k]) for k, a in pivot_row.items()]
        for k, a, holders in updates:
            holders.remove(i)
            if self.right:
                add_multiple(self.right[k], -a * inverse, self.right[j])
        changed = sorted(columns.pop(j) - {i})
        for target in changed:
            row = rows[target]
            factor = -row.pop(j) * inverse
            for k, a, holders in updates:
                if k not in row:
                    row[k] = factor * a
                    holders.add(target)
                elif value := row[k] + factor * a:
                    row[k] = value
                else:
                    del row[k]
                    holders.remove(target)
            if self.left:
                add_multiple(self.left[target], factor, self.left[i])
            if not row:
                del rows[target]
        return [target for target in changed if target in rows]


def add_multiple(target: SparseLine, factor: Element, source: SparseLine) -> None:
    for k, a in source.items():
        if value := target[k] + factor * a if k in target else factor * a:
            target[k] = value
        else:
            del target[k]
