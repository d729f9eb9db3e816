"""Imports go one way, and small jobs load no heavy library."""

import ast
import subprocess
import sys
from pathlib import Path

import algebra

PACKAGE = Path(algebra.__file__).parent
ORDER = ["errors", "rings", "modular", "convert", "linear", "univariate", "systems", "spectra"]
MAY_IMPORT = {layer: set(ORDER[: index + 1]) for index, layer in enumerate(ORDER)}
MAY_IMPORT["convert"].remove("modular")
MAY_IMPORT["spectra"].remove("systems")
MAY_IMPORT["teach"] = {*ORDER, "teach"}


def imported_layers(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            names = [f"{node.module}.{alias.name}" for alias in node.names]
        else:
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        yield from (name.split(".")[1] for name in names if name.startswith("algebra."))


def test_imports_go_one_way():
    offences = [
        (str(path.relative_to(PACKAGE)), imported)
        for layer, allowed in MAY_IMPORT.items()
        for path in (PACKAGE / layer).glob("**/*.py")
        for imported in imported_layers(path)
        if imported not in allowed
    ]
    assert offences == []


def test_small_jobs_load_no_heavy_library():
    script = """
import sys, algebra as al
al.det([["x", 1], [2, "sqrt(2)"]]), al.real_roots("x^3 - 2"), al.solve(["x^2 - y", "y - 2"])
print(*sorted({"numpy", "sympy", "numba", "gmpy2", "matplotlib", "dask"} & set(sys.modules)))
"""
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    assert done.stdout.split() == []
