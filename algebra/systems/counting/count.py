"""Count the real solutions of a system in a box and under sign conditions."""

from __future__ import annotations

from typing import Any

from algebra.errors import AlgebraError, check_choice
from algebra.rings.domain import Recorder
from algebra.rings.interval import Interval
from algebra.systems.counting.conditions import SIGNS
from algebra.systems.counting.problem import Problem, read_problem
from algebra.systems.counting.signs import count_by_signs
from algebra.systems.counting.zones import count_by_zones
from algebra.systems.solving.solve import solve_in_ring
from algebra.univariate.counts import is_algebraic

METHODS = ("auto", "hermite", "zones")


def count_real_solutions(
    polys: Any, variables: Any = None, box: Any = None, where: Any = (), method: str = "auto"
) -> int:
    """The number of distinct real solutions in the box that meet every condition in `where`.

    >>> count_real_solutions(["x^2 + y^2 = 4", "x*y = 1"], box={"x": "(0, oo)"}, where=["x > y"])
    1

    `method` is "auto", "hermite" (signatures of trace forms alone) or "zones" (the same, for a
    rectangle in two variables). Infinitely many complex solutions raise NotZeroDimensional.
    """
    return count_problem(read_problem(polys, variables, box, where), method)


def count_problem(problem: Problem, method: str = "auto", record: Recorder | None = None) -> int:
    """A recorded run uses signatures, and its steps are in the ring of `problem.in_one_field()`."""
    check_choice("method", method, METHODS)
    if method == "auto" and not record and is_algebraic(problem.ring.base):
        return _count_by_solving(problem)
    if method == "zones" and (len(problem.box) != 2 or problem.conditions):
        raise AlgebraError(
            "method 'zones' is for a rectangle in two variables, without where=: use 'hermite'"
        )
    ring, spans, conditions = problem.in_one_field()
    algebra = problem.algebra(ring, record)
    if method == "zones":
        return count_by_zones(algebra, spans, record)
    return count_by_signs(algebra, spans, conditions, record)


def _count_by_solving(problem: Problem) -> int:
    sides = [
        (x, side) for x, side in zip(problem.ring.variables, problem.box) if side != Interval()
    ]
    return sum(
        all(solution[name] in side for name, side in sides)
        and all(
            solution._sign(ring, c.polynomial) in SIGNS[c.relation]
            for ring, c in problem.conditions
        )
        for solution in solve_in_ring(problem.ring, problem.equations)
    )
