"""Reading a matrix or a system when the text needs options."""

from __future__ import annotations

from typing import Any

from algebra.convert.equations import PolynomialSystem, read_system_text
from algebra.convert.files.decoding import is_source
from algebra.convert.files.layouts import grid_of_text
from algebra.convert.files.options import Options
from algebra.convert.files.systems import split_system
from algebra.convert.matrices import declared_names
from algebra.errors import AlgebraError
from algebra.rings.matrix import Matrix


def read_matrix(
    source: Any,
    *,
    header: bool | None = None,
    row_labels: bool | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    ring: Any = None,
    variables: Any = None,
) -> Matrix:
    r"""The matrix in a text, a `pathlib.Path`, bytes or an open file. A str is never a file name.

    `Matrix(source)` reads the same layouts; the options here settle what a text leaves in doubt.
    `delimiter` is "comma", "semicolon", "tab" or "space", and `decimal` is "point" or "comma".

    >>> read_matrix("x;y\n1,5;2", header=True)
    [[3/2, 2]]
    """
    _check_source(source)
    names = declared_names(ring, variables)
    grid = grid_of_text(source, Options(header, row_labels, delimiter, decimal, encoding, names))
    return Matrix(grid, ring=ring, variables=variables)


def read_system(
    source: Any,
    *,
    header: bool | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    ring: Any = None,
    variables: Any = None,
) -> PolynomialSystem:
    r"""The equations in a text, a `pathlib.Path`, bytes or an open file, each as left minus right.

    `solve` and `Ideal` read the same layouts; the options here settle what a text leaves in doubt.
    `delimiter` is "comma", "semicolon" or "newline", and `decimal` is "point" or "comma".

    >>> read_system("y, x\n0\nx^2 - y,\ny - 2")
    PolynomialSystem(polynomials=(x^2 - y, y - 2), variables=(y, x))
    """
    _check_source(source)
    options = Options(header, None, delimiter, decimal, encoding, declared_names(ring, variables))
    return read_system_text(split_system(source, options), variables, ring)


def _check_source(source: Any) -> None:
    if not is_source(source):
        raise AlgebraError(
            f"expected text, a pathlib.Path, bytes or an open file, not {type(source).__name__}"
        )
