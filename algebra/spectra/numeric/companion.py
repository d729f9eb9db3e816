"""Roots of a polynomial by QR or QZ on its companion form, at O(n) work a sweep.

The companion matrix is Q·R, with Q unitary Hessenberg and R a `Triangle`. A sweep keeps that
shape: the bulge is one extra core, which moves down a row each time it passes through R and Q.
Coefficients come lowest first, and neither the first nor the last is zero.
"""

from collections.abc import Sequence

from gmpy2 import mpc, norm

from algebra.spectra.numeric.cores import Triangle, core, fuse, hessenberg_entry, turnover
from algebra.spectra.numeric.iteration import Iteration
from algebra.spectra.numeric.monitor import Monitor
from algebra.spectra.numeric.qz import divide_corner
from algebra.spectra.numeric.transforms import Floats, Number, Rotation, adjoint, length


class CompanionQR(Iteration):
    """Implicit single-shift QR on the companion matrix."""

    def __init__(self, coefficients: Sequence[Number], monitor: Monitor) -> None:
        super().__init__(len(coefficients) - 1, monitor)
        self.divisor = self.choose_divisor(coefficients)
        constant, *middle = (a / self.divisor for a in coefficients[:-1])
        # Q shifts cyclically, with the sign that makes its determinant 1.
        self.q: list[Rotation] = [(mpc(0), mpc(1))] * (self.size - 1)
        self.r = Triangle([*(-a for a in middle), (-1) ** self.size * constant])
        self.negligible_square = self.epsilon**2

    def choose_divisor(self, coefficients: Sequence[Number]) -> Number:
        return coefficients[-1]

    def entry(self, i: int, j: int) -> Number:
        terms = range(max(i - 1, 0), j + 1)
        return sum(hessenberg_entry(self.q, i, k) * self.r.entry(k, j) for k in terms)

    def split(self, k: int) -> bool:
        c, s = self.q[k - 1]
        if norm(s) > self.negligible_square:
            return False
        self.q[k - 1] = (c, mpc(0))
        return True

    def shift_at_top(self) -> Number:
        """What the shift takes from the first entry of the window."""
        return self.shifts[0]

    def right_rotation(self, left: Rotation, k: int) -> Rotation:
        """The rotation of columns that goes with a rotation of rows: the same, in a similarity."""
        return left

    def sweep(self) -> None:
        q, lo, hi = self.q, self.lo, self.hi
        bulge = core(self.entry(lo, lo) - self.shift_at_top(), self.entry(lo + 1, lo))
        # The deflated cores at each end of the window are diagonal, and only turn a sine's phase.
        c, s = adjoint(bulge)
        q[lo] = fuse((c, s * q[lo - 1][0].conjugate() if lo else s), q[lo])
        for k in range(lo, hi):
            bulge = self.r.pass_leftwards(self.right_rotation(bulge, k), k)
            if k + 1 < hi:
                bulge, q[k], q[k + 1] = turnover(q[k], q[k + 1], bulge)
        c, s = bulge
        q[hi - 1] = fuse(q[hi - 1], (c, s * q[hi][0] if hi < len(q) else s))


class CompanionQZ(CompanionQR):
    """Implicit single-shift QZ on the companion pencil Q·R − λT, with T = diag(1, …, 1, aₙ)."""

    def __init__(self, coefficients: Sequence[Number], monitor: Monitor) -> None:
        super().__init__(coefficients, monitor)
        self.t = Triangle([*[mpc(0)] * (self.size - 1), coefficients[-1] / self.divisor])

    def choose_divisor(self, coefficients: Sequence[Number]) -> Number:
        # Backward stability needs coefficients of the size of the pencil's other entries.
        return length(coefficients)

    def converged(self) -> list[Number]:
        return [value / self.t.entry(self.hi, self.hi) for value in super().converged()]

    def corner(self) -> Floats:
        t, hi = self.t.entry, self.hi
        return divide_corner(super().corner(), t(hi - 1, hi - 1), t(hi - 1, hi), t(hi, hi))

    def shift_at_top(self) -> Number:
        return self.shifts[0] * self.t.entry(self.lo, self.lo)

    def right_rotation(self, left: Rotation, k: int) -> Rotation:
        return self.t.pass_rightwards(left, k)
