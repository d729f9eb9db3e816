"""Running the map over primes on a Dask cluster."""

from __future__ import annotations

from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager

from algebra.errors import AlgebraError


@contextmanager
def dask_executor(address: str, *, timeout: float = 10) -> Iterator[Executor]:
    """An executor on the scheduler at `address`, whose workers must have this package installed.

    Leaving the block cancels what is unfinished and leaves the cluster running.
    """
    try:
        from distributed import Client
    except ImportError:
        raise AlgebraError(
            "a scheduler needs Dask: run pip install 'PATH[cluster]', "
            "where PATH is your copy of the exact-algebra source"
        ) from None
    if not isinstance(address, str) or not address.strip():
        # Given no address, Dask would start a cluster of its own.
        raise AlgebraError("the scheduler's address must look like tcp://HOST:PORT")
    try:
        client = Client(address, timeout=timeout, set_as_default=False)
    except (OSError, ValueError) as error:
        raise AlgebraError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=timeout)
        except TimeoutError:
            raise AlgebraError(f"the Dask scheduler at {address} has no workers") from None
        yield client.get_executor(pure=False)
