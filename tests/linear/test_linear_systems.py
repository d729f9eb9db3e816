import itertools
import pickle
from fractions import Fraction

import pytest
import sympy as sp
from hypothesis import given, strategies as st

import algebra as al

P = al.Poly


def augmented_matrices(entries):
    return st.integers(2, 4).flatmap(
        lambda width: st.lists(
            st.lists(entries, min_size=width, max_size=width), min_size=1, max_size=4
        )
    )


@pytest.mark.parametrize("method", ["auto", "gauss", "bareiss"])
@given(augmented_matrices(st.integers(-1, 2)))
def test_a_solution_or_a_certificate(method, rows):
    a, b = al.Matrix(rows)[:, :-1], tuple(row[-1] for row in rows)
    solution = al.solve_linear(a, b, method=method)
    assert (solution.rank, solution.augmented_rank) == (
        sp.sympify(a).rank(),
        sp.Matrix(rows).rank(),
    )
    if solution:
        assert a @ solution.particular == b == a @ solution.general
        assert len(solution.kernel) == len(solution.free_variables) == a.shape[1] - solution.rank
    else:
        assert al.Matrix(rows).T @ solution.certificate == (0,) * a.shape[1] + (1,)
    assert pickle.loads(pickle.dumps(solution)) == solution


@pytest.mark.parametrize("method", ["auto", "gauss"])
@given(augmented_matrices(st.sampled_from([0, 1, -1, "a", "a - 1", "b", "a*b"])))
def test_the_answer_holds_wherever_its_assumptions_do(method, rows):
    matrix = al.Matrix(rows)
    generic = al.solve_linear(matrix[:, :-1], matrix[:, -1], method=method)
    for a, b in itertools.product(range(-1, 3), repeat=2):
        if all(f.subs(a=a, b=b) != 0 for f in generic.assumptions):
            special = matrix.subs(a=a, b=b)
            solution = al.solve_linear(special[:, :-1], special[:, -1])
            assert (solution.rank, solution.augmented_rank) == (
                generic.rank,
                generic.augmented_rank,
            )
            if generic:
                assert al.Matrix([generic.general]).subs(a=a, b=b)[0] == solution.general


def test_equations():
    solution = al.solve_linear(["x + y + z = 1", "x - y = 2"])
    assert solution["x"] == P("(3 - z)/2") and solution[2] == P("z")
    assert solution.particular == (Fraction(3, 2), Fraction(-1, 2), 0)
    assert str(solution) == "x = -z/2 + 3/2, y = -z/2 - 1/2, z free"


def test_parameters_are_stated():
    solution = al.solve_linear(["m*x + y = 1", "x + m*y = 1/k"], variables="x, y")
    assert set(solution.assumptions) == {P("k"), P("m - 1"), P("m + 1")}
    assert al.solve_linear([[1], [1]], [1, "a"]).assumptions == (P("a - 1"),)
    assert len(al.solve_linear([["(a + 10^30)*(a + 10^31)"]], [1]).assumptions) == 2


def test_the_callers_symbols_name_the_free_unknowns():
    x, y = sp.symbols("x y", real=True)
    assert sp.sympify(al.solve_linear([sp.Eq(x + y, 1)])[x]) == 1 - y


def test_modulo_a_prime():
    assert al.solve_linear(["2x = 1", "x + y = 0"], ring="GF(5)").particular == (3, 2)
    assert al.solve_linear([[2]], [1], ring="GF(5)").particular == (3,)


@pytest.mark.parametrize(
    "arguments, cause",
    [
        ((["x*y = 1"],), "equation 1 is not linear"),
        ((["x = 1", "1/x = y"],), "equation 2 is not linear"),
        (([[1, 2]],), "right-hand side"),
        (([[1, 2]], [1, 2]), "2 entries"),
        (([[1, 2]], ["1 +"]), "row 1, right-hand side"),
    ],
)
def test_refusals(arguments, cause):
    with pytest.raises(al.AlgebraError, match=cause):
        al.solve_linear(*arguments)
