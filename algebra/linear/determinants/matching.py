"""Permutations that avoid the zero entries of a matrix: the terms of Leibniz's formula."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from heapq import heappop, heappush


def heaviest_matching(weights: Sequence[Mapping[int, int]]) -> list[int] | None:
    """A column for each row, all different, of the largest total weight. None if there is none.

    `weights[i]` maps the columns allowed to row i to their weights. This is the Hungarian method:
    prices with row_price[i] + column_price[j] ≥ weights[i][j] are kept equal on the matching.
    """
    size = len(weights)
    row_price = [max(row.values(), default=0) for row in weights]
    column_price = [0] * size
    column_of = [-1] * size
    row_of = [-1] * size
    for i, row in enumerate(weights):
        for j, weight in row.items():
            if row_of[j] < 0 and weight == row_price[i]:
                row_of[j], column_of[i] = i, j
                break

    for start in [i for i in range(size) if column_of[i] < 0]:
        # Dijkstra's search for the cheapest alternating path to a free column.
        settled: dict[int, int] = {}
        best: dict[int, tuple[int, int]] = {}
        queue: list[tuple[int, bool, int]] = []
        i, distance = start, 0
        while i >= 0:
            for j, weight in weights[i].items():
                through = distance + row_price[i] + column_price[j] - weight
                if j not in best or through < best[j][0]:
                    best[j] = through, i
                    heappush(queue, (through, row_of[j] >= 0, j))
            while queue and queue[0][2] in settled:
                heappop(queue)
            if not queue:
                return None
            distance, _, end = heappop(queue)
            settled[end], i = distance, row_of[end]
        row_price[start] -= distance
        for j, reached in settled.items():
            if j != end:
                column_price[j] += distance - reached
                row_price[row_of[j]] -= distance - reached
        while end >= 0:
            i = row_of[end] = best[end][1]
            column_of[i], end = end, column_of[i]
    return column_of


def permutation_sign(permutation: Sequence[int]) -> int:
    """1 for an even permutation of 0, …, n − 1, and −1 for an odd one."""
    images, sign = list(permutation), 1
    for i in range(len(images)):
        while (j := images[i]) != i:
            images[i], images[j], sign = images[j], j, -sign
    return sign
