"""Closed-form powers, exponentials and Jordan forms, beside SymPy."""

from __future__ import annotations

import random
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from benchmarks.harness import Benchmark, Growth, Peer

Rows = list[list[int]]


def _random(rng: random.Random, size: int = 6) -> Rows:
    return [[rng.randint(-9, 9) for _ in range(size)] for _ in range(size)]


def _planted(*blocks: Sequence[Sequence[int]]) -> Callable[[random.Random], Rows]:
    """The block diagonal matrix, after a random integer change of basis."""

    def build(rng: random.Random) -> Rows:
        size, rows = sum(map(len, blocks)), []
        for block in blocks:
            before = len(rows)
            rows += [[0] * before + list(row) + [0] * (size - before - len(row)) for row in block]
        for _ in range(4 * size):
            (i, j), c = rng.sample(range(size), 2), rng.choice([-1, 1])
            rows[i] = [a + c * b for a, b in zip(rows[i], rows[j])]
            for row in rows:
                row[j] -= c * row[i]
        return rows

    return build


_INPUTS = {
    "random": _random,
    "distinct": _planted(*([[k]] for k in (-3, -1, 1, 2, 4, 5))),
    "defective": _planted([[2, 1, 0], [0, 2, 1], [0, 0, 2]], [[-1, 1], [0, -1]], [[3]]),
    "quadratics": _planted([[0, 1], [1, 1]], [[0, -1], [1, 0]], [[2, 1], [0, 2]]),
}


def _ours(name: str, *, printed: bool = False) -> Callable[[Rows], Callable[[], Any]]:
    def prepare(rows: Rows) -> Callable[[], Any]:
        import algebra as al

        call = partial(getattr(al, name), al.Matrix(rows))
        return (lambda: (result := call(), str(result))[0]) if printed else call

    return prepare


def _sympy(job: Callable[[Any, Any], Any]) -> Peer:
    def prepare(rows: Rows) -> Callable[[], Any]:
        import sympy

        matrix, n = sympy.Matrix(rows), sympy.Symbol("n", integer=True, nonnegative=True)

        def call() -> Any:
            sympy.core.cache.clear_cache()  # or a repeated run would look its answer up
            return job(matrix, n)

        return call

    return Peer("SymPy", prepare)


def _is_power(rows: Rows, form: Any) -> bool:
    import algebra as al

    return all(form(k) == al.Matrix(rows) ** k for k in (0, 1, 25))


def _is_jordan_form(rows: Rows, form: Any) -> bool:
    import algebra as al

    diagonal = tuple(form.J[k, k] for k in range(len(rows)))
    return al.Matrix(rows) * form.P == form.P * form.J and diagonal == al.eigenvalues(rows)


_JOBS = [
    ("power", "matrix_power", _sympy(lambda A, n: A**n), _is_power),
    ("jordan", "jordan_form", _sympy(lambda A, _: A.jordan_form()), _is_jordan_form),
]

# Our formulas are written out only when they are printed, so printing counts in our time.
BENCHMARKS = [
    Benchmark(f"{job}-6-{kind}", build, _ours(name, printed=True), peer, 10, check)
    for job, name, peer, check in _JOBS
    for kind, build in _INPUTS.items()
]

GROWTH = [
    Growth(job, _random, _ours(name), (10, 32), "rows", check) for job, name, _, check in _JOBS
]
