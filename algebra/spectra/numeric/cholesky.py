"""The Cholesky reduction of a Hermitian-definite pencil to one Hermitian matrix."""

import gmpy2

from algebra.spectra.numeric.transforms import Floats, conjugate_transpose


def cholesky_factor(rows: Floats) -> Floats | None:
    """The rows of the lower triangular L with L·L* = B, or None if a pivot is not positive."""
    factor: Floats = []
    for i, row in enumerate(rows):
        new: list[gmpy2.mpfr] = []
        for j, earlier in enumerate(factor):
            new.append((row[j] - sum(x * y.conjugate() for x, y in zip(new, earlier))) / earlier[j])
        pivot = row[i].real - sum(abs(x) ** 2 for x in new)
        if pivot <= 0:
            return None
        factor.append([*new, gmpy2.sqrt(pivot)])
    return factor


def reduce_by_cholesky(rows: Floats, factor: Floats) -> Floats:
    """L⁻¹·A·L⁻*, which has the eigenvalues of A − λ·L·L*."""
    return _solve_lower(factor, conjugate_transpose(_solve_lower(factor, rows)))


def _solve_lower(factor: Floats, rows: Floats) -> Floats:
    solution: Floats = []
    for coefficients, row in zip(factor, rows):
        for coefficient, known in zip(coefficients, solution):
            row = [x - coefficient * y for x, y in zip(row, known)]
        solution.append([x / coefficients[-1] for x in row])
    return solution
