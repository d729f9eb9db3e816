"""From images modulo many primes to a candidate for the representation over ℚ."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import closing

import numpy as np
from flint import fmpz, fmpz_mat, fmpz_poly

from algebra.modular.crt import crt_vectors
from algebra.modular.prime_map import map_over_primes
from algebra.modular.reconstruction import reconstruct_vector
from algebra.systems.f4.kernels import Array
from algebra.systems.solving.images import Plan, replay
from algebra.systems.solving.parametrization import Component

# With k probes the modulus needs 1 + 1/k times the bits of the answer, and plain rational
# reconstruction needs twice.
_PROBES = 5
_GROWTH = 1.15


def lift(plan: Plan, prime: int, first: Array, primes: Iterator[int]) -> Component | None:
    """The candidate that a further prime agrees with, or None if most primes reject the plan."""
    moduli, images, rejected, next_attempt = [prime], [first], 0, 2.0
    with closing(map_over_primes(replay, plan, primes)) as results:
        for modulus, residues in results:
            if residues is None:
                rejected += 1
                if rejected > len(moduli):
                    return None
                continue
            moduli.append(modulus)
            images.append(residues)
            if len(moduli) >= next_attempt:
                next_attempt = len(moduli) * _GROWTH + 1
                if found := _reconstruct(np.array(images, np.int64), moduli):
                    return _component(*found, size=plan.degrees[1])
    return None


def _reconstruct(images: Array, moduli: list[int]) -> tuple[list[fmpz], fmpz] | None:
    """Numerators and a common denominator from all images but the last, which confirms them."""
    weights = np.random.RandomState(len(moduli)).randint(256, size=(images.shape[1], _PROBES))
    probes = (images @ weights).tolist()
    residues, modulus = crt_vectors(probes[:-1], moduli[:-1])
    # Lattice reduction is quadratic: past this size it costs more than the primes it saves.
    quadratic_pays = modulus.bit_length() < 16_000 + 120 * images.shape[1]
    guess = (_shortest_vector if quadratic_pays else reconstruct_vector)(residues, modulus)
    if guess is None:
        return None
    numerators, denominator = guess
    if not _agree(numerators, denominator, probes[-1], moduli[-1]):
        return None
    scaled = [row * int(denominator % p) % p for row, p in zip(images, moduli)]
    numerators, _ = crt_vectors([row.tolist() for row in scaled[:-1]], moduli[:-1])
    if not _agree(numerators, denominator, images[-1].tolist(), moduli[-1]):
        return None
    return numerators, denominator


def _shortest_vector(residues: list[fmpz], modulus: fmpz) -> tuple[list[fmpz], fmpz] | None:
    size = len(residues)
    multiples = [[0] + [modulus * (i == j) for j in range(size)] for i in range(size)]
    denominator, *numerators = fmpz_mat([[1, *residues], *multiples]).lll(delta=0.75).tolist()[0]
    return numerators, denominator


def _agree(numerators: list[fmpz], denominator: fmpz, residues: list[int], prime: int) -> bool:
    unit = denominator % prime
    return unit != 0 and all((n - unit * r) % prime == 0 for n, r in zip(numerators, residues))


def _component(numerators: list[fmpz], denominator: fmpz, size: int) -> Component:
    w = fmpz_poly([*numerators[:size], denominator])
    coordinates = (fmpz_poly(numerators[k : k + size]) for k in range(size, len(numerators), size))
    content = w.content() if denominator > 0 else -w.content()
    return Component(w // content, w.derivative(), tuple(coordinates))
