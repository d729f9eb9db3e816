"""Each disagreement that the differential run has found, cut down to a small input."""

import pytest

import algebra as al

# The first prime of FLINT's multimodular minimal polynomial, which is not proved.
P = 2**63 + 29


@pytest.mark.parametrize(
    ("rows", "minimal"),
    [
        ([[10**20, 0], [0, 1]], "(x - 10^20)*(x - 1)"),
        ([[2**64, 0], [0, 0]], "x*(x - 2^64)"),
        ([[P, 0], [0, 0]], f"x*(x - {P})"),
        ([[1, P], [0, 1]], "(x - 1)^2"),
        ([[1, 0, 0], [0, 1 + P, 0], [0, 0, 1]], f"(x - 1)*(x - 1 - {P})"),
        ([["1/2", 0, 0], [0, "1/2", f"{P}/3"], [0, 0, "1/2"]], "(x - 1/2)^2"),
    ],
)
def test_minimal_polynomials_that_flint_gets_wrong(rows, minimal):
    assert al.minpoly(rows) == al.Poly(minimal)


def test_a_jordan_block_that_vanishes_modulo_a_prime_is_seen():
    assert not al.is_diagonalizable([[1, P], [0, 1]], over="C")
    assert al.is_diagonalizable([[1, 0, 0], [0, 1 + P, 0], [0, 0, 1]], over="Q")
