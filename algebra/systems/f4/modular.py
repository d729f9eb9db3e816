"""F4 modulo a prime, and the trace by which other primes repeat it without any symbolic work."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from algebra.systems.f4.exact import Hint
from algebra.systems.f4.kernels import Array
from algebra.systems.f4.matrix import PRIME_BITS, Shape, echelonize, preprocess
from algebra.systems.f4.monomials import Packing
from algebra.systems.f4.pairs import PairQueue, Row

# Rows times entries that the interpreted kernels reduce in the half second Numba takes to load.
_INTERPRETED_WORK = 5_000_000


@dataclass(frozen=True)
class Step:
    """A matrix cut down to its useful rows, and the pattern of their echelon form."""

    shape: Shape
    leads: Array
    entries: Array


@dataclass(frozen=True)
class Trace:
    """The integer coefficients of the input, and the steps that make a Gröbner basis of them."""

    coefficients: list[int]
    steps: list[Step]

    def replay(self, prime: int) -> Array | None:
        """The pool of all coefficients modulo another prime, or None if the run differs there."""
        end = len(self.coefficients)
        pool = np.empty(end + sum(len(step.entries) for step in self.steps), np.uint32)
        pool[:end] = [c % prime for c in self.coefficients]
        for step in self.steps:
            matrix = step.shape.remainders(prime, pool)
            leads = echelonize(prime, matrix)
            values = matrix.take(step.entries)
            if (leads != step.leads).any() or np.count_nonzero(values) != np.count_nonzero(matrix):
                return None
            pool[end : end + len(values)] = values
            end += len(values)
        return pool


class ModularBasis:
    """A minimal grevlex Gröbner basis modulo a prime. Every pair is reduced: nothing is guessed.

    The input is non-zero FLINT polynomials, over ℤ or GF(prime). All polynomials met on the way are
    kept: their monomials in `supports`, their coefficients end to end in `pool`.
    """

    def __init__(self, polys: Sequence[Any], prime: int, *, compiled: bool = False) -> None:
        self.prime = prime
        self.packing = packing = Packing.fitting(polys)
        terms = [
            sorted(zip(map(packing.pack, f.monoms()), map(int, f.coeffs())), reverse=True)
            for f in polys
        ]
        self.trace = Trace([c for poly in terms for _, c in poly], [])
        self.hints: list[Hint] = []
        self.supports: list[list[int]] = []
        self._offsets = [0]
        for poly in terms:
            self._append([monomial for monomial, _ in poly])
        residues = [c % prime for c in self.trace.coefficients]
        self.pool = np.array(residues, np.uint32 if compiled else object)
        self._work = 0
        self.queue = PairQueue(packing, (support[0] for support in self.supports))
        while self.queue:
            if rows := self.queue.next_rows():
                self._extend(rows)

    def shape(
        self, rows: Sequence[Row], extra: Sequence[list[int]] = (), standard: Sequence[int] = ()
    ) -> tuple[Shape, list[int]]:
        """The matrix that reduces the rows by the basis, and the monomials of the remainders.

        Rows may name `extra` supports, whose coefficients the caller appends to the pool.
        """
        offsets = list(self._offsets)
        for support in extra:
            offsets.append(offsets[-1] + len(support))
        return preprocess(rows, [*self.supports, *extra], offsets, self.queue.reducer, standard)

    def reduced(self) -> list[dict[tuple[int, ...], int]]:
        """The reduced basis, largest first: each leading monomial minus its normal form."""
        leads = sorted((self.queue.leads[i] for i in self.queue.active), reverse=True)
        shape, free = self.shape([(lead, len(self.supports)) for lead in leads], [[0]])
        tails = shape.remainders(self.prime, np.append(self.pool, np.ones(1, self.pool.dtype)))
        monomials = [self.packing.unpack(m) for m in free]
        return [
            {self.packing.unpack(lead): 1} | {m: -c for m, c in zip(monomials, tail) if c}
            for lead, tail in zip(leads, tails.tolist())
        ]

    def _append(self, support: list[int]) -> None:
        self.supports.append(support)
        self._offsets.append(self._offsets[-1] + len(support))

    def _extend(self, rows: list[Row]) -> None:
        shape, free = self.shape(rows)
        self._work += len(rows) * len(shape.columns)
        if self._work > _INTERPRETED_WORK and self.prime.bit_length() <= PRIME_BITS:
            self.pool = self.pool.astype(np.uint32, copy=False)
        matrix = shape.remainders(self.prime, self.pool)
        leads = echelonize(self.prime, matrix)
        useful = np.flatnonzero(leads >= 0)
        if not len(useful):
            return
        matrix, leads = matrix[useful], leads[useful]
        reducers = tuple(self.queue.active)
        entries = []
        # Largest first, so that a new leading monomial can only retire those before it.
        for r in np.argsort(leads):
            places = np.flatnonzero(matrix[r])
            entries.append(places + r * len(free))
            self._append([free[k] for k in places.tolist()])
            self.queue.add(free[leads[r]])
        step = Step(shape.with_rows(useful), leads, np.concatenate(entries))
        self.pool = np.concatenate([self.pool, matrix.take(step.entries)])
        self.trace.steps.append(step)
        self.hints.append(
            Hint([rows[r] for r in useful], reducers, self.queue.leads[-len(useful) :])
        )
