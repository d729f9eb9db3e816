"""Systems of equations, as a list, a text or a file."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from algebra.convert.files.decoding import is_source
from algebra.convert.files.options import Options
from algebra.convert.files.splitting import links
from algebra.convert.matrices import declared_names, is_sequence
from algebra.convert.ring_names import read_variables
from algebra.convert.values import read_values
from algebra.errors import AlgebraError
from algebra.rings.coercion import narrow, variables_of
from algebra.rings.display import Result
from algebra.rings.domain import Domain, Element
from algebra.rings.export import export_all
from algebra.rings.variables import Variable

if TYPE_CHECKING:
    from algebra.convert.files.systems import SystemText

Equations = tuple[Domain, list[Element], tuple[Variable, ...]]


@dataclass(frozen=True, repr=False)
class PolynomialSystem(Result, Sequence[Any]):
    """A sequence of polynomials that remembers the order of its variables."""

    polynomials: tuple[Any, ...]
    variables: tuple[str, ...]

    def __len__(self) -> int:
        return len(self.polynomials)

    def __getitem__(self, index: Any) -> Any:
        return self.polynomials[index]


def equation_list(equations: Any) -> list[Any]:
    """The separate equations, each still unread. The order of a file's variables is lost."""
    if is_source(equations):
        system = _split(equations, None, None)
        return list(read_system_text(system) if system.variables else system.equations)
    if isinstance(equations, (set, frozenset)):
        equations = sorted(equations, key=str)
    items = equations if is_sequence(equations) else [equations]
    return [link for item in items for link in (links(item) if isinstance(item, str) else [item])]


def read_equations(equations: Any, variables: Any = None, ring: Any = None) -> Equations:
    """The flat ring, each equation as left minus right, and the variables that were declared.

    A file or a `PolynomialSystem` declares the variables if the caller does not.
    """
    if is_source(equations):
        return _read_text(_split(equations, variables, ring), variables, ring)
    if isinstance(equations, PolynomialSystem) and variables is None and ring is None:
        variables = equations.variables
    declared = read_variables(variables)
    values = equation_list(equations)
    return *read_values(values, ring, declared, lambda index: f"equation {index + 1}"), declared


def read_system_text(
    system: SystemText, variables: Any = None, ring: Any = None
) -> PolynomialSystem:
    found, elements, declared = _read_text(system, variables, ring)
    return PolynomialSystem(export_all(found, elements), declared or tuple(variables_of(found)))


def _split(source: Any, variables: Any, ring: Any) -> SystemText:
    from algebra.convert.files.systems import split_system

    return split_system(source, Options(variables=declared_names(ring, variables)))


def _read_text(system: SystemText, variables: Any, ring: Any) -> Equations:
    def place(index: int) -> str:
        line = system.lines[index]
        if len(system.equations) == line == 1:
            return ""
        return f"equation {index + 1}" + (f" (line {line})" if line > 1 else "")

    declared = read_variables(variables) or read_variables(system.variables)
    names = (*declared, *(name for name in system.variables if name not in declared))
    if ring is None and system.characteristic:
        ring = f"GF({system.characteristic})"
    found, elements = read_values(system.equations, ring, names, place)
    if system.variables and len(variables_of(found)) > len(names):
        for index, element in enumerate(elements):
            for name in variables_of(narrow(found, element)[0]):
                if name not in names:
                    listed = ", ".join(system.variables)
                    raise AlgebraError(
                        f"{place(index)}: {name} is not among the variables {listed}"
                    )
    return found, elements, declared
