"""Polynomials with common, multiple and clustered roots, and roots on the edges of regions."""

from __future__ import annotations

import random

from flint import fmpq, fmpq_mpoly, fmpz_poly

from benchmarks.crosscheck.cases import ONE, VARIABLES, ZERO, Case, X
from benchmarks.crosscheck.inputs.drawing import (
    NUMBER_FIELDS,
    PI_FIELDS,
    PRIME_FIELDS,
    RATIONALS,
    REAL_FIELDS,
    Draw,
    product,
    substituted,
)

_PAIR_SHAPES = (
    *("dense", "sparse", "common factor", "constant", "zero", "vanishing leads"),
    *("degree gap", "powers of x^k", "square", "equal modulo a prime"),
)


def resultant_case(rng: random.Random) -> Case:
    draw = Draw(rng, *(RATIONALS,) * 4, *(PRIME_FIELDS, NUMBER_FIELDS) * 2, PI_FIELDS)
    is_large = draw.chance(0.2)
    names = rng.choice(("x", "xy", "xy") if is_large else ("x", "xy", "xy", "xyz"))
    load = len(names) + bool(draw.field.generator)
    least, most = (
        ((20, 60), (10, 13), (5, 7))[load - 1] if is_large else (1, (8, 5, 3, 3)[load - 1])
    )
    if is_large and load > 2:
        draw.keep_short()
    m, n = rng.randint(least, most), rng.randint(least, most)
    shape = rng.choice(_PAIR_SHAPES)
    pair = list(_pair(draw, shape, names, m, n))
    rng.shuffle(pair)
    row = [draw.disguised(f, names) for f in pair]
    return Case(f"{shape}, {draw.style}", draw.field, tuple(names), [row], is_large)


def _pair(draw: Draw, shape: str, names: str, m: int, n: int) -> tuple[fmpq_mpoly, fmpq_mpoly]:
    def dense(degree: int) -> fmpq_mpoly:
        return draw.polynomial(names, degree)

    if shape == "sparse":
        return X**m + draw.polynomial(names, m, 0.25), draw.polynomial(names, n, 0.25)
    if shape == "common factor":
        common = dense(1)
        return common * dense(m - 1), common * dense(n - 1)
    if shape == "constant":
        return draw.polynomial(names[1:], 1), dense(draw.rng.choice((0, n, n)))
    if shape == "zero":
        return ZERO, dense(draw.rng.choice((-1, 0, n)))
    if shape == "vanishing leads":
        # Zero at the first points of an interpolation grid, and modulo the first primes.
        y = VARIABLES[names[-1]] if names[1:] else ONE * 3
        leads = [y * (y - 1), y, ONE * draw.unlucky, (y - 2) * draw.unlucky]
        return tuple(draw.rng.choice(leads) * X**k + dense(k - 1) for k in (m, n))
    if shape == "degree gap":
        g = dense(n)
        return g * dense(1) + dense(n // 3), g
    if shape == "powers of x^k":
        k = draw.rng.choice((2, 3))
        return tuple(substituted(dense(-(-d // k)), x=X**k) for d in (m, n))
    if shape == "square":
        return dense(1) ** 2 * dense(max(m - 2, 0)), dense(n)
    f = dense(m)
    return f, (f + draw.unlucky * dense(m - 1) if shape == "equal modulo a prime" else dense(n))


def real_roots_case(rng: random.Random) -> Case:
    draw = Draw(rng, *(RATIONALS,) * 5, *(NUMBER_FIELDS, REAL_FIELDS), PI_FIELDS)
    return _roots_case(draw, sides=1, is_large=draw.field.is_rational and draw.chance(0.35))


def complex_roots_case(rng: random.Random) -> Case:
    draw = Draw(rng, *(RATIONALS,) * 5, *(NUMBER_FIELDS,) * 3, PI_FIELDS)
    return _roots_case(draw, sides=2, is_large=draw.field.is_rational and draw.chance(0.15))


def _roots_case(draw: Draw, sides: int, is_large: bool) -> Case:
    """A product of awkward factors. Each factor also proposes ends, at or beside its roots."""
    rng = draw.rng
    if draw.field.generator:
        draw.keep_short()
    ends = ["sqrt(2)", "-sqrt(2)"] if not draw.field.generator else []
    kinds = rng.choices(_FACTORS, k=rng.randint(0, 2 if draw.field.generator or is_large else 4))
    factors = [kind(draw, ends) for kind in kinds]
    f = (draw.scalar() or ONE) * product(h ** rng.choice((1, 1, 1, 2, 3)) for h in factors)
    if is_large:
        kinds.append(rng.choice(_LARGE_FACTORS))
        large = kinds[-1](draw, rng.randint(25, 90 if sides == 1 else 36))
        f = large if draw.chance(0.4) else f * large
    shape = " * ".join(kind.__name__.strip("_") for kind in kinds) or "constant"
    weight = draw.polynomial("x", 2, 0.7) * rng.choice([ONE, *factors])
    box = tuple(draw.side(ends) for _ in range(sides))
    row = [draw.disguised(draw.field.reduced(f) or ONE, "x")]
    return Case(f"{shape}, {draw.style}", draw.field, ("x",), [row], is_large, box, weight)


def _linear(draw: Draw, ends: list[str]) -> fmpq_mpoly:
    root = draw.point()
    if draw.field.is_real:
        ends.append(draw.field.spelled(root))
    return X - root


def _conjugates(draw: Draw, ends: list[str]) -> fmpq_mpoly:
    return (X - draw.point()) ** 2 + draw.point() ** 2


def _surds(draw: Draw, ends: list[str]) -> fmpq_mpoly:
    return draw.rng.choice((X**2 - 2, X**2 + 2, X**4 + 16, X**3 - 2, X**2 - X - 1))


def _on_the_circle(draw: Draw, ends: list[str]) -> fmpq_mpoly:
    return X ** draw.rng.randint(2, 4 if draw.field.generator else 6) + draw.rng.choice((1, -1))


def _cluster(draw: Draw, ends: list[str]) -> fmpq_mpoly:
    """Two close roots, real or not."""
    centre, gap = draw.point(), fmpq(1, draw.rng.choice((2**10, 10**9, 2**70, draw.unlucky)))
    if draw.field.is_real:
        ends += [draw.field.spelled(centre), draw.field.spelled(centre + gap)]
    return (X - centre) ** 2 + draw.rng.choice((-1, -2, 1)) * gap**2


def _random(draw: Draw, ends: list[str]) -> fmpq_mpoly:
    return draw.polynomial("x", draw.rng.randint(1, 3 if draw.field.generator else 5), 0.8) or X


def _dense(draw: Draw, degree: int) -> fmpq_mpoly:
    return draw.polynomial("x", degree)


def _few_terms(draw: Draw, degree: int) -> fmpq_mpoly:
    top = degree if degree < 37 else 3 * degree
    if draw.chance(0.3):
        return X**top - top * X + top - 1  # a double root at 1
    return X**top + sum(draw.scalar() * X ** draw.rng.randrange(top) for _ in range(2)) + 1


def _mignotte(draw: Draw, degree: int) -> fmpq_mpoly:
    return X**degree + draw.rng.choice((-2, -2, 2)) * (draw.rng.randint(3, 200) * X - 1) ** 2


def _wilkinson(draw: Draw, degree: int) -> fmpq_mpoly:
    step = draw.rng.choice((1, 3, 8))
    roots = (fmpq(k - degree // 3, step) for k in range(min(degree, 50)))
    return product(X - root for root in roots) + draw.rng.choice((0, 0, 1))


def _chebyshev(draw: Draw, degree: int) -> fmpq_mpoly:
    terms = enumerate(fmpz_poly.chebyshev_t(degree).coeffs())
    return sum(c * X**k for k, c in terms) + draw.rng.choice((0, 1, 1 - fmpq(1, 2**80)))


def _many_scales(draw: Draw, degree: int) -> fmpq_mpoly:
    scales = [fmpq(2) ** draw.rng.randint(-60, 60) for _ in range(degree // 6)]
    return product(X**2 - draw.rng.choice((1, 2, -1)) * scale for scale in scales)


_FACTORS = (_linear, _linear, _conjugates, _surds, _on_the_circle, _cluster, _random)
_LARGE_FACTORS = (_dense, _few_terms, _mignotte, _wilkinson, _chebyshev, _many_scales)
