"""Matrices that are singular, sparse, structured, or misleading modulo a prime."""

from __future__ import annotations

import random
from collections.abc import Sequence

from benchmarks.crosscheck.cases import ONE, ZERO, Case, Rows, X
from benchmarks.crosscheck.inputs.drawing import (
    NUMBER_FIELDS,
    PI_FIELDS,
    PRIME_FIELDS,
    RATIONALS,
    REAL_FIELDS,
    Draw,
    substituted,
)

_ALL_FIELDS = (RATIONALS,) * 4 + (PRIME_FIELDS, NUMBER_FIELDS) * 2 + (PI_FIELDS,)
_SHAPES = ("dense", "sparse", "low rank", "repeated line", "blocks", "band", "skew", "planted")
_POLYNOMIAL_SHAPES = ("cancelling leads", "cancelling leads", "homogeneous", "high powers")


def determinant_case(rng: random.Random) -> Case:
    draw, is_large = Draw(rng, *_ALL_FIELDS), rng.random() < 0.3
    names = rng.choice(("", "x", "x", "x", "xy", "xy", "xyz"))
    load = len(names) + bool(draw.field.generator)
    size = rng.randint(6, (40, 18, 9, 6, 6)[load]) if is_large else rng.randint(1, 5 - load // 3)
    if is_large and load > 1:
        draw.keep_short()
    degree = rng.randint(1, 3 if load < 2 else 1 if is_large else 2)
    return _matrix_case(draw, size, size, names, degree, is_large)


def echelon_case(rng: random.Random) -> Case:
    draw, is_large = Draw(rng, *_ALL_FIELDS), rng.random() < 0.15
    names = "" if is_large or draw.field.generator == "pi" else rng.choice(("", "", "x"))
    most = 4 if names or draw.field.generator == "pi" else 6
    if is_large:
        most = 45 if not draw.field.generator else 9 if draw.field.minimal else 5
    return _matrix_case(draw, *_dimensions(draw, most), names, 1, is_large)


def smith_case(rng: random.Random) -> Case:
    names, is_large = rng.choice(("", "x")), rng.random() < 0.2
    families = (RATIONALS, PRIME_FIELDS) + (() if is_large else (NUMBER_FIELDS,))
    draw = Draw(rng, *families) if names else Draw(rng, RATIONALS)
    if names or draw.style == "fractions":
        draw.keep_short()
    if names and is_large and draw.chance(0.5):
        return _large_pencil_case(draw)
    if not is_large:
        most = 7 if not names else 3 if draw.field.generator else 4
    elif names:
        most = 20 if draw.field.characteristic else 7
    else:
        most = 70 if draw.style == "tiny" else 25
    degree = 1 if is_large else rng.randint(1, 2)
    return _matrix_case(draw, *_dimensions(draw, most), names, degree, is_large)


def _large_pencil_case(draw: Draw) -> Case:
    """xI − A, or x²I − A, just beyond the size at which the determinant is taken first."""
    draw.field = draw.rng.choice(PRIME_FIELDS)
    size, power = draw.rng.randint(17, 19), X ** draw.rng.choice((1, 1, 2))
    operator = _conjugated(draw, _jordan_blocks(draw, size), 4 * size)
    rows = _combined(_diagonal([power] * size, size, size), -1, operator)
    return _finished(draw, "characteristic matrix", "x", rows, True)


def inertia_case(rng: random.Random) -> Case:
    draw = Draw(rng, RATIONALS, RATIONALS, RATIONALS, REAL_FIELDS, REAL_FIELDS, PI_FIELDS)
    is_large = draw.field.is_rational and draw.chance(0.25)
    size = rng.randint(8, 30) if is_large else rng.randint(1, 4 if draw.field in PI_FIELDS else 7)
    shape, rows = _shaped(draw, size, size, "", 0)
    symmetry = rng.choice(("mirrored", "hollow", "congruent", "nearly singular"))
    if symmetry in ("mirrored", "hollow"):
        rows = [[rows[min(i, j)][max(i, j)] for j in range(size)] for i in range(size)]
    else:
        signs = _diagonal([rng.choice((1, -1, 0)) * ONE for _ in rows], size, size)
        rows = _multiply(_transpose(rows), _multiply(signs, rows))
    for i in range(size):
        if symmetry == "hollow":
            rows[i][i] = ZERO
        elif symmetry == "nearly singular":
            rows[i][i] += ONE * rng.randint(-1, 1) / 10**30
    return Case(f"{shape}, {symmetry}", draw.field, (), rows, is_large)


def operator_case(rng: random.Random) -> Case:
    """A square matrix of numbers, most often with repeated eigenvalues in several blocks."""
    draw = Draw(rng, RATIONALS, RATIONALS, PRIME_FIELDS, NUMBER_FIELDS)
    is_large = not draw.field.generator and draw.chance(0.2)
    size = rng.randint(9, 26) if is_large else rng.randint(1, 5 if draw.field.generator else 8)
    if draw.chance(0.35):
        return _matrix_case(draw, size, size, "", 0, is_large)
    rows = _conjugated(draw, _jordan_blocks(draw, size), rng.choice((0, size, 3 * size)))
    return _finished(draw, "Jordan blocks", "", rows, is_large)


def _conjugated(draw: Draw, rows: Rows, steps: int) -> Rows:
    for _ in range(steps if len(rows) > 1 else 0):
        (i, j), factor = draw.rng.sample(range(len(rows)), 2), draw.rng.choice((-1, 1, 2))
        rows[i] = [a + factor * b for a, b in zip(rows[i], rows[j])]
        for row in rows:
            row[j] -= factor * row[i]
    return rows


def _jordan_blocks(draw: Draw, size: int) -> Rows:
    """Companion blocks of a few polynomials, some of them chained by an entry beside them."""
    rng = draw.rng
    pool = [[draw.point() for _ in range(rng.choice((1, 1, 1, 2, 2, 3)))] for _ in range(2)]
    unlucky = draw.unlucky if draw.style in ("unlucky", "long") else 1
    pool.append([pool[0][0] + unlucky, *pool[0][1:]])
    rows, start = _diagonal([], size, size), 0
    while start < size:
        column = rng.choice(pool)[: size - start]
        for i, entry in enumerate(column, start):
            rows[i][start + len(column) - 1] = entry
            if i:
                rows[i][i - 1] += 1 if i > start else rng.choice((0, 1, unlucky))
        start += len(column)
    return rows


def _dimensions(draw: Draw, most: int) -> tuple[int, int]:
    height, width = (draw.rng.randint(1 if most < 9 else most // 2, most) for _ in range(2))
    return height, height if draw.chance(0.4) else width


def _matrix_case(
    draw: Draw, height: int, width: int, names: str, degree: int, is_large: bool
) -> Case:
    shape, rows = _shaped(draw, height, width, names, degree)
    return _finished(draw, shape, names, rows, is_large)


def _finished(draw: Draw, shape: str, names: str, rows: Rows, is_large: bool) -> Case:
    rows = [[draw.disguised(entry, names) for entry in row] for row in rows]
    label = f"{len(rows)}×{len(rows[0])} {shape}, {draw.style}"
    return Case(label, draw.field, tuple(names), rows, is_large)


def _shaped(draw: Draw, height: int, width: int, names: str, degree: int) -> tuple[str, Rows]:
    rng = draw.rng
    shape = rng.choice(_SHAPES + (_POLYNOMIAL_SHAPES if names else ("singular modulo a prime",)))

    def filled(m=height, n=width, top=degree, lowest=0, keep=lambda i, j: True) -> Rows:
        return [
            [draw.polynomial(names, top, 0.9, lowest) if keep(i, j) else ZERO for j in range(n)]
            for i in range(m)
        ]

    def low_rank(top: int, lowest: int = 0) -> Rows:
        rank = rng.randint(1, max(min(height, width) - 1, 1))
        return _multiply(filled(n=rank, top=0), filled(m=rank, top=top, lowest=lowest))

    rows = filled(lowest=degree if shape == "homogeneous" else 0)
    if shape == "sparse":
        share = rng.choice((0, 1, 2, 3, 3)) / max(width, 4)
        rows = _shuffled(
            draw, filled(keep=lambda i, j: draw.chance(0.9 * bool(share) if i == j else share))
        )
    elif shape == "low rank":
        rows = low_rank(degree)
    elif shape == "repeated line":
        factor = rng.choice((0, 1, -1, 2))
        rows[rng.randrange(height)] = [factor * entry for entry in rng.choice(rows)]
    elif shape == "blocks":
        step = rng.randint(1, height)
        rows = _shuffled(draw, filled(keep=lambda i, j: i // step <= j // step))
    elif shape == "band":
        reach = rng.randint(1, 2)
        rows = filled(keep=lambda i, j: abs(i - j) <= reach or i * j == 0 < reach - 1)
    elif shape == "skew" and height == width:
        rows = _combined(rows, -1, _transpose(rows))
    elif shape == "planted":
        rows = _planted(draw, height, width, names)
    elif shape == "singular modulo a prime":
        rows = _combined(low_rank(0), draw.unlucky, filled(keep=lambda i, j: draw.chance(0.5)))
    elif shape == "cancelling leads":
        rows = _combined(low_rank(degree, degree), 1, filled(top=degree - 1))
    elif shape == "high powers":
        rows = [[substituted(entry, x=X**2) for entry in row] for row in rows]
        rows[rng.randrange(height)][rng.randrange(width)] += X ** rng.choice((1, 9, 24))
    if draw.chance(0.1):
        rows[rng.randrange(height)][rng.randrange(width)] += rng.choice((10**20, -(2**64), 3**200))
    return shape, rows


def _planted(draw: Draw, height: int, width: int, names: str) -> Rows:
    """A diagonal whose entries share factors, behind unimodular operations."""
    rng = draw.rng
    primes = [X, X, X + draw.point(), X**2 + 1] if names else [2, 2, 3, draw.rational().p]
    entries = [ONE * rng.choice([0, 1, *primes * 4]) for _ in range(min(height, width))]
    rows = _diagonal([entry * rng.choice((1, 1, *primes)) for entry in entries], height, width)
    for _ in range(2):
        for _ in range(rng.randint(1, 3) * len(rows) if len(rows) > 1 else 0):
            (i, j), factor = rng.sample(range(len(rows)), 2), rng.choice((-1, 1, 2))
            rows[i] = [a + factor * b for a, b in zip(rows[i], rows[j])]
        rows = _transpose(rows)
    return rows


def _diagonal(entries: Sequence, height: int, width: int) -> Rows:
    rows = [[ZERO] * width for _ in range(height)]
    for i, entry in enumerate(entries):
        rows[i][i] = entry
    return rows


def _shuffled(draw: Draw, rows: Rows) -> Rows:
    columns = _transpose(draw.rng.sample(rows, len(rows)))
    return _transpose(draw.rng.sample(columns, len(columns)))


def _transpose(rows: Rows) -> Rows:
    return [list(column) for column in zip(*rows)]


def _combined(first: Rows, factor: int, second: Rows) -> Rows:
    return [[a + factor * b for a, b in zip(*pair)] for pair in zip(first, second)]


def _multiply(left: Rows, right: Rows) -> Rows:
    columns = _transpose(right)
    return [[sum((a * b for a, b in zip(row, line)), ZERO) for line in columns] for row in left]
