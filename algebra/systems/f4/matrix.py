"""The sparse matrices of F4: their shape, which is shared by all primes, and their reduction."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any

import numpy as np

from algebra.systems.f4 import kernels
from algebra.systems.f4.kernels import Array
from algebra.systems.f4.pairs import Row

PRIME_BITS = 31


@dataclass(frozen=True)
class Shape:
    """Where the entries of a matrix stand, and where in the pool their values are.

    See `kernels.reduce_rows` for the layout. `rows` are the rows to reduce, and `remainders` have
    the last `free` of the `width` columns.
    """

    offsets: Array
    starts: Array
    columns: Array
    rows: Array
    width: int
    free: int

    def with_rows(self, chosen: Array) -> Shape:
        return replace(self, rows=self.rows[chosen])

    def remainders(self, prime: int, pool: Array) -> Array:
        out = np.empty((len(self.rows), self.free), pool.dtype)
        _kernels(pool).reduce_rows(
            prime, pool, self.offsets, self.starts, self.columns, self.rows,
            _work_row(self.width, pool), out,
        )  # fmt: skip
        return out


def echelonize(prime: int, matrix: Array) -> Array:
    """Reduce in place to echelon form, up to the order of rows. Each row's pivot column, or −1."""
    leads = np.empty(len(matrix), np.int64)
    _kernels(matrix).echelonize(prime, matrix, leads, _work_row(matrix.shape[1], matrix))
    return leads


def preprocess(
    rows: Sequence[Row],
    supports: Sequence[list[int]],
    offsets: Sequence[int],
    reducer: Callable[[int], int],
    standard: Sequence[int] = (),
) -> tuple[Shape, list[int]]:
    """Add a pivot row for each reducible monomial. The shape, and the other monomials, descending.

    The `standard` monomials get a column even if they do not occur.
    """
    products = [[shift + m for m in supports[i]] for shift, i in rows]
    seen = set(chain(standard, *products))
    pending = list(seen)
    pivots, free = {}, []
    while pending:
        monomial = pending.pop()
        i = reducer(monomial)
        if i < 0:
            free.append(monomial)
            continue
        shift = monomial - supports[i][0]
        product = [shift + m for m in supports[i]]
        pivots[monomial] = i, product
        if not seen.issuperset(product):
            fresh = set(product) - seen
            seen |= fresh
            pending += fresh
    reducible = sorted(pivots, reverse=True)
    free.sort(reverse=True)
    place = {monomial: k for k, monomial in enumerate(reducible + free)}
    products = [pivots[m][1] for m in reducible] + products
    sources = [pivots[m][0] for m in reducible] + [i for _, i in rows]
    shape = Shape(
        offsets=np.array([offsets[i] for i in sources], np.int64),
        starts=np.cumsum([0, *map(len, products)], dtype=np.int64),
        columns=np.fromiter(map(place.__getitem__, chain.from_iterable(products)), np.uint32),
        rows=np.arange(len(reducible), len(products), dtype=np.int64),
        width=len(place),
        free=len(free),
    )
    return shape, free


def _work_row(width: int, like: Array) -> Array:
    return np.zeros(width, object if like.dtype == object else np.int64)


def _kernels(values: Array) -> Any:
    if values.dtype == object:
        return kernels
    from algebra.systems.f4 import compiled

    return compiled
