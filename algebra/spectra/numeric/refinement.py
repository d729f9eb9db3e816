"""Running an iteration at a working precision, and raising it until the result will do."""

from collections.abc import Callable
from dataclasses import dataclass

import gmpy2

from algebra.errors import NoConvergence
from algebra.spectra.numeric.certify import CoefficientBalls, enclose_roots
from algebra.spectra.numeric.monitor import Monitor
from algebra.spectra.numeric.precision import GUARD_BITS, bits_for, real_first, round_to_bits
from algebra.spectra.numeric.results import ApproximateSpectrum, CertifiedSpectrum, Enclosure
from algebra.spectra.numeric.transforms import Number


@dataclass(frozen=True)
class Problem:
    """An eigenproblem with exact data, which can be rounded afresh at any precision."""

    method: str
    # Rounds the data to the current gmpy2 precision and iterates. None asks for more precision.
    iterate: Callable[[Monitor], list[Number] | None]
    # The exact characteristic polynomial over its power of λ, and the exponent of that power.
    characteristic: Callable[[], tuple[CoefficientBalls, int]]
    finite: int
    spread: int
    infinite: int = 0


def find_spectrum(
    problem: Problem, digits: int, certify: bool, monitor: Monitor
) -> ApproximateSpectrum | CertifiedSpectrum:
    characteristic = problem.characteristic() if certify else None
    bits = bits_for(digits) + GUARD_BITS + problem.spread
    # A Jordan block of size n needs n times the digits; beyond that, allow for bad conditioning.
    for _ in range((problem.finite + problem.infinite).bit_length() + 6):
        with gmpy2.context(precision=bits):
            values = _finite_values(problem, monitor)
            about = (problem.infinite, digits, problem.method, monitor.sweeps)
            if values is not None:
                if characteristic is None:
                    rounded = (round_to_bits(value, bits_for(digits) + 8) for value in values)
                    return ApproximateSpectrum(tuple(sorted(rounded, key=real_first)), *about)
                if (enclosures := _enclosures(*characteristic, values, digits)) is not None:
                    return CertifiedSpectrum(enclosures, *about)
        bits *= 2
    raise NoConvergence(
        f"the eigenvalues are too ill-conditioned for {bits // 2} bits: ask for more digits"
    )


def _finite_values(problem: Problem, monitor: Monitor) -> list[Number] | None:
    """The finite eigenvalues by size. Rounding can turn infinite ones into huge ones."""
    values = problem.iterate(monitor)
    if values is None:
        return None
    smallest = sorted(values, key=abs)[: problem.finite]
    return smallest if all(map(gmpy2.is_finite, smallest)) else None


def _enclosures(
    coefficients: CoefficientBalls, zeros: int, values: list[Number], digits: int
) -> tuple[Enclosure, ...] | None:
    enclosures = enclose_roots(coefficients, values[zeros:], digits)
    if enclosures is None:
        return None
    if zeros:
        enclosures.append(Enclosure(gmpy2.mpfr(0), gmpy2.mpfr(0), zeros, digits))
    return tuple(sorted(enclosures, key=lambda enclosure: real_first(enclosure.center)))
