"""Reading and printing text. An input is the text of an expanded polynomial."""

from __future__ import annotations

import random
from collections.abc import Callable
from functools import partial
from typing import Any

from benchmarks.harness import Benchmark, Growth, Peer


def _terms(rng: random.Random, count: int, times: str = "*") -> str:
    powers = (divmod(k, 400) for k in range(count))
    return "+".join(f"{rng.randint(1, 10**9)}{times}x^{i}{times}y^{j}" for i, j in powers)


def _digits(rng: random.Random, count: int) -> str:
    return "".join(rng.choices("123456789", k=count)) + "*x"


def _read_and_print(text: str) -> Callable[[], str]:
    import algebra as al

    return lambda: str(al.Poly(text))


def _sympy(text: str) -> Callable[[], Any]:
    import sympy

    return lambda: str(sympy.sympify(text))


def _has_every_term(text: str, printed: str) -> bool:
    return text.count("+") == printed.count("+")


BENCHMARKS = [
    Benchmark(
        "read-terms-500",
        partial(_terms, count=500),
        _read_and_print,
        Peer("SymPy", _sympy),
        check=_has_every_term,
    )
]

GROWTH = [
    Growth("read-expanded", _terms, _read_and_print, (10_000, 100_000), "terms", _has_every_term),
    Growth(
        "read-juxtaposed",
        partial(_terms, times=" "),
        _read_and_print,
        (10_000, 100_000),
        "terms",
        _has_every_term,
    ),
    Growth(
        "read-coefficient", _digits, _read_and_print, (100_000, 1_000_000), "digits", str.__eq__
    ),
]
