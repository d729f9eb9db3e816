"""Random choices that a seed fixes for good, and the options that steer them."""

from __future__ import annotations

import numbers
import random
from collections.abc import Iterable, Sequence
from typing import Any, TypeVar

from algebra.errors import AlgebraError

Item = TypeVar("Item")


class Dice:
    """Built on `random()` alone, the one method whose stream Python keeps across versions."""

    def __init__(self, seed: Any) -> None:
        if not isinstance(seed, (numbers.Integral, str)):
            raise AlgebraError(f"a seed is an integer or text, not a {type(seed).__name__}")
        self._source = random.Random(seed if isinstance(seed, str) else hex(int(seed)))

    def between(self, lowest: int, highest: int) -> int:
        return lowest + int(self._source.random() * (highest - lowest + 1))

    def pick(self, items: Sequence[Item]) -> Item:
        return items[self.between(0, len(items) - 1)]

    def sample(self, items: Iterable[Item], count: int) -> list[Item]:
        return sorted(items, key=lambda _: self._source.random())[:count]


def read_count(name: str, value: Any, least: int, most: int) -> int:
    is_integer = isinstance(value, numbers.Integral) and not isinstance(value, bool)
    if not is_integer or not least <= value <= most:
        raise AlgebraError(f"{name} must be an integer from {least} to {most}, not {value!r}")
    return int(value)
