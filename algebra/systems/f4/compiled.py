"""The kernels compiled by Numba, at first use and once for an installation."""

from __future__ import annotations

from collections.abc import Callable

import numba

from algebra.systems.f4 import kernels


def _compile(kernel: Callable[..., None]) -> Callable[..., None]:
    try:
        return numba.njit(kernel, cache=True, nogil=True)
    except RuntimeError:  # no folder is writable, so each process compiles for itself
        return numba.njit(kernel, nogil=True)


reduce_rows = _compile(kernels.reduce_rows)
echelonize = _compile(kernels.echelonize)
project_powers = _compile(kernels.project_powers)
