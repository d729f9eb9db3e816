"""What the leading monomials of a Gröbner basis say about the quotient ring."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from math import isqrt

from algebra.rings.limits import check_limit, current_limits
from algebra.systems.f4.monomials import Exponents, Packing


def is_finite(leads: Sequence[Exponents], variables: int) -> bool:
    """Whether every variable has a pure power, or 1, among the leading monomials."""
    return all(any(lead[i] == sum(lead) for lead in leads) for i in range(variables))


def standard_monomials(leads: Sequence[Exponents], variables: int) -> list[Exponents]:
    """The monomials that no leading monomial divides, ascending in grevlex. Finitely many."""
    return list(_ascend(leads, variables))


def matrix_basis(leads: Sequence[Exponents], variables: int) -> list[Exponents]:
    """The standard monomials, unless a multiplication matrix on them would be over the limit."""
    found = list(islice(_ascend(leads, variables), isqrt(current_limits().matrix_entries) + 1))
    what = f"the multiplication matrix for {len(found):,} or more complex solutions"
    check_limit("matrix_entries", len(found) ** 2, what)
    return found


def _ascend(leads: Sequence[Exponents], variables: int) -> Iterator[Exponents]:
    packing = Packing(variables, sum(max(column) for column in zip(*leads)))
    corners = {packing.pack(lead) for lead in leads}
    level = {0} - corners
    while level:
        yield from map(packing.unpack, sorted(level))
        # A monomial is standard when it is no corner and all its largest divisors are standard.
        level = {
            monomial
            for monomial in {m + x for m in level for x in packing.generators} - corners
            if all(
                monomial - x in level for x in packing.generators if packing.divides(x, monomial)
            )
        }


def independent_variables(leads: Sequence[Exponents], variables: int) -> list[int]:
    """A largest set of variables in which no leading monomial can be written, late ones preferred.

    For a Gröbner basis of a proper ideal its size is the dimension, and the ideal holds no
    polynomial in these variables alone.
    """
    distinct = {tuple(i for i, e in enumerate(lead) if e) for lead in leads}
    supports = sorted(distinct, key=lambda support: (len(support), support))
    for size in range(variables + 1):
        if (bound := _hitting_set(supports, size)) is not None:
            return [i for i in range(variables) if i not in bound]
    return []


def _hitting_set(supports: list[tuple[int, ...]], size: int) -> set[int] | None:
    """At most `size` variables that meet every support."""
    if not supports:
        return set()
    for variable in supports[0] if size else ():
        rest = _hitting_set([s for s in supports if variable not in s], size - 1)
        if rest is not None:
            return rest | {variable}
    return None
