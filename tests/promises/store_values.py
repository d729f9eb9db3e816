"""Pickle one value of every kind into stored/VERSION.json. Run it once for each release."""

import base64
import json
import pickle
from pathlib import Path

import sympy

import algebra as al

STORED = Path(__file__).with_name("stored")
CUBIC = [[0, 1, 0], [0, 0, 1], [1, 1, 0]]
SMALL = [[2, 4], [6, 9]]
CIRCLE = ["x^2 + y^2 - 4", "x*y - 1"]


def values():
    yield from al.Matrix([["1/x", "sqrt(2)*x + I", "1/(pi + 1)", "sqrt(1 + cbrt(2))"]])[0]
    yield al.Poly(sympy.Symbol("x", positive=True) * 10**30 / 7)
    yield al.Poly("3*x + 9", ring="GF(7)[x]")
    yield al.det(SMALL, ring="GF(7)")
    yield al.Matrix([["x/2", "RootOf(x^3 - x - 1, 1.3)"]])
    yield al.complex_roots("(x^5 - x - 1)*(x - 2)^2")
    yield al.factor("x^4 - 1")
    yield al.real_factor_shape("x^4 - 1"), al.count_roots_by_sign("x^3 - x", "x")
    yield al.rref([["a", 1], [1, 1]]), al.rref(SMALL).operations
    yield al.solve_linear(["x + y = 1"]), al.inertia([[1]])
    for function in (al.bareiss_form, al.fraction_free_lu, al.rank_normal_form, al.cokernel):
        yield function(SMALL)
    for function in (al.smith_form, al.hermite_form, al.frobenius_form, al.approximate_hessenberg):
        yield function(SMALL)
    yield al.solve_diophantine(["6x + 10y = 8"])
    yield al.solve_parametric([["m", 1], [1, "m"]], [1, 1])
    yield al.Ideal(CIRCLE), al.Ideal(CIRCLE).eigenspaces()
    yield al.solve(CIRCLE), al.solve(CIRCLE).representation, al.solve(CIRCLE)[0]["x"]
    yield al.read_system("x = y\ny = 1")
    yield al.Curve("t", "t^2"), al.intersect_curves(al.Curve("t", "t^2"), al.Curve("t", "2"))
    for function in (al.eigenvectors, al.jordan_form, al.jordan_structure, al.diagonalizability):
        yield function(CUBIC)
    yield al.matrix_power(CUBIC, "n"), al.matrix_exp(SMALL, "t"), al.putzer(SMALL)
    yield al.solve_recurrence([1, 1], [0, 1])
    yield al.polynomial_eigenvalues([["x^2 - 2"]]), al.linearize([["x^2 - 2"]])
    yield al.approximate_eigenvalues(SMALL), al.approximate_eigenvalues(SMALL, certify=True)
    yield al.companion_pencil("2x^2 - 1"), al.secular_form([0, 1, 2], [1, 2, 5])
    yield al.quasiseparable_generators(SMALL), al.tridiagonal_inverse([[2, 1], [1, 2]])
    yield al.explain(al.rref, SMALL)
    yield al.matrix_exercise(), al.polynomial_exercise(), al.system_exercise()


def attributes(value):
    return [] if type(value) is tuple else [name for name in dir(value) if not name.startswith("_")]


def records():
    for group in values():
        for value in group if type(group) is tuple else [group]:
            yield {
                "text": al.to_text(value),
                "attributes": attributes(value),
                "pickle": base64.b64encode(pickle.dumps(value)).decode(),
            }


if __name__ == "__main__":
    text = json.dumps(list(records()), indent=1, ensure_ascii=False)
    with (STORED / f"{al.__version__}.json").open("x", encoding="utf-8") as file:
        file.write(text + "\n")
