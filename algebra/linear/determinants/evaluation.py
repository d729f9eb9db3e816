"""Determinants by evaluation and interpolation modulo primes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from functools import reduce
from itertools import chain, islice, pairwise
from math import prod
from operator import add
from typing import Any

from algebra.errors import LimitError
from algebra.linear.determinants.pencil import linearize, pencil_polynomial
from algebra.linear.determinants.terms import IntegerMatrices, TermMatrix, Terms
from algebra.modular.crt import crt_vectors
from algebra.modular.interpolation import Exponents, Grid, interpolate, lines_along
from algebra.modular.prime_map import map_over_primes

# A point costs about 300 bytes, and each prime 40 more.
MAX_POINTS = 10**7
# Each variable is a level of recursion.
MAX_VARIABLES = 200
# Matrix entries that one task may hold, at 16 bytes each.
MAX_TABLE_ENTRIES = 10**8
# A prime's points are split into tasks of about this many seconds, so that a job with few primes
# still shares out evenly and reports progress.
_TASK_SECONDS = 0.25
_SETUP_SHARE = 0.05
# Scaling a matrix by a power and adding it takes as long as this many additions.
POWER_ADDITIONS = 5


@dataclass(frozen=True)
class _Problem:
    """One coefficient for each of `exponents`, sorted and closed downwards unless sparse."""

    grid: Grid
    exponents: list[Exponents]
    coefficients: IntegerMatrices
    pencils: bool
    is_sparse: bool


def interpolated_determinant(matrix: TermMatrix, *, pencils: bool = False) -> Terms:
    """Take the determinant at each point of the grid modulo each prime, and interpolate.

    The degree bounds fix the points and the coefficient bound fixes the primes, so the result is
    proved. No prime or point is unlucky, since the determinant commutes with reduction.

    With `pencils`, for two or more variables, each line of points along the last variable takes one
    characteristic polynomial instead.
    """
    if not is_within_limits(matrix):
        raise LimitError(
            "the degrees are too high, or the variables too many, for interpolation: "
            "use method='auto'"
        )
    grid = matrix.grid
    if 0 < matrix.modulus <= max(grid.degrees, default=0):
        # GF(p) has too few points, but the determinant over ℤ reduces to the one wanted.
        return interpolated_determinant(matrix.over_integers(), pencils=pencils)
    # A monomial outside the grid is in no term of Leibniz's formula.
    evaluated = replace(matrix, terms={e: c for e, c in matrix.terms.items() if e in grid})
    if pencils:
        evaluated = linearize(evaluated)
    is_sparse = has_few_powers(evaluated)
    exponents = (
        list(evaluated.terms)
        if is_sparse
        else _downward_closure([grid.points[0], *evaluated.terms])
    )
    problem = _Problem(grid, exponents, evaluated.coefficients(exponents), pencils, is_sparse)
    groups, spans = matrix.prime_groups(), _spans(matrix, 0 if is_sparse else len(exponents))
    tasks = [(group, span) for group in groups for span in spans]
    with closing(map_over_primes(_determinants, problem, tasks)) as parts:
        images = [
            interpolate(grid, list(chain.from_iterable(runs)), prime)
            for group in groups
            for prime, *runs in zip(group, *islice(parts, len(spans)))
        ]
    return dict(zip(grid.points, crt_vectors(images, list(chain.from_iterable(groups)))[0]))


def has_few_powers(matrix: TermMatrix) -> bool:
    """Whether summing the powers of one variable beats an addition for each degree."""
    if matrix.variable_count != 1 or not matrix.terms:
        return False
    return POWER_ADDITIONS * len(matrix.terms) < max(matrix.terms)[0]


def is_within_limits(matrix: TermMatrix) -> bool:
    """Whether the points and the table of differences fit in memory."""
    if matrix.variable_count > MAX_VARIABLES:
        return False
    grid = matrix.grid
    # The two highest degrees span a triangle of points, which spares counting a huge grid.
    if prod(sorted(grid.degrees)[-2:]) > 2 * MAX_POINTS or (points := grid.size()) > MAX_POINTS:
        return False
    return min(points, table_length(matrix)) * matrix.size**2 <= MAX_TABLE_ENTRIES


def table_length(matrix: TermMatrix) -> int:
    """An upper bound on the number of matrices in the table of differences."""
    if has_few_powers(matrix):
        return len(matrix.terms)
    degrees = tuple(map(max, zip(*matrix.terms)))
    total = max(map(sum, matrix.terms), default=0)
    return min(
        Grid(degrees, (total,) * len(degrees)).size(),
        sum(prod(e + 1 for e in exponents) for exponents in matrix.terms),
    )


def _downward_closure(monomials: Iterable[Exponents]) -> list[Exponents]:
    """The exponents of all divisors of the monomials, in lexicographic order."""
    found = set(monomials)
    pending = list(found)
    while pending:
        exponents = pending.pop()
        for axis, e in enumerate(exponents):
            if e and (lower := _moved(exponents, axis, -1)) not in found:
                found.add(lower)
                pending.append(lower)
    return sorted(found)


def determinant_seconds(size: int) -> float:
    """The time of `nmod_mat.det` with a 59-bit prime, fitted at sizes 6 to 250."""
    return 5e-7 + 1e-8 * size**2 + 2.2e-10 * size**3


def pencil_seconds(size: int) -> float:
    """The time of `pencil_polynomial`, fitted likewise."""
    return 1e-5 + 7e-8 * size**2 + 2.4e-9 * size**3


def addition_seconds(size: int) -> float:
    """The time to add two `nmod_mat`, fitted likewise."""
    return 2e-7 + 8e-10 * size**2


def _spans(matrix: TermMatrix, table_size: int) -> list[range]:
    """The values of the first variable, in runs."""
    grid = matrix.grid
    length = grid.extent(0, 0) if grid.degrees else 1
    # Each task builds its own table, which must stay a small part of its time.
    depth = max(map(sum, matrix.terms), default=0)
    setup = (4 * depth + 8) * table_size * addition_seconds(matrix.size)
    point = determinant_seconds(matrix.size) + len(matrix.terms) * addition_seconds(matrix.size)
    seconds = len(grid.points) * point
    count = min(int(seconds / max(_TASK_SECONDS, setup / _SETUP_SHARE)) + 1, length)
    return [range(a, b) for a, b in pairwise(length * k // count for k in range(count + 1))]


def _determinants(problem: _Problem, task: tuple[list[int], range]) -> list[list[int]]:
    primes, span = task
    evaluate = _by_powers if problem.is_sparse else _by_differences
    return [
        list(map(int, evaluate(problem, coefficients, span, prime)))
        for prime, coefficients in problem.coefficients.modulo(primes)
    ]


def _by_powers(
    problem: _Problem, coefficients: list[Any], span: range, prime: int
) -> Iterator[Any]:
    for x in span:
        terms = (c * pow(x, e, prime) for (e,), c in zip(problem.exponents, coefficients))
        yield reduce(add, terms).det()


def _by_differences(problem: _Problem, table: list[Any], span: range, prime: int) -> Iterable[Any]:
    if not problem.grid.degrees:
        return [table[0].det()]
    for axis in range(len(problem.grid.degrees)):
        for line in lines_along(problem.exponents, axis):
            differences = _differences([table[i] for i in line], 0 if axis else span.start)
            for i, difference in zip(line, differences):
                table[i] = difference
    return _values(problem, table, span, prime)


def _differences(coefficients: list[Any], start: int) -> list[Any]:
    """f(start), Δf(start), Δ²f(start), … from the coefficients of f, by Horner's rule."""
    table = coefficients[-1:]
    for constant in reversed(coefficients[:-1]):
        # Δᵏ(x·g) = (x + k)·Δᵏg + k·Δᵏ⁻¹g
        middle = [table[k] * (start + k) + table[k - 1] * k for k in range(1, len(table))]
        table = [table[0] * start + constant, *middle, table[-1] * len(table)]
    return table


def _values(problem: _Problem, differences: list[Any], span: range, prime: int) -> Iterator[Any]:
    """The determinant at each point. Adding up mixed differences gives the matrices."""
    grid, exponents = problem.grid, problem.exponents
    position = {e: i for i, e in enumerate(exponents)}
    # Once the variables before an axis are fixed, only the start of the sorted table is left.
    axes = range(len(grid.degrees))
    lengths = [sum(not any(e[:axis]) for e in exponents) for axis in axes]
    steps = [
        [
            (i, position[higher])
            for i, e in enumerate(exponents[: lengths[axis]])
            if (higher := _moved(e, axis, 1)) in position
        ]
        for axis in axes
    ]

    def walk(table: list[Any], axis: int, used: int, values: range) -> Iterator[Any]:
        if problem.pencils and axis == axes[-1] and len(table) > 1:
            yield from map(pencil_polynomial(table[0], table[1], grid.degrees[-1], prime), values)
            return
        for value in values:
            if value != values.start:
                for i, j in steps[axis]:
                    table[i] = table[i] + table[j]
            if axis == axes[-1]:
                yield table[0].det()
            else:
                inner = range(grid.extent(axis + 1, used + value))
                yield from walk(table[: lengths[axis + 1]], axis + 1, used + value, inner)

    return walk(differences, 0, 0, span)


def _moved(exponents: Exponents, axis: int, step: int) -> Exponents:
    return (*exponents[:axis], exponents[axis] + step, *exponents[axis + 1 :])
