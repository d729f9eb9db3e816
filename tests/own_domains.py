"""A domain such as a user would write, from the documented protocol alone."""

from dataclasses import dataclass

import algebra as al


@dataclass(frozen=True)
class Gaussian:
    re: int
    im: int = 0

    def __add__(self, other):
        return Gaussian(self.re + other.re, self.im + other.im)

    def __neg__(self):
        return Gaussian(-self.re, -self.im)

    def __sub__(self, other):
        return self + -other

    def __mul__(self, other):
        return Gaussian(
            self.re * other.re - self.im * other.im, self.re * other.im + self.im * other.re
        )


class GaussianIntegers(al.Domain):
    def from_int(self, n):
        return Gaussian(n)

    def exact_div(self, a, b):
        scaled, norm = a * Gaussian(b.re, -b.im), b.re**2 + b.im**2
        assert scaled.re % norm == scaled.im % norm == 0
        return Gaussian(scaled.re // norm, scaled.im // norm)
