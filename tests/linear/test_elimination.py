import functools
import operator
import pickle
import random

import pytest
import sympy as sp
from hypothesis import given, settings, strategies as st
from own_domains import Gaussian, GaussianIntegers

import algebra as al

M = al.Matrix
METHODS = ["auto", "gauss", "bareiss"]
ENTRIES = {
    "ZZ": [0, 0, 1, -2, 3],
    "QQ": [0, 1, "1/2", "-2/3"],
    "GF(3)": [0, 1, 2],
    f"GF({2**89 - 1})": [0, 1, -5],
    "QQ(sqrt(2), I)": [0, 1, "sqrt(2)", "I"],
    "QQ(pi)": [0, 1, "pi"],
    "ZZ[a, b]": [0, 1, "a", "b - 1"],
    "GF(2)[a]": [0, 1, "a"],
    "QQ(a)": [0, 1, "a", "1/(a + 1)"],
    "QQ(sqrt(2))[a]": [0, 1, "a", "sqrt(2)"],
}
rings = pytest.mark.parametrize("ring", ENTRIES)
seeds = st.integers(0, 10**6)
few = settings(max_examples=6)


def scrambled(ring, seed, square=False):
    """A matrix with a planted rank: unitriangular · diag(I, 0) · unitriangular, rows shuffled."""
    rng = random.Random(seed)
    height = rng.randint(1, 4)
    width = height if square else rng.randint(1, 4)
    rank = rng.choice([min(height, width), rng.randint(0, min(height, width))])

    def unitriangular(n):
        rows = [
            [rng.choice(ENTRIES[ring]) if j < i else int(i == j) for j in range(n)]
            for i in range(n)
        ]
        rng.shuffle(rows)
        return M(rows, ring=ring)

    middle = M([[int(i == j < rank) for j in range(width)] for i in range(height)])
    return unitriangular(height) * middle * unitriangular(width).T, rank


def product(matrices, size):
    return functools.reduce(operator.mul, matrices, M.identity(size))


@rings
@few
@given(seeds)
def test_reduced_forms(ring, seed):
    a, rank = scrambled(ring, seed)
    forms = [al.rref(a, method) for method in METHODS]
    for method, form in zip(METHODS, forms):
        assert form == forms[0] and form.rank == al.rank(a, method) == rank
        assert form.transform * a == form.matrix and al.rank(form.transform) == len(a)
    steps = [operation.matrix for operation in reversed(forms[1].operations)]
    assert product(steps, len(a)) == forms[1].transform
    by_columns = al.rref(a.T, by="columns")
    assert by_columns.matrix == forms[0].matrix.T == a.T * by_columns.transform
    assert a.T * product((o.matrix for o in by_columns.operations), len(a)) == by_columns.matrix
    assert pickle.loads(pickle.dumps(forms[0])).transform * a == forms[0].matrix


@rings
@few
@given(seeds)
def test_spaces_and_factorisations(ring, seed):
    a, rank = scrambled(ring, seed)
    kernel = al.nullspace(a)
    assert len(kernel) == a.shape[1] - rank and not any(any(a @ v) for v in kernel)
    assert len(al.row_space(a)) == len(al.column_space(a)) == rank
    assert al.rank([*al.row_space(a), *a]) == al.rank(al.column_space(a)) == rank
    normal = al.rank_normal_form(a)
    assert normal.Q * a * normal.P == normal.D and normal.rank == rank
    assert al.rank(normal.Q) + al.rank(normal.P) == sum(a.shape)
    assert all(
        normal.D[i, j] == int(i == j < rank) for i in range(len(a)) for j in range(a.shape[1])
    )
    lu = al.fraction_free_lu(a)
    assert lu.P * a == lu.L * al.inverse(lu.D) * lu.U and lu.L.shape == (len(a), rank)
    for form in (al.echelon_form(a), al.bareiss_form(a)):
        assert form.pivots == al.rref(a).pivots and al.rref(form.matrix) == al.rref(a)
        assert not any(any(row[:column]) for row, column in zip(form.matrix, form.pivots))
    assert al.echelon_form(a).transform * a == al.echelon_form(a).matrix


@rings
@few
@given(seeds)
def test_square_matrices(ring, seed):
    a, rank = scrambled(ring, seed, square=True)
    size = len(a)
    assert a * al.adjugate(a) == M.identity(size) * al.det(a) == al.adjugate(a) * a
    assert al.rank(al.adjugate(a)) == (size if rank == size else int(rank == size - 1))
    if rank == size:
        assert all(al.inverse(a, method) * a == M.identity(size) for method in METHODS)
        assert product(al.elementary_factors(a), size) == a
    else:
        for function in (al.inverse, al.elementary_factors):
            with pytest.raises(al.SingularMatrix, match=f"rank {rank}"):
                function(a)
    characteristic = al.charpoly(a)
    assert characteristic == al.det(M.identity(size) * al.Poly("x") - a, method="bareiss")
    assert all(al.charpoly(a, method=m) == characteristic for m in ("berkowitz", "determinant"))
    minimal = al.minpoly(a)
    assert minimal == al.minpoly(a, method="powers")
    terms = (a**k * c for k, c in enumerate(reversed(minimal.coefficients("x"))))
    assert al.rank(functools.reduce(operator.add, terms)) == 0


@given(seeds)
def test_against_sympy(seed):
    a, _ = scrambled("QQ", seed)
    reduced, pivots = sp.sympify(a).rref()
    assert (al.rref(a).matrix, al.rref(a).pivots) == (M(reduced), pivots)
    square, _ = scrambled("ZZ[a, b]", seed, square=True)
    assert al.adjugate(square) == M(sp.sympify(square).adjugate(method="laplace"))


def test_decimals_are_exact():
    form = al.rref([[0.8, -0.8, -0.4, 0], [-0.3, 0.9, -0.4, 0], [-0.5, -0.1, 0.8, 0]])
    assert form.matrix == M([[1, 0, "-17/12", 0], [0, 1, "-11/12", 0], [0, 0, 0, 0]])


def test_a_disguised_zero_is_no_pivot():
    assert al.rank([["5*sqrt(2) - 5", -5], ["5 - 5*sqrt(2)/2", "-5*sqrt(2)/2"]]) == 1
    assert al.rank([["sqrt(2) + sqrt(3) - sqrt(5 + 2*sqrt(6))"]]) == 0


def test_the_textbook_takes_the_first_non_zero_pivot():
    operations = al.rref([[0, 1], [2, 4], [3, "a"]], "gauss").operations
    assert list(map(str, operations)) == [
        "R1 ↔ R2",
        "R1 ← (1/2)·R1",
        "R3 ← R3 − 3·R1",
        "R1 ← R1 − 2·R2",
        "R3 ← R3 − (a − 6)·R2",
    ]


def test_empty_and_zero_matrices():
    assert al.rank([]) == 0 and al.inverse([]) == al.adjugate([]) == M([]) == al.rref([]).matrix
    assert al.charpoly([]) == al.minpoly([]) == 1 and al.inertia([]) == (0, 0, 0)
    assert al.nullspace(M([[], []]).T) == ((1, 0), (0, 1)) and al.rref(
        [[], []]
    ).transform == M.identity(2)
    assert al.minpoly([[0, 0], [0, 0]]) == al.Poly("x") and al.adjugate([[0]]) == M([[1]])


def test_minimal_polynomials_with_large_entries():
    prime = 2**63 + 29
    assert al.minpoly([[10**20, 0], [0, 1]]) == al.Poly("(x - 10^20)*(x - 1)")
    assert al.minpoly([[1, prime], [0, 1]]) == al.Poly("(x - 1)^2")


def test_the_variable_of_a_characteristic_polynomial():
    assert al.charpoly([["x"]]) == al.Poly("t - x") and al.minpoly(
        [[2, 0], [0, 2]], "s"
    ) == al.Poly("s - 2")
    with pytest.raises(al.AlgebraError, match="occurs in the matrix"):
        al.charpoly([["x"]], "x")


def test_a_users_own_domain():
    ring, i = GaussianIntegers(), Gaussian(0, 1)
    rows = [[0, i, 2], [Gaussian(1, 1), 3, i], [2, "5", Gaussian(1, -2)]]
    expected = sp.Matrix([[0, sp.I, 2], [1 + sp.I, 3, sp.I], [2, 5, 1 - 2 * sp.I]]).det().expand()
    determinant = Gaussian(*map(int, expected.as_real_imag()))
    assert al.det(rows, ring=ring) == al.det(rows, "bareiss", ring=ring) == determinant
    assert (
        al.rank(rows, ring=ring) == 3
        and al.bareiss_form(rows, ring=ring).matrix[2, 2] == -determinant
    )
    assert (M(rows, ring=ring) * al.adjugate(rows, ring=ring))[1, 1] == determinant
    assert al.charpoly(rows, ring=ring).coefficients()[-1] == -determinant
    with pytest.raises(al.AlgebraError, match="not a field"):
        al.inverse(rows, ring=ring)


@pytest.mark.parametrize("method", ["auto", "congruence", "descartes"])
@pytest.mark.parametrize("ring", ["QQ", "QQ(pi)"])
@few
@given(
    st.lists(
        st.sampled_from(["0", "2", "-1/3", "sqrt(2) - 1.5", "pi - 3"]), min_size=1, max_size=4
    ),
    seeds,
)
def test_planted_inertia(method, ring, diagonal, seed):
    rng, n = random.Random(seed), len(diagonal)
    change = M(
        [[rng.choice(ENTRIES[ring]) if j < i else int(i == j) for j in range(n)] for i in range(n)]
    )
    form = (
        change
        * M([[d if i == j else 0 for j in range(n)] for i, d in enumerate(diagonal)])
        * change.T
    )
    signs = [sp.sign(sp.sympify(d)) for d in diagonal]
    assert al.inertia(form, method) == (signs.count(1), signs.count(-1), signs.count(0))


def test_inertia_without_a_diagonal_pivot():
    assert al.inertia([[0, 1, 1], [1, 0, 1], [1, 1, 0]], "congruence") == (1, 2, 0)


@pytest.mark.parametrize(
    "rows, cause",
    [
        ([[1, 2], [3, 4]], "symmetric"),
        ([["a"]], "value of a"),
        ([["I"]], "not real"),
        ([[1, 2]], "square"),
    ],
)
def test_inertia_refusals(rows, cause):
    with pytest.raises(al.AlgebraError, match=cause):
        al.inertia(rows)
