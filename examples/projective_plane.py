"""The homology of the real projective plane, from the Smith forms of its boundary matrices.

Ranks alone cannot tell this surface from a point. The invariant factor 2 can: there is a loop that
bounds nothing, although going round it twice does.
"""

from itertools import combinations

import algebra as al

TRIANGLES = ["123", "126", "134", "145", "156", "235", "245", "246", "346", "356"]


def simplices(dimension):
    return sorted(
        {face for triangle in TRIANGLES for face in combinations(triangle, dimension + 1)}
    )


def boundary(dimension):
    """Column j is the boundary of simplex j: its faces, with alternating signs."""
    faces, cells = simplices(dimension - 1), simplices(dimension)
    matrix = [[0] * len(cells) for _ in faces]
    for j, cell in enumerate(cells):
        for k in range(len(cell)):
            matrix[faces.index(cell[:k] + cell[k + 1 :])][j] = (-1) ** k
    return matrix


# The non-zero invariant factors of the map that leaves each dimension. Their number is its rank.
factors = {0: [], 3: []} | {n: [d for d in al.invariant_factors(boundary(n)) if d] for n in (1, 2)}

for n in range(3):
    betti = len(simplices(n)) - len(factors[n]) - len(factors[n + 1])
    summands = ["Z"] * betti + [f"Z/{d}" for d in factors[n + 1] if d > 1]
    print(f"H{n} = {' + '.join(summands) or 0}")
