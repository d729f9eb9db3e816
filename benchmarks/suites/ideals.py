"""Gröbner bases and elimination beside Singular."""

from __future__ import annotations

import random
from collections.abc import Callable
from functools import partial
from typing import Any

import algebra as al
from benchmarks.harness import Benchmark
from benchmarks.peers import singular
from benchmarks.suites.solve import System, cyclic, dense, katsura


def _setup(system: System) -> str:
    variables, polys = system
    generators = ", ".join(str(al.Poly(text)) for text in polys)
    return f"ring R = 0, ({', '.join(variables)}), dp; option(redSB); ideal i = {generators};"


def _basis(order: str, system: System) -> Callable[[], Any]:
    polys = [al.Poly(text) for text in system[1]]
    return lambda: al.Ideal(polys, system[0]).groebner_basis(order)


def _space_curve(rng: random.Random) -> System:
    variables, polys = dense("xyz", 4, rng)
    return variables, polys[:2]


def _projection(system: System) -> Callable[[], Any]:
    polys = [al.Poly(text) for text in system[1]]
    return lambda: al.Ideal(polys, system[0]).eliminate("x").generators


_GREVLEX = singular(_setup, "std(i)", "size(r)")
_LEX = singular(lambda system: _setup(system).replace(", dp;", ", lp;"), "stdfglm(i)", "size(r)")
# Singular's `eliminate` is far slower here, and for two generic surfaces the resultant is the same.
_RESULTANT = singular(_setup, "resultant(i[1], i[2], x)", "deg(r)")

BENCHMARKS = [
    Benchmark(name, build, ours, peer, answer=len)
    for name, build, ours, peer in (
        ("groebner-katsura-7", partial(katsura, 7), partial(_basis, "grevlex"), _GREVLEX),
        ("groebner-cyclic-6", partial(cyclic, 6), partial(_basis, "grevlex"), _GREVLEX),
        ("groebner-lex-katsura-6", partial(katsura, 6), partial(_basis, "lex"), _LEX),
    )
] + [
    Benchmark(
        "eliminate-space-curve",
        _space_curve,
        _projection,
        _RESULTANT,
        answer=lambda generators: sum(f.degree() for f in generators),
    )
]
