"""What values need from the layers above, which `rings` may not import.

`Poly("x^2")` has to parse and `Matrix ** -1` has to eliminate. The package sets these on import.
"""

from collections.abc import Callable
from typing import Any

read_values: Callable[..., tuple[Any, list[Any]]]
read_variables: Callable[..., tuple[Any, ...]]
read_matrix: Callable[..., tuple[Any, list[list[Any]], int]]
invert: Callable[..., Any]
