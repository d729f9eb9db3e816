"""Determinants in one variable by one characteristic polynomial for each prime."""

from __future__ import annotations

from itertools import accumulate, pairwise

from algebra.errors import AlgebraError, LimitError
from algebra.linear.determinants.terms import IntegerMatrices, TermMatrix, Terms
from algebra.modular.crt import crt_vectors
from algebra.modular.prime_map import map_over_primes
from algebra.modular.residues import padded_coefficients, polynomial_maker, reduce_matrix

# One prime takes about five minutes and 1 GB at this size.
MAX_PENCIL_SIZE = 5000


def pencil_determinant(matrix: TermMatrix) -> Terms:
    """det(A + xB) is a characteristic polynomial up to a change of variable; B may be singular.

    A matrix of higher degree is first made into a larger pencil with the same determinant.
    """
    if matrix.variable_count != 1:
        raise AlgebraError("method 'pencil' needs polynomials in one variable: use method='auto'")
    if pencil_size(matrix) > MAX_PENCIL_SIZE:
        raise LimitError("the degrees are too high for method 'pencil': use method='auto'")
    primes = matrix.primes()
    images = list(
        map_over_primes(_pencil_image, (_linearize(matrix), matrix.grid.degrees[0]), primes)
    )
    if not images[0]:
        return pencil_determinant(matrix.over_integers())
    return {(k,): c for k, c in enumerate(crt_vectors(images, primes)[0])}


def pencil_size(matrix: TermMatrix) -> int:
    return sum(_row_degrees(matrix))


def _row_degrees(matrix: TermMatrix) -> list[int]:
    return [max([1, *row.values()]) for row in matrix.entry_degrees(sum)]


def _linearize(matrix: TermMatrix) -> IntegerMatrices:
    """The companion pencil, as its matrices A and B.

    A row r₀ + r₁x + … + r_d·xᵈ becomes the rows r₀, r₁, …, r_{d−1} + r_d·x, and d − 1 new columns
    hold −x in one of these rows and 1 in the next. Eliminating those ones is Horner's rule.
    """
    n, degrees = matrix.size, _row_degrees(matrix)
    size = sum(degrees)
    starts = accumulate((d - 1 for d in degrees), initial=n)
    chains = [[i, *range(s, s + d - 1)] for i, (s, d) in enumerate(zip(starts, degrees))]
    constant, linear = [0] * size**2, [0] * size**2
    for chain in chains:
        for previous, row in pairwise(chain):
            linear[previous * size + row], constant[row * size + row] = -1, 1
    for (power,), entries in matrix.terms.items():
        for position, coefficient in entries.items():
            chain, column = chains[position // n], position % n
            if power < len(chain):
                constant[chain[power] * size + column] = coefficient
            else:
                linear[chain[-1] * size + column] = coefficient
    return IntegerMatrices(size, [constant, linear])


def _pencil_image(problem: tuple[IntegerMatrices, int], prime: int) -> list[int]:
    """The coefficients of det(A + xB), or [] when GF(prime) has too few points to find them."""
    pencil, degree = problem
    a, b = (reduce_matrix(matrix, prime) for matrix in pencil.matrices)
    if degree == pencil.size and (leading := b.det()):
        return padded_coefficients(b.solve(-a).charpoly() * leading, degree + 1)
    for shift in range(min(degree + 1, prime)):
        shifted = a + b * shift
        if scale := shifted.det():
            # det(M + tB) = det M · det(I + t·M⁻¹B), where t = x − shift.
            polynomial = polynomial_maker(prime)
            in_t = polynomial(shifted.solve(-b).charpoly().coeffs()[::-1]) * scale
            return padded_coefficients(in_t.compose(polynomial([-shift % prime, 1])), degree + 1)
    return [0] * (degree + 1) if degree < prime else []
