"""What a suite declares, and how the suites are found."""

from __future__ import annotations

import importlib
import pkgutil
import random
from collections.abc import Callable
from dataclasses import dataclass
from types import ModuleType
from typing import Any

from benchmarks import suites

# Takes the input, parses it outside the clock, and returns the call to time.
Prepare = Callable[[Any], Callable[[], Any]]


@dataclass(frozen=True)
class Peer:
    """Another way to do the same job. `answer` condenses its result, outside the clock."""

    name: str
    prepare: Prepare
    answer: Callable[[Any], Any] | None = None


class MissingPeer(Exception):
    """The peer is not installed."""


@dataclass(frozen=True)
class Benchmark:
    """One workload. `target` is the ratio peer time / our time to reach.

    Our result is right if `check(input, result)` holds and `str(answer(result))` equals the peer's
    answer. Give at least one of the two.
    """

    name: str
    build: Callable[[random.Random], Any]
    ours: Prepare
    peer: Peer | None = None
    target: float | None = None
    check: Callable[[Any, Any], bool] | None = None
    answer: Callable[[Any], Any] | None = None
    cores: int = 1


@dataclass(frozen=True)
class Growth:
    """One job at two sizes. `build(rng, size)` makes the input; `what` says what the size counts.

    The large input should be about ten times as long as the small one.
    """

    name: str
    build: Callable[[random.Random, int], Any]
    ours: Prepare
    sizes: tuple[int, int]
    what: str
    check: Callable[[Any, Any], bool] | None = None


def suite_names() -> list[str]:
    return [module.name for module in pkgutil.iter_modules(suites.__path__)]


def load_suite(name: str) -> ModuleType:
    return importlib.import_module(f"{suites.__name__}.{name}")


def declared(suite: str, *, growth: bool) -> dict[str, Any]:
    """A suite's benchmarks, or its growth cases, by name."""
    cases = getattr(load_suite(suite), "GROWTH" if growth else "BENCHMARKS", [])
    return {case.name: case for case in cases}
