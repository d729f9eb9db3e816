"""Exact determinants, real roots and polynomial systems."""

import importlib
import pathlib
import re
from typing import Any

__version__ = "0.1.0"


def __getattr__(name: str) -> Any:
    root = pathlib.Path(__file__).parent
    for path in sorted(root.glob("**/*.py")):
        listed = re.search(r"^__all__ = \[(.*?)\]", path.read_text(), re.M | re.S)
        if listed and f'"{name}"' in listed[1]:
            module = ".".join(path.relative_to(root.parent).with_suffix("").parts)
            globals()[name] = getattr(importlib.import_module(module), name)
            return globals()[name]
    raise AttributeError(f"module 'algebra' has no attribute {name!r}")


def _install_hooks() -> None:
    from algebra.convert.matrices import read_matrix
    from algebra.convert.ring_names import read_variables
    from algebra.convert.values import read_values
    from algebra.rings import hooks

    hooks.read_values, hooks.read_variables, hooks.read_matrix = (
        read_values,
        read_variables,
        read_matrix,
    )
    hooks.invert = lambda matrix: __getattr__("inverse")(matrix)


_install_hooks()
