"""Choosing a working precision, and moving numbers between Arb and gmpy2."""

import math
from collections.abc import Iterable

import gmpy2
from flint import acb, arb, fmpz

from algebra.spectra.numeric.transforms import Number

# Enough for the rounding errors of a few thousand sweeps and a moderate condition number.
GUARD_BITS = 32


def bits_for(digits: int) -> int:
    return math.ceil(digits * math.log2(10))


def spread_in_bits(numbers: Iterable[Number]) -> int:
    """log₂ of the largest over the smallest non-zero size.

    QR errs in proportion to the largest entry. With this many more bits the error is small
    beside the smallest entry too.
    """
    exponents = [gmpy2.get_exp(abs(x)) for x in numbers if x != 0]
    return int(max(exponents) - min(exponents)) if exponents else 0


def to_float(ball: acb) -> Number:
    """The midpoint, rounded to the current gmpy2 precision. It is an `mpfr` if it can be real."""
    real, imaginary = (_midpoint(part) for part in (ball.real, ball.imag))
    return real if ball.imag.contains(0) else gmpy2.mpc(real, imaginary)


def _midpoint(part: arb) -> Number:
    mantissa, exponent = part.mid().man_exp()
    return gmpy2.mpfr(int(mantissa)) * gmpy2.exp2(int(exponent))


def to_ball(value: Number) -> acb:
    """The same number, exactly."""
    parts = (part.as_mantissa_exp() for part in (value.real, value.imag))
    return acb(*(arb((fmpz(int(mantissa)), int(exponent))) for mantissa, exponent in parts))


def round_to_bits(value: Number, bits: int) -> Number:
    """Round both parts at the last bit of the larger, so that a part that is only noise is lost."""
    if value == 0:
        return gmpy2.mpfr(0, bits)
    unit = gmpy2.exp2(gmpy2.get_exp(max(abs(value.real), abs(value.imag))) - bits)
    # Adding zero turns −0 into 0.
    real, imaginary = (gmpy2.rint(part / unit) * unit + 0 for part in (value.real, value.imag))
    return gmpy2.mpc(real, imaginary, bits) if imaginary else gmpy2.mpfr(real, bits)


def real_first(value: Number) -> tuple[bool, Number, Number]:
    """The sort key of eigenvalues: the real ones ascending, then the others."""
    return bool(value.imag), value.real, value.imag
