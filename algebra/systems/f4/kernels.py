"""The inner loops of F4 modulo a prime.

They run as they stand on arrays of Python integers, for any prime, and compiled on machine
integers for primes below 2^31. Running sums stay in [0, p²) and are reduced only when read.
"""

from __future__ import annotations

from typing import Any

Array = Any


def reduce_rows(
    prime: int,
    pool: Array,
    offsets: Array,
    starts: Array,
    columns: Array,
    rows: Array,
    work: Array,
    out: Array,
) -> None:
    """Write to `out` the remainders of some rows of a sparse matrix by its pivot rows.

    Row i has its columns in `columns[starts[i]:starts[i + 1]]`, and its coefficients in the pool
    from `offsets[i]` on. The pivot rows come first: row i is monic with its pivot in column i.
    `out` has the columns without a pivot, and `work` is a row of zeros.
    """
    square = prime * prime
    pivots = len(work) - out.shape[1]
    for r in range(len(rows)):
        row = rows[r]
        first = pivots
        for k in range(starts[row + 1] - starts[row]):
            column = columns[starts[row] + k]
            work[column] = pool[offsets[row] + k]
            if column < first:
                first = int(column)
        for pivot in range(first, pivots):
            if work[pivot] != 0:
                factor = work[pivot] % prime
                places = columns[starts[pivot] : starts[pivot + 1]]
                values = pool[offsets[pivot] :]
                for k in range(len(places)):
                    value = work[places[k]] - factor * values[k]
                    work[places[k]] = value + square if value < 0 else value
                work[pivot] = 0
        for k in range(out.shape[1]):
            out[r, k] = work[pivots + k] % prime
            work[pivots + k] = 0


def echelonize(prime: int, matrix: Array, leads: Array, work: Array) -> None:
    """Reduce a dense matrix in place, moving no row. `leads` gets each pivot column, or −1."""
    square = prime * prime
    height, width = matrix.shape
    # Downwards each row is cleared by those above it, then upwards by those below.
    for turn in range(2 * height):
        down = turn < height
        r = turn if down else 2 * height - 1 - turn
        if not down and leads[r] < 0:
            continue
        for k in range(width):
            work[k] = matrix[r, k]
        for other in range(0 if down else r + 1, r if down else height):
            if leads[other] >= 0 and work[leads[other]] != 0:
                factor = work[leads[other]] % prime
                source, target = matrix[other, leads[other] :], work[leads[other] :]
                for k in range(len(source)):
                    value = target[k] - factor * source[k]
                    target[k] = value + square if value < 0 else value
        lead = 0
        while lead < width and work[lead] % prime == 0:
            lead += 1
        leads[r] = lead if lead < width else -1
        inverse, spare, a, b = 0, 1, prime, work[lead] % prime if lead < width else 0
        while b != 0:
            inverse, spare, a, b = spare, inverse - a // b * spare, b, a % b
        for k in range(width):
            matrix[r, k] = work[k] % prime * inverse % prime


def project_powers(prime: int, matrix: Array, vector: Array, out: Array) -> None:
    """Write B·Aᵏ·vector to row k of `out`, where the matrix is a square A above some rows B.

    For machine integers only. Most rows of a multiplication matrix have a single entry, so each
    row is trimmed of its outer zeros.
    """
    height, size = matrix.shape
    firsts, lasts = [0] * height, [size] * height
    for i in range(height):
        while lasts[i] > 0 and matrix[i, lasts[i] - 1] == 0:
            lasts[i] -= 1
        while firsts[i] < lasts[i] and matrix[i, firsts[i]] == 0:
            firsts[i] += 1
    following = vector.copy()
    for power in range(len(out)):
        for i in range(height):
            row, part = matrix[i, firsts[i] : lasts[i]], vector[firsts[i] : lasts[i]]
            if len(row) == 1 and row[0] == 1:
                value = part[0] & 0xFFFFFFFF
            else:
                low = high = 0
                for k in range(len(row)):
                    product = (row[k] & 0xFFFFFFFF) * (part[k] & 0xFFFFFFFF)
                    low += product & 0x7FFFFFFF
                    high += product >> 31
                value = (((high % prime) << 31) + low) % prime
            if i < size:
                following[i] = value
            else:
                out[power, i - size] = value
        vector, following = following, vector
