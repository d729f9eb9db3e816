"""Rank structure: the ranks of the blocks off the diagonal, and the generators they allow."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from algebra.convert.matrices import entries_of, read_square_matrix
from algebra.errors import AlgebraError
from algebra.linear.reduction import reduce_rows
from algebra.rings.coercion import field_of
from algebra.rings.display import Result
from algebra.rings.domain import Domain, Element, Rows
from algebra.rings.export import export_all
from algebra.rings.matrix import Matrix, export_matrix
from algebra.rings.rows import transpose
from algebra.spectra.structure.reading import read_vectors

Vectors = tuple[tuple[Any, ...], ...]


class Orders(NamedTuple):
    lower: int
    upper: int


class _Link(NamedTuple):
    """The generators pₖ, aₖ and qₖ of a strictly lower triangle."""

    p: list[Element]
    a: Rows
    q: list[Element]


@dataclass(frozen=True, repr=False)
class QuasiseparableGenerators(Result):
    """A matrix in O(n·r²) parameters, where r is its larger order. Each field has length n.

    The diagonal is d. Below it entry (i, j) is p[i]·a[i−1]·…·a[j+1]·q[j], and above it
    g[i]·b[i+1]·…·b[j−1]·h[j]. The generators that no entry uses are empty.
    """

    d: tuple[Any, ...]
    p: Vectors
    a: tuple[Matrix, ...]
    q: Vectors
    g: Vectors
    b: tuple[Matrix, ...]
    h: Vectors

    @property
    def orders(self) -> Orders:
        return Orders(*(max(map(len, vectors), default=0) for vectors in (self.q, self.g)))

    @property
    def matrix(self) -> Matrix:
        """The matrix, multiplied out from the generators."""
        size = len(self.d)
        vectors: dict[str, Any] = {"d": self.d}
        for name in "paqhbg":
            if len(parts := getattr(self, name)) != size:
                raise AlgebraError(f"d has length {size}, but {name} has length {len(parts)}")
            for k, part in enumerate(parts):
                flat = [x for row in entries_of(part)[0] for x in row] if name in "ab" else part
                vectors[f"{name}[{k}]"] = flat
        ring, (diagonal, *read) = read_vectors(vectors)
        p, a, q, h, b, g = (read[k * size : (k + 1) * size] for k in range(6))
        rows = _lower_triangle(ring, _links_from(p, a, q, by_rows=True))
        upper = transpose(_lower_triangle(ring, _links_from(h, b, g, by_rows=False)))
        for k, row in enumerate(rows):
            row[k:] = [diagonal[k], *upper[k][k + 1 :]]
        return export_matrix(ring, rows)


def quasiseparable_orders(A: Any, *, ring: Any = None) -> Orders:
    """The largest rank of a block strictly below the diagonal, and of one strictly above.

    >>> quasiseparable_orders([[1, 0, 0], [2, 1, 0], [4, 3, 1]])
    Orders(lower=1, upper=0)
    """
    ring, rows = read_square_matrix(A, ring, "rank structure")
    triangles = (_minimal_links(ring, rows), _minimal_links(ring, transpose(rows)))
    return Orders(*(max((len(link.q) for link in links), default=0) for links in triangles))


def quasiseparable_generators(A: Any, *, ring: Any = None) -> QuasiseparableGenerators:
    """Generators of least size: q[k] is as long as the rank of A[k+1:, :k+1], and likewise g[k]."""
    ring, rows = read_square_matrix(A, ring, "rank structure")
    field = field_of(ring)
    lower, upper = list(_minimal_links(ring, rows)), list(_minimal_links(ring, transpose(rows)))
    return QuasiseparableGenerators(
        d=export_all(ring, (row[k] for k, row in enumerate(rows))),
        p=tuple(export_all(ring, link.p) for link in lower),
        a=tuple(export_matrix(field, link.a, len(link.p)) for link in lower),
        q=tuple(export_all(field, link.q) for link in lower),
        g=tuple(export_all(field, link.q) for link in upper),
        b=tuple(export_matrix(field, link.a, len(link.p)).T for link in upper),
        h=tuple(export_all(ring, link.p) for link in upper),
    )


def _minimal_links(ring: Domain, rows: Rows) -> Iterator[_Link]:
    """Factor each block A[k+1:, :k+1] through a basis of its columns, in O(n·r²) a block.

    The basis before, less its top row p, and column k together span the block. Their reduced
    echelon form picks the next basis, and is [a | q], which writes them in that basis.
    """
    basis: Rows = [[] for _ in rows]
    for k in range(len(rows)):
        p, *rest = basis
        spanning = [[*part, row[k]] for part, row in zip(rest, rows[k + 1 :])]
        reduced, pivots = reduce_rows(ring, spanning)[1:3] if spanning else ([], [])
        basis = [[row[j] for j in pivots] for row in spanning]
        reduced = reduced[: len(pivots)]
        yield _Link(p, [row[:-1] for row in reduced], [row[-1] for row in reduced])


def _links_from(p: Rows, a: Rows, q: Rows, by_rows: bool) -> list[_Link]:
    """Check the sizes, and fold each flat aₖ, which is transposed unless it came `by_rows`."""
    links = []
    for k, (left, flat, right) in enumerate(zip(p, a, q)):
        width, height = len(left), len(right)
        if len(flat) != width * height or width != (len(q[k - 1]) if k else 0):
            side = "below" if by_rows else "above"
            raise AlgebraError(f"the sizes of the generators {side} the diagonal clash at k = {k}")
        folded = [
            flat[i * width : (i + 1) * width] if by_rows else flat[i::height] for i in range(height)
        ]
        links.append(_Link(left, folded, right))
    return links


def _lower_triangle(ring: Domain, links: list[_Link]) -> Rows:
    def dot(left: list[Element], right: list[Element]) -> Element:
        return ring.sum(x * y for x, y in zip(left, right))

    rows = [[ring.zero] * len(links) for _ in links]
    for j, start in enumerate(links):
        state = start.q
        for row, link in zip(rows[j + 1 :], links[j + 1 :]):
            row[j] = dot(link.p, state)
            state = [dot(weights, state) for weights in link.a]
    return rows
