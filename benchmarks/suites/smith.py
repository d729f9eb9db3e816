"""Smith normal forms over ℤ and ℚ[x]."""

from __future__ import annotations

import itertools
import math
import random
from collections.abc import Callable
from functools import partial
from typing import Any

from flint import fmpz_mat, nmod_mat

import algebra as al
from benchmarks.harness import Benchmark, Growth, Peer
from benchmarks.inputs import dense_matrix
from benchmarks.peers import pari, pari_matrix

Rows = list[list[Any]]

REPEATED_FACTORS = ["1"] * 8 + ["x - 1", "x - 1", "(x - 1)*(x^2 + 1)", "(x - 1)^2*(x^2 + 1)"]


def dense_integers(rng: random.Random, size: int) -> Rows:
    return [[int(entry) for entry in row] for row in dense_matrix(rng, size, "", 0, 8)]


def with_torsion(rng: random.Random, size: int) -> Rows:
    """A singular matrix, half of whose non-zero invariant factors are 2 or 6."""
    rank = size - size // 10
    weights = itertools.cycle((1, 1, 2, 6))
    columns = [[w * rng.randint(-3, 3) for _ in range(size)] for _, w in zip(range(rank), weights)]
    rows = [[rng.randint(-3, 3) for _ in range(size)] for _ in range(rank)]
    product = fmpz_mat(columns).transpose() * fmpz_mat(rows)
    return [[int(entry) for entry in row] for row in product.tolist()]


def chessboard(height: int, width: int, rooks: int) -> Rows:
    """The boundary map of the chessboard complex: a row for each way to place the rooks."""

    def placements(count: int) -> list[tuple[tuple[int, int], ...]]:
        ranks = itertools.combinations(range(height), count)
        files = itertools.permutations(range(width), count)
        return [tuple(zip(*pair)) for pair in itertools.product(ranks, files)]

    column_of = {face: j for j, face in enumerate(placements(rooks - 1))}
    rows = []
    for placement in placements(rooks):
        rows.append([0] * len(column_of))
        for k, face in enumerate(itertools.combinations(placement, rooks - 1)):
            rows[-1][column_of[face]] = -1 if k % 2 else 1
    return rows


def with_repeated_factors(rng: random.Random) -> Rows:
    """P·D·Q for a linear P and a constant Q."""
    size = len(REPEATED_FACTORS)
    middle = [[d if i == j else 0 for j in range(size)] for i, d in enumerate(REPEATED_FACTORS)]
    left, right = (al.Matrix(dense_matrix(rng, size, "x", degree, 4)) for degree in (1, 0))
    return [[str(entry) for entry in row] for row in (left @ al.Matrix(middle) @ right).tolist()]


def factors_call(rows: Rows) -> Callable[[], Any]:
    return partial(al.invariant_factors, al.Matrix(rows))


def form_call(rows: Rows) -> Callable[[], Any]:
    return partial(al.smith_form, al.Matrix(rows))


def rank_and_torsion(factors: Any) -> list[int]:
    return [sum(map(bool, factors)), *(d for d in factors if d > 1)]


def degrees(factors: Any) -> list[int]:
    return [al.Poly(d).degree() for d in factors]


def transforms_hold(rows: Rows, form: Any) -> bool:
    unimodular = all(d == 1 for side in (form.U, form.V) for d in al.invariant_factors(side))
    return unimodular and form.U @ al.Matrix(rows) @ form.V == form.D


def fit_the_ranks(rows: Rows, factors: Any) -> bool:
    """Modulo p, the rank is the number of factors that p does not divide."""
    has_determinant = math.prod(factors) == abs(fmpz_mat(rows).det())
    return has_determinant and all(
        nmod_mat(rows, p).rank() == sum(d % p > 0 for d in factors) for p in (2, 3, 5, 2**61 - 1)
    )


def flint_diagonal(form: fmpz_mat) -> list[int]:
    return rank_and_torsion([int(form[i, i]) for i in range(form.nrows())])


FLINT = Peer("FLINT", lambda rows: fmpz_mat(rows).snf, flint_diagonal)
PARI_FACTORS = pari(
    pari_matrix, "matsnf(A)", "concat([#select(d -> d, r)], vecsort(select(d -> d > 1, r)))"
)
PARI_DEGREES = pari(pari_matrix, "matsnf(A, 2)", "vecsort(apply(poldegree, r))")


def integer_case(name: str, build: Callable[..., Rows], peer: Peer, target: float) -> Benchmark:
    return Benchmark(name, build, factors_call, peer, target, answer=rank_and_torsion)


BENCHMARKS = [
    integer_case("smith-200", partial(dense_integers, size=200), FLINT, 3),
    integer_case("smith-torsion-120", partial(with_torsion, size=120), PARI_FACTORS, 1),
    integer_case("smith-chessboard", lambda rng: chessboard(5, 5, 4), PARI_FACTORS, 2),
    Benchmark(
        "smith-boundary-4320",
        lambda rng: chessboard(6, 6, 5),
        factors_call,
        PARI_FACTORS,
        # PARI rarely finishes. The rank is 3390 modulo a large prime, and 3380 modulo 3.
        check=lambda rows, factors: rank_and_torsion(factors) == [3390] + [3] * 10,
    ),
    Benchmark(
        "smith-uv-80",
        partial(dense_integers, size=80),
        form_call,
        pari(pari_matrix, "matsnf(A, 1)"),
        target=1,
        check=transforms_hold,
    ),
    Benchmark(
        "smith-x-12",
        lambda rng: dense_matrix(rng, 12, "x", 2, 4),
        factors_call,
        PARI_DEGREES,
        target=10,
        answer=degrees,
    ),
    Benchmark(
        "smith-x-uv-repeated-12",
        with_repeated_factors,
        form_call,
        pari(pari_matrix, "matsnf(A, 3)"),
        check=transforms_hold,
    ),
]

GROWTH = [
    Growth("smith-dense", dense_integers, factors_call, (100, 316), "rows", fit_the_ranks),
    Growth("smith-torsion", with_torsion, factors_call, (70, 220), "rows", fit_the_ranks),
    Growth("smith-uv", dense_integers, form_call, (40, 126), "rows", transforms_hold),
]
