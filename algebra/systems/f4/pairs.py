"""The critical pairs of F4, with the criteria of Gebauer and Möller."""

from __future__ import annotations

from collections.abc import Iterable

from algebra.systems.f4.monomials import Packing

Row = tuple[int, int]  # a monomial and the index of the polynomial that it multiplies


class PairQueue:
    """Decides what to reduce next, from leading monomials alone.

    Polynomials are numbered as they arrive, the inputs first. An input waits, like a pair, until
    its degree is the least. `active` lists the minimal basis so far, oldest first. A monomial is
    always reduced by the first active polynomial that can, which makes a run repeatable over
    another field.
    """

    def __init__(self, packing: Packing, input_leads: Iterable[int]) -> None:
        self.packing = packing
        self.leads = list(input_leads)
        self.active: list[int] = []
        self._inputs = list(range(len(self.leads)))
        self._pairs: list[tuple[int, int, int]] = []
        self._divisors: dict[int, tuple[int, int]] = {}
        self._retired: set[int] = set()

    def __bool__(self) -> bool:
        return bool(self._pairs or self._inputs)

    def next_rows(self) -> list[Row]:
        """Remove the pairs and inputs of least degree, and return what must be reduced."""
        degree, leads = self.packing.degree, self.leads
        least = degree(min([pair[0] for pair in self._pairs] + [leads[i] for i in self._inputs]))
        rows = {(0, i) for i in self._inputs if degree(leads[i]) == least}
        self._inputs = [i for i in self._inputs if (0, i) not in rows]
        later = []
        for pair in self._pairs:
            lcm = pair[0]
            if degree(lcm) > least:
                later.append(pair)
            else:
                rows.update((lcm - leads[i], i) for i in pair[1:] if i != self.reducer(lcm))
        self._pairs = later
        return sorted(rows, key=lambda row: (row[0] + leads[row[1]], row[1]))

    def reducer(self, monomial: int) -> int:
        """The first active polynomial whose leading monomial divides this one, or −1."""
        found, searched = self._divisors.get(monomial, (-1, 0))
        if found not in self._retired and (found >= 0 or searched == len(self.leads)):
            return found
        guards, leads = self.packing.guards, self.leads
        for i in self.active:
            if i >= searched and not (leads[i] - monomial) & guards:
                self._divisors[monomial] = i, i
                return i
        self._divisors[monomial] = -1, len(leads)
        return -1

    def add(self, lead: int) -> None:
        """Enter a new basis element. No active leading monomial may divide its own."""
        self.packing.check(lead)
        guards, leads, new = self.packing.guards, self.leads, len(self.leads)
        lcms = self.packing.lcms(lead, leads)
        self._pairs = [
            pair
            for pair in self._pairs
            if (lead - pair[0]) & guards or pair[0] in (lcms[pair[1]], lcms[pair[2]])
        ]
        # Of the new pairs only those with minimal lcm matter, and none if a coprime pair shares it.
        minimal: list[int] = []
        for lcm, overlapping, i in sorted(
            (lcms[i], lcms[i] != lead + leads[i], i) for i in self.active
        ):
            for smaller in minimal:
                if not (smaller - lcm) & guards:
                    break
            else:
                minimal.append(lcm)
                if overlapping:
                    self._pairs.append((lcm, i, new))
        self._retired.update(i for i in self.active if lcms[i] == leads[i])
        self.active = [i for i in self.active if i not in self._retired] + [new]
        leads.append(lead)
        if lead == 0:
            self._pairs, self._inputs = [], []

    def active_exponents(self) -> list[tuple[int, ...]]:
        return [self.packing.unpack(self.leads[i]) for i in self.active]
