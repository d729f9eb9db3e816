"""The one map over primes, through which all multimodular work goes."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Iterator, Sized
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TYPE_CHECKING, Any, TypeVar

if TYPE_CHECKING:
    from concurrent.futures import Executor

Progress = Callable[[int, int | None], None]
Result = TypeVar("Result")

_progress: ContextVar[Progress | None] = ContextVar("progress", default=None)


@contextmanager
def execution(
    *,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Iterator[None]:
    """Set how the maps inside the block run. An option left as None keeps its outer value."""
    token = _progress.set(progress or _progress.get())
    try:
        yield
    finally:
        _progress.reset(token)


def map_over_primes(
    task: Callable[[Any, Any], Result], payload: Any, primes: Iterable[Any]
) -> Generator[Result, None, None]:
    """Yield `task(payload, prime)` for each prime, in order."""
    progress = _progress.get()
    total = len(primes) if isinstance(primes, Sized) else None
    for done, prime in enumerate(primes, 1):
        result = task(payload, prime)
        if progress:
            progress(done, total)
        yield result
