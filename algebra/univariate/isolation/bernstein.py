"""Bernstein coefficients as floats with proved error bounds.

Halving an interval only averages its Bernstein coefficients, so it is stable in floating point
and errors are bounded by averaging their bounds in the same way.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from flint import arb

from algebra.univariate.isolation.points import ball_magnitude

# The largest coefficient is scaled to about 2^900. No error bound is below the floor, so what
# underflow loses is always covered by the relative margin in `Halver.halve`.
_TOP_EXPONENT = 900
_FLOOR = 2.0**-800
_EPSILON = 2.0**-52
# De Casteljau's triangle advances this many rows at once, through BLAS.
_BLOCK = 128


@dataclass(frozen=True)
class Coefficients:
    """A positive multiple of the true coefficients lies within `errors` of `values`."""

    values: np.ndarray
    errors: np.ndarray

    @classmethod
    def from_balls(cls, balls: list[arb]) -> Coefficients:
        largest = max(ball.abs_upper() for ball in balls)
        scale = arb(2) ** (_TOP_EXPONENT - ball_magnitude(largest))
        scaled = [ball * scale for ball in balls]
        values = np.array([float(ball) for ball in scaled])
        values[np.abs(values) < _FLOOR] = 0
        radii = np.array([float(ball.rad()) for ball in scaled])
        return cls(values, radii * (1 + 4 * _EPSILON) + 2 * _EPSILON * np.abs(values) + 2 * _FLOOR)

    def is_sharp(self) -> bool:
        """Whether more precise balls would give little more."""
        sizes = np.abs(self.values)
        scale = np.maximum(sizes, min(sizes[0], sizes[-1]))
        return bool(np.all(self.errors <= scale * 2.0**-44 + 4 * _FLOOR))

    def last_sign(self) -> int:
        """The sign at the upper end, or 0 when it is in doubt."""
        return int(np.sign(self.values[-1])) if abs(self.values[-1]) > self.errors[-1] else 0

    def variations(self, first_sign: int, last_sign: int) -> tuple[int, int]:
        """The fewest and the most sign changes there can be, given the signs at the ends."""
        positive, certain = self.values > 0, np.abs(self.values) > self.errors
        positive[0], positive[-1] = first_sign > 0, last_sign > 0
        certain[0] = certain[-1] = True
        places = np.flatnonzero(certain)
        signs = positive[places]
        changes = signs[1:] != signs[:-1]
        fewest = int(np.count_nonzero(changes))
        if len(places) == len(certain):
            return fewest, fewest
        steps = np.diff(places)
        return fewest, int(np.sum(steps - (steps + changes) % 2))


class Halver:
    """De Casteljau's algorithm at t = 1/2 for one degree."""

    def __init__(self, degree: int) -> None:
        self.block = min(degree, _BLOCK)
        # Row i holds C(i, j)/2^i, with at most i roundings an entry.
        self.weights = np.zeros((self.block + 1, self.block + 1))
        self.weights[0, 0] = 1
        for i in range(self.block):
            self.weights[i + 1] = self.weights[i] / 2
            self.weights[i + 1, 1:] += self.weights[i, :-1] / 2
        # A block rounds its weights, and sums block + 1 products in some order. Each rounding
        # costs half an epsilon, so this bounds the relative error of a whole pass with room left.
        self.rounding = _EPSILON * (degree + 4 * math.ceil((degree + 1) / self.block) + 8)

    def halve(self, whole: Coefficients) -> tuple[Coefficients, Coefficients]:
        errors = (whole.errors + self.rounding * np.abs(whole.values)) * (1 + 2 * self.rounding)
        left, right = map(Coefficients, self._edges(whole.values), self._edges(errors))
        return left, right

    def _edges(self, row: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The two sides of the triangle of repeated averages of neighbours."""
        left, right = [], []
        while len(row) > self.block + 1:
            weights = self.weights[:-1, :-1]
            left.append(weights @ row[: self.block])
            right.append(weights @ row[: -self.block - 1 : -1].copy())
            row = np.convolve(row, self.weights[-1], "valid")
        weights = self.weights[: len(row), : len(row)]
        left.append(weights @ row)
        right.append(weights @ row[::-1].copy())
        return np.concatenate(left), np.concatenate(right)[::-1]
