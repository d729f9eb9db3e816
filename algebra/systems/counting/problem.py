"""A counting question, read once: equations, a box, and sign conditions."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from algebra.convert.intervals import read_interval
from algebra.convert.matrices import is_sequence
from algebra.convert.program import placed
from algebra.convert.ring_names import read_variables
from algebra.errors import AlgebraError
from algebra.rings.coercion import convert, ground_of, join
from algebra.rings.domain import Domain, Element, Recorder
from algebra.rings.interval import Interval
from algebra.rings.polynomials import PolynomialRing
from algebra.systems.counting.conditions import Condition, read_conditions
from algebra.systems.ideals.bases import Bases, converted
from algebra.systems.ideals.buchberger import buchberger
from algebra.systems.ideals.quotient import QuotientAlgebra
from algebra.systems.ideals.reading import read_system, require_known
from algebra.univariate.complex_parts import complex_parts
from algebra.univariate.intervals import Span, over_one_field


@dataclass(frozen=True)
class Problem:
    """`ring` is over a field of real numbers. `box` has an interval for each of its variables."""

    ring: PolynomialRing
    equations: list[Element]
    box: list[Interval]
    conditions: list[tuple[Domain, Condition]]

    def in_one_field(self) -> tuple[PolynomialRing, list[Span], list[Condition]]:
        """The box and the conditions, in a ring whose field holds every number of the problem."""
        field = join(self.ring.base, *(ground_of(ring) for ring, _ in self.conditions))
        wide, _, spans = over_one_field(PolynomialRing(field, self.ring.variables), [], *self.box)
        conditions = [
            Condition(convert(c.polynomial, ring, wide), c.relation) for ring, c in self.conditions
        ]
        return wide, spans, conditions

    def algebra(self, wide: PolynomialRing, record: Recorder | None) -> QuotientAlgebra:
        """The quotient algebra in that ring. A recorded run goes by Buchberger's algorithm."""
        if record:
            polys = converted(self.equations, self.ring, wide)
            return QuotientAlgebra(wide, buchberger(wide, polys, record))
        return Bases(self.ring, self.equations).algebra.over(wide.base)


def read_problem(polys: Any, variables: Any = None, box: Any = None, where: Any = ()) -> Problem:
    ring, equations = read_system(polys, variables)
    if ring.characteristic:
        raise AlgebraError(f"real solutions need real equations, and these are over {ring.base}")
    if not ring.base.is_ordered:
        ring, equations = _real_and_imaginary_parts(ring, equations)
    return Problem(ring, equations, _read_box(ring, box), read_conditions(where, ring.variables))


def _real_and_imaginary_parts(
    ring: PolynomialRing, equations: list[Element]
) -> tuple[PolynomialRing, list[Element]]:
    if not ring.variables:
        raise AlgebraError("the equations have no variables")
    split = [complex_parts(ring, f) for f in equations]
    return split[0][0], [part for _, parts in split for part in parts]


def _read_box(ring: PolynomialRing, box: Any) -> list[Interval]:
    names = ring.variables
    if isinstance(box, Mapping):
        sides = dict(zip(read_variables(list(box)), box.values()))
        require_known(names, list(sides))
    elif box is None:
        sides = {}
    elif is_sequence(box) and len(box := list(box)) == len(names):
        sides = dict(zip(names, box))
    elif len(names) == 1:
        sides = {names[0]: box}
    else:
        raise AlgebraError(
            'a box maps variables to intervals, as in {"x": (0, 1)}, or lists an interval for each '
            f"of {', '.join(names)}"
        )
    intervals = []
    for name in names:
        try:
            intervals.append(read_interval(sides.get(name)))
        except AlgebraError as error:
            raise placed(error, f"the box's side for {name}") from None
    return intervals
