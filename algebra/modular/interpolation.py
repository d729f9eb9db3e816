"""Interpolation modulo a prime, in any number of variables, at small non-negative integers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from operator import le, mul

from algebra.modular.residues import padded_coefficients, polynomial_maker

Exponents = tuple[int, ...]


@dataclass(frozen=True)
class Grid:
    """The vectors e ≥ 0 with e[i] ≤ degrees[i] and e[0] + … + e[i] ≤ totals[i].

    They serve both as exponents and as points: the set is closed downwards, so a polynomial with
    these exponents is determined by its values at these points. In k variables a bound on the
    total degree leaves about 1/k! of the box.
    """

    degrees: tuple[int, ...]
    totals: tuple[int, ...]

    def extent(self, axis: int, used: int) -> int:
        """How many values a coordinate takes when those before it add up to `used`."""
        return min(self.degrees[axis], min(self.totals[axis:]) - used) + 1

    def __contains__(self, exponents: Exponents) -> bool:
        bounds = self.degrees + self.totals
        return all(map(le, (*exponents, *accumulate(exponents)), bounds))

    def without_last_axis(self) -> Grid:
        return Grid(self.degrees[:-1], self.totals[:-1])

    def size(self) -> int:
        """The number of points, without listing them."""
        if not self.degrees:
            return 1
        by_sum = [1]
        for axis, degree in enumerate(self.degrees[:-1]):
            below = [0, *accumulate(by_sum)]
            largest = min(len(by_sum) - 1 + degree, *self.totals[axis:])
            by_sum = [
                below[min(total + 1, len(by_sum))] - below[max(total - degree, 0)]
                for total in range(largest + 1)
            ]
        return sum(count * self.extent(-1, total) for total, count in enumerate(by_sum))

    @cached_property
    def points(self) -> list[Exponents]:
        """In lexicographic order."""
        points: list[Exponents] = [()]
        for axis in range(len(self.degrees)):
            points = [(*head, e) for head in points for e in range(self.extent(axis, sum(head)))]
        return points

    @cached_property
    def lines(self) -> list[list[int]]:
        """The positions in `points` of each line of two or more points, axis after axis."""
        return [
            line
            for axis in range(len(self.degrees))
            for line in lines_along(self.points, axis)
            if len(line) > 1
        ]


def lines_along(points: Sequence[Exponents], axis: int) -> list[list[int]]:
    """The positions of the points, grouped by all their coordinates but one."""
    lines: dict[Exponents, list[int]] = {}
    for position, point in enumerate(points):
        lines.setdefault(point[:axis] + point[axis + 1 :], []).append(position)
    return list(lines.values())


def interpolate(grid: Grid, values: Sequence[int], prime: int) -> list[int]:
    """The coefficients of the polynomial with these values; both follow `grid.points`.

    The prime must exceed every degree. Divided differences along every axis give Newton's form;
    being triangular, they never need a point outside the grid. The time is quasi-linear.

    >>> interpolate(Grid((2,), (2,)), [1, 6, 17], 101)
    [1, 2, 3]
    """
    basis = _NewtonBasis(max(grid.degrees, default=0) + 1, prime)
    table = list(values)
    for convert in (basis.from_values, basis.to_powers):
        for line in grid.lines:
            for position, entry in zip(line, convert([table[i] for i in line])):
                table[position] = entry
    return table


class _NewtonBasis:
    """The polynomials x(x − 1)…(x − k + 1) for k < length."""

    def __init__(self, length: int, prime: int) -> None:
        self._polynomial = polynomial_maker(prime)
        factorial = 1
        for k in range(1, length):
            factorial = factorial * k % prime
        falling = range(length - 1, 0, -1)
        inverses = accumulate(
            falling, lambda a, k: a * k % prime, initial=pow(factorial, -1, prime)
        )
        self._inverse_factorials = list(inverses)[::-1]
        self._exp_minus = self._polynomial(
            [prime - c if k % 2 else c for k, c in enumerate(self._inverse_factorials)]
        )
        level = [self._polynomial([-k % prime, 1]) for k in range(length)]
        self._left_products = []
        for _ in range((length - 1).bit_length()):
            self._left_products.append(level[::2])
            level = list(map(mul, level[::2], level[1::2]))

    def from_values(self, values: list[int]) -> list[int]:
        """Σ cₖ·tᵏ = e⁻ᵗ · Σ f(k)·tᵏ/k!."""
        series = self._polynomial(list(map(mul, values, self._inverse_factorials)))
        return padded_coefficients(series.mul_low(self._exp_minus, len(values)), len(values))

    def to_powers(self, coefficients: list[int]) -> list[int]:
        """Horner's rule, regrouped into a balanced tree."""
        parts = coefficients
        for products in self._left_products[: (len(parts) - 1).bit_length()]:
            merged = [low + p * high for low, p, high in zip(parts[::2], products, parts[1::2])]
            parts = merged + parts[2 * len(merged) :]
        return padded_coefficients(parts[0], len(coefficients))
