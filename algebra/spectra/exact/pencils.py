"""Generalised and polynomial eigenproblems, by the Smith forms of P and of its reversal."""

from __future__ import annotations

from dataclasses import dataclass
from operator import itemgetter
from typing import Any

from algebra.errors import SingularMatrix
from algebra.linear.normal_forms.methods import invariant_factors_in
from algebra.linear.reduction import kernel, rank_of
from algebra.rings.display import Result
from algebra.rings.domain import Domain, Element, Rows
from algebra.rings.matrix import Matrix, export_matrix
from algebra.rings.rows import transpose
from algebra.spectra.exact.embeddings import embeddings, export_in_root, in_reading_order
from algebra.spectra.exact.matrix_polynomials import (
    MatrixPolynomial,
    read_coefficient_matrices,
    read_matrix_polynomial,
)
from algebra.spectra.exact.stems import exponent_of, factorise


@dataclass(frozen=True, repr=False)
class PolynomialSpectrum(Result):
    """Where a matrix polynomial falls below its `rank`, which is its size if it is regular.

    `partial_multiplicities` pairs each distinct finite eigenvalue with the sizes of its Jordan
    blocks, largest first. The minimal indices are empty unless the problem is singular.
    """

    partial_multiplicities: tuple[tuple[Any, tuple[int, ...]], ...]
    infinite_multiplicities: tuple[int, ...]
    rank: int
    right_indices: tuple[int, ...]
    left_indices: tuple[int, ...]
    _matrix: Matrix
    _variable: str

    @property
    def finite(self) -> tuple[Any, ...]:
        """Each as often as its algebraic multiplicity; the real ones first, ascending."""
        return tuple(v for v, sizes in self.partial_multiplicities for _ in range(sum(sizes)))

    @property
    def infinite(self) -> int:
        """The algebraic multiplicity of ∞."""
        return sum(self.infinite_multiplicities)

    @property
    def is_regular(self) -> bool:
        """Whether the matrix is square and its determinant is not the zero polynomial."""
        return not self.right_indices and not self.left_indices

    def eigenvectors(self, value: Any) -> tuple[tuple[Any, ...], ...]:
        """A basis of the kernel of P(value)."""
        ring, rows = self._matrix.subs({self._variable: value})._settled()
        field, basis = kernel(ring, rows, self._matrix.shape[1])
        return tuple(tuple(export_in_root(field, a) for a in vector) for vector in basis)

    def _parts(self) -> dict[str, Any]:
        names = ["finite", "infinite"]
        if len(self.partial_multiplicities) < len(self.finite):
            names.append("partial_multiplicities")
        if self.infinite > 1:
            names.append("infinite_multiplicities")
        if not self.is_regular:
            names = ["is_regular", "rank", *names, "right_indices", "left_indices"]
        return {name: getattr(self, name) for name in names}


def _nonzero_invariant_factors(P: MatrixPolynomial) -> list[Element]:
    factors = invariant_factors_in(P.ring, P.rows, P.columns)
    return [f for f in factors if not P.ring.is_zero(f)]


def _exponents(P: MatrixPolynomial, prime: Element, factors: list[Element]) -> tuple[int, ...]:
    return tuple(filter(None, (exponent_of(P.ring, prime, f) for f in reversed(factors))))


def _at_infinity(P: MatrixPolynomial, rank: int, finite: int, is_regular: bool) -> tuple[int, ...]:
    """The leading matrix loses one unit of rank for each block, which often settles the sizes."""
    blocks = rank - rank_of(P.ring.base, P.coefficients()[-1])
    total = rank * P.degree - finite
    if not blocks:
        return ()
    if is_regular and (blocks == 1 or total - blocks < 2):
        return (total - blocks + 1, *[1] * (blocks - 1))
    return _exponents(P, P.ring.gen(0), _nonzero_invariant_factors(P.reversal()))


def _minimal_indices(field: Domain, matrices: list[Rows], columns: int, count: int) -> list[int]:
    """The degrees of a minimal basis of the kernel, which has dimension `count` over K(x).

    A basis vector of degree e gives k − e + 1 independent solutions of degree at most k.
    """
    indices: list[int] = []
    degree = 0
    while len(indices) < count:
        convolution = [
            [
                a
                for j in range(degree + 1)
                for a in (
                    matrices[power - j][i]
                    if 0 <= power - j < len(matrices)
                    else [field.zero] * columns
                )
            ]
            for power in range(len(matrices) + degree)
            for i in range(len(matrices[0]))
        ]
        solutions = columns * (degree + 1) - rank_of(field, convolution)
        indices += [degree] * (solutions - sum(degree - e + 1 for e in indices))
        degree += 1
    return indices


def spectrum_of(P: MatrixPolynomial, allow_singular: bool) -> PolynomialSpectrum:
    ring, field, height = P.ring, P.ring.base, len(P.rows)
    factors = _nonzero_invariant_factors(P)
    rank = len(factors)
    is_regular = rank == height == P.columns
    if not is_regular and not allow_singular:
        cause = "its determinant is zero" if height == P.columns else "it is not square"
        raise SingularMatrix(
            f"the problem is singular: {cause} for every {ring.variables[0]}, with rank {rank} in "
            f"a {height}×{P.columns} matrix. allow_singular=True gives the values where the rank "
            "falls further, and the minimal indices"
        )
    finite = [
        (root.value, sizes)
        for prime, _ in factorise(ring, factors[-1] if factors else ring.one)
        for sizes in [_exponents(P, prime, factors)]
        for root in embeddings(field, ring.coefficients(prime))
    ]
    matrices = P.coefficients()
    transposed = [transpose(matrix, P.columns) for matrix in matrices]
    return PolynomialSpectrum(
        tuple(in_reading_order(finite, itemgetter(0))),
        _at_infinity(P, rank, sum(map(ring.degree, factors)), is_regular),
        rank,
        tuple(_minimal_indices(field, matrices, P.columns, P.columns - rank)),
        tuple(_minimal_indices(field, transposed, height, height - rank)),
        export_matrix(ring, P.rows, P.columns),
        ring.variables[0],
    )


def polynomial_eigenvalues(
    P: Any,
    var: Any = None,
    *,
    degree: int | None = None,
    allow_singular: bool = False,
    ring: Any = None,
) -> PolynomialSpectrum:
    """The eigenvalues of a matrix of polynomials, or of its coefficients [P₀, P₁, …].

    A `degree` above that of the entries adds eigenvalues at infinity.

    >>> polynomial_eigenvalues([["x^2 - 2", 1], [0, "x - 3"]])
    PolynomialSpectrum(finite=(-sqrt(2), sqrt(2), 3), infinite=1)
    """
    return spectrum_of(read_matrix_polynomial(P, var, degree, ring), allow_singular)


def generalized_eigenvalues(
    A: Any, B: Any, *, allow_singular: bool = False, ring: Any = None
) -> PolynomialSpectrum:
    """The λ for which A·v = λ·B·v has a solution v ≠ 0. B may be singular.

    >>> generalized_eigenvalues([[1, 2], [3, 4]], [[1, 0], [0, 0]])
    PolynomialSpectrum(finite=(-1/2,), infinite=1)
    """
    polynomials, (left, right), columns = read_coefficient_matrices({"A": A, "B": B}, None, ring)
    negated = [[-a for a in row] for row in right]
    pencil = MatrixPolynomial.from_coefficients(polynomials, [left, negated], columns)
    return spectrum_of(pencil, allow_singular)
