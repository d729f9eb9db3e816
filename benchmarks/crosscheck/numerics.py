"""Answers about roots and solutions, from a peer's approximations of them.

The inputs keep every root either on an edge or much further from it than `TIE`.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import mpmath
import sympy
from flint import fmpq_mpoly

from benchmarks.crosscheck.cases import NAMES, Answers, Case, Side

DIGITS = 400
MP = mpmath.mp.clone()
MP.dps = DIGITS
TIE = MP.mpf(10) ** -300
# The coefficients of a linear form that is most unlikely to merge two solutions.
FORM = (1009, -7919, 3571, 6133, -2741, 4583)

# A root or solution, and its multiplicity.
Root = tuple[Any, int]


def approximate(constant: str) -> Any:
    """The value of a constant that one of the generators wrote."""
    real, imaginary = sympy.N(constant, DIGITS).as_real_imag()
    value = MP.mpf(str(real).replace("oo", "inf"))
    return MP.mpc(value, str(imaginary)) if imaginary else value


def sign(value: Any) -> int:
    return 0 if abs(value) < TIE else 1 if value > 0 else -1


def within(side: Side):
    """The test of whether a real number is in the interval."""
    lower, upper = approximate(side.lower), approximate(side.upper)
    left, right = side.brackets[0] == "(", side.brackets[1] == ")"
    return lambda x: sign(x - lower) >= left and sign(upper - x) >= right


def evaluated(case: Case, f: fmpq_mpoly, point: Sequence[Any]) -> Any:
    values = {**dict(zip(case.variables, point)), "a": approximate(case.field.generator or "0")}
    return MP.fsum(
        MP.fprod(values[name] ** int(e) for name, e in zip(NAMES, powers) if e)
        * int(c.p)
        / int(c.q)
        for powers, c in f.terms()
    )


def listed(roots: Sequence[Root]) -> list[Any]:
    """The multiplicities, then the values with repeats, in an order that rounding cannot upset."""
    values = [MP.mpc(value) for value, order in roots for _ in range(order)]
    values.sort(key=lambda z: z.real + z.imag / MP.e)
    return [len(roots), *sorted(order for _, order in roots), *values]


def real_root_answers(case: Case, roots: Sequence[Root]) -> Answers:
    real = sorted((z.real, order) for z, order in roots if not sign(z.imag))
    is_inside = within(case.box[0])
    inside = [(x, order) for x, order in real if is_inside(x)]
    answers = {
        "count": [len(real)],
        "count inside": [len(inside)],
        "count inside with multiplicity": [sum(order for _, order in inside)],
        "roots": [x for x, _ in real],
        "roots inside": [x for x, _ in inside],
        "multiplicities": [order for _, order in real],
    }
    if case.field.is_real:
        signs = [sign(evaluated(case, case.weight, [x])) for x, _ in inside]
        answers["signs"] = [signs.count(1), signs.count(-1), signs.count(0)]
    return answers


def complex_root_answers(case: Case, roots: Sequence[Root]) -> Answers:
    across, up = map(within, case.box)
    regions = {
        "rectangle": lambda z: across(z.real) and up(z.imag),
        "left half-plane": lambda z: sign(z.real) < 0,
        "closed right half-plane": lambda z: sign(z.real) >= 0,
        "unit disc": lambda z: sign(abs(z) - 1) < 0,
        "closed unit disc": lambda z: sign(abs(z) - 1) <= 0,
    }
    answers = {"roots": listed(roots)}
    for name, holds in regions.items():
        orders = [order for z, order in roots if holds(z)]
        answers[name], answers[f"{name} with multiplicity"] = [len(orders)], [sum(orders)]
    return answers


def real_solution_answers(case: Case, points: Sequence[Sequence[Any]]) -> Answers:
    tests = [within(side) for side in case.box]
    inside = [point for point in points if all(test(x) for test, x in zip(tests, point))]
    signs = [sign(evaluated(case, case.weight, point)) for point in inside]
    return {
        "real solutions": sorted(MP.fdot(FORM, point) for point in points),
        "count": [len(points)],
        "count inside": [len(inside)],
        "count inside where positive": [signs.count(1)],
    }
