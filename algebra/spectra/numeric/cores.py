"""Matrices stored as products of rotations, after Aurentz, Mach, Robol, Vandebril and Watkins.

Core k is a rotation of rows k and k + 1, with `mpc` entries. A descending product G₀·G₁·… of
cores is a unitary Hessenberg matrix.
"""

from collections.abc import Sequence

from gmpy2 import mpc, norm, rec_sqrt

from algebra.spectra.numeric.transforms import Number, Rotation, adjoint, rotate_pair


def core(c: Number, s: Number) -> Rotation:
    """The core whose first column points along (c, s), which is not zero."""
    scale = rec_sqrt(norm(c) + norm(s))
    return c * scale, s * scale


def fuse(first: Rotation, second: Rotation) -> Rotation:
    """The product of two cores on the same rows."""
    return core(*rotate_pair(adjoint(first), *second))


def turnover(
    first: Rotation, second: Rotation, third: Rotation
) -> tuple[Rotation, Rotation, Rotation]:
    """Rewrite a product of cores at k, k + 1, k as one at k + 1, k, k + 1, or the reverse.

    One formula does both, because mirroring and conjugating a core gives the same (c, s).
    """
    (c1, s1), (c2, s2), (c3, s3) = first, second, third
    c1_bar, c2_s3 = c1.conjugate(), c2 * s3
    top, middle, bottom = c1 * c3 - s1.conjugate() * c2_s3, s1 * c3 + c1_bar * c2_s3, s2 * s3
    square = norm(middle) + norm(bottom)
    if not square:
        return (mpc(1), mpc(0)), core(top, mpc(0)), core(c2, top.conjugate() * c1 * s2)
    scale = rec_sqrt(square)
    c, s = middle * scale, bottom * scale
    # A quotient keeps products of tiny sines accurate, and the rank-one part lives in those.
    last = core((s * c1_bar).conjugate() * s2 + c.conjugate() * c2, s1 * s2 * scale)
    return (c, s), core(top, mpc(square * scale)), last


def hessenberg_entry(cores: Sequence[Rotation], i: int, j: int) -> Number:
    """Entry (i, j) of a descending product, for j ≥ i − 1."""
    if j < i:
        return cores[j][1]
    value = cores[i - 1][0].conjugate() if i else mpc(1)
    for _, s in cores[i:j]:
        value *= -s.conjugate()
    return value * cores[j][0] if j < len(cores) else value


class Triangle:
    """An upper triangular R that is unitary plus rank one, in 2n cores.

    Bordered by one row and column, R = C*·(B + e₁·yᵀ) with descending products B and C. The zeros
    of R determine y, so it is not stored.
    """

    def __init__(self, last_column: Sequence[Number]) -> None:
        """The identity matrix with its last column replaced."""
        self.c: list[Rotation] = []
        below = mpc(-1)
        for entry in reversed(last_column):
            rotation = core(mpc(entry), below)
            below = rotate_pair(rotation, entry, below)[0]
            self.c.append(adjoint(rotation))
        self.c.reverse()
        self.b = [*self.c[:-1], fuse(self.c[-1], (mpc(0), mpc(1)))]

    def entry(self, i: int, j: int) -> Number:
        """Entry (i, j) near the diagonal, from row i + 1 of C·R = B + e₁·yᵀ."""
        known = sum(
            hessenberg_entry(self.c, i + 1, k) * self.entry(k, j) for k in range(i + 1, j + 1)
        )
        return (hessenberg_entry(self.b, i + 1, j) - known) / self.c[i][1]

    def pass_leftwards(self, rotation: Rotation, k: int) -> Rotation:
        """Rewrite R·G as G′·R′ for a core G at k, and return G′."""
        b, c = self.b, self.c
        rotation, b[k], b[k + 1] = turnover(b[k], b[k + 1], rotation)
        c[k], c[k + 1], rotation = turnover(adjoint(rotation), c[k], c[k + 1])
        return adjoint(rotation)

    def pass_rightwards(self, rotation: Rotation, k: int) -> Rotation:
        """Rewrite G*·R as R′·G′* for a core G at k, and return G′."""
        b, c = self.b, self.c
        rotation, c[k], c[k + 1] = turnover(c[k], c[k + 1], rotation)
        b[k], b[k + 1], rotation = turnover(adjoint(rotation), b[k], b[k + 1])
        return adjoint(rotation)
