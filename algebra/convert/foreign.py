"""Python, FLINT, gmpy2, NumPy and SymPy scalars as programs. None of those is imported here."""

from __future__ import annotations

import numbers
import os
from collections.abc import Collection
from decimal import Decimal
from typing import Any

import flint
from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from algebra.convert.parser import parse, undecidable
from algebra.convert.program import Instruction, Op, Program
from algebra.convert.roots import indexed_root
from algebra.convert.tokens import decimal_value
from algebra.errors import AlgebraError
from algebra.rings.coercion import narrow
from algebra.rings.ground import QQ, ZZ, PrimeField
from algebra.rings.polynomials import PolynomialRing
from algebra.rings.value import Value
from algebra.rings.variables import variable

_DENSE = (fmpz_poly, fmpq_poly, flint.nmod_poly, flint.fmpz_mod_poly)
_SPARSE = (flint.fmpz_mpoly, flint.fmpq_mpoly, flint.nmod_mpoly, flint.fmpz_mod_mpoly)
_IMAGINARY_UNIT: list[Instruction] = [
    (Op.NUMBER, fmpq(-1), 0),
    (Op.NUMBER, fmpq(1, 2), 0),
    (Op.POWER, None, 0),
]


def library_of(value: Any) -> str:
    return type(value).__module__.partition(".")[0]


def is_sympy(value: Any) -> bool:
    return hasattr(value, "free_symbols") and hasattr(value, "as_content_primitive")


def to_program(value: Any, declared: Collection[str] = ()) -> Program:
    if isinstance(value, str):
        return parse(value, declared)
    if isinstance(value, Value):
        if value._is_declared:
            return Program([(Op.KNOWN, (value._ring, value._element, True), 0)])
        return _known(*narrow(value._ring, value._element))
    if is_sympy(value):
        return Program(_from_sympy(value))
    if isinstance(value, (numbers.Real, Decimal, fmpz, fmpq)) or type(value).__name__ == "bool":
        return Program([(Op.NUMBER, rational(value), 0)])
    if isinstance(value, numbers.Complex):
        real, imaginary = ((Op.NUMBER, rational(part), 0) for part in (value.real, value.imag))
        return Program([real, imaginary, *_IMAGINARY_UNIT, (Op.MULTIPLY, 2, 0), (Op.SUM, 2, 0)])
    if isinstance(value, os.PathLike):
        from algebra.convert.files.systems import polynomial_text  # which reads values itself

        return parse(polynomial_text(value), declared)
    if library_of(value) == "flint":
        return _from_flint(value)
    if hasattr(value, "as_expr"):  # an element of one of SymPy's polynomial domains
        return Program(_from_sympy(value.as_expr()))
    raise AlgebraError(f"expected a number, a polynomial or text, not {_described(value)}")


def _described(value: Any) -> str:
    return "None" if value is None else f"a value of type {type(value).__name__}"


def _known(ring: Any, element: Any) -> Program:
    return Program([(Op.KNOWN, (ring, element, False), 0)])


def rational(value: Any) -> fmpq:
    """The exact value of a real scalar. A float means the shortest decimal that rounds to it."""
    if isinstance(value, (fmpz, fmpq)):
        return fmpq(value)
    if isinstance(value, numbers.Rational):
        return fmpq(int(value.numerator), int(value.denominator))
    if type(value).__name__ == "bool":
        return fmpq(int(value))
    written = _shortest_decimal(value) if library_of(value) == "gmpy2" else str(value)
    digits, _, power = written.lower().lstrip("+-").partition("e")
    if not digits.replace(".", "", 1).isdigit():
        raise AlgebraError(f"{written} is not a finite number")
    magnitude = decimal_value(digits, int(power or 0))
    return -magnitude if written.startswith("-") else magnitude


def _shortest_decimal(value: Any) -> str:
    """gmpy2 prints 17 digits of 0.1, so search for the fewest that give the same mpfr."""
    if not value.is_finite() or not value:
        return str(value)

    def written(count: int) -> str:
        digits, exponent, _ = value.digits(10, count)
        return f"{digits}e{exponent - count}"

    enough, too_few = value.precision // 3 + 3, 1
    while enough - too_few > 1:
        middle = (enough + too_few) // 2
        if type(value)(written(middle), value.precision) == value:
            enough = middle
        else:
            too_few = middle
    return written(enough)


def _modulus(value: Any) -> int:
    if isinstance(value, flint.fmpz_mod):
        return int(value * 0 - 1) + 1
    return int((value.context() if isinstance(value, _SPARSE) else value).modulus())


def _from_flint(value: Any) -> Program:
    if isinstance(value, (flint.nmod, flint.fmpz_mod)):
        field = PrimeField(_modulus(value))
        return _known(field, field.from_int(int(value)))
    if not isinstance(value, _DENSE + _SPARSE):
        raise AlgebraError(f"{_described(value)} is not an exact number or polynomial")
    kind = type(value).__name__.rpartition("_")[0]
    base = {"fmpz": ZZ, "fmpq": QQ}.get(kind) or PrimeField(_modulus(value))
    coefficients = [c if base in (ZZ, QQ) else int(c) for c in value.coeffs()]
    if isinstance(value, _DENSE):
        ring = PolynomialRing(base, ["x"])
        return _known(*narrow(ring, ring.from_coefficients(coefficients)))
    ring = PolynomialRing(base, value.context().names())
    return _known(*narrow(ring, ring.from_terms(dict(zip(value.monoms(), coefficients)))))


def _from_sympy(expression: Any) -> list[Instruction]:
    """Walk the tree without recursion; a tuple on the stack is an instruction that is due."""
    output: list[Instruction] = []
    stack: list[Any] = [expression]
    while stack:
        node = stack.pop()
        if isinstance(node, tuple):
            output.append(node)
        elif node.is_Rational:
            output.append((Op.NUMBER, fmpq(node.p, node.q), 0))
        elif node.is_Symbol and node.is_commutative:
            output.append((Op.VARIABLE, variable(node.name, node), 0))
        elif node.is_Add:
            stack += [(Op.SUM, len(node.args), 0), *node.args]
        elif node.is_Mul:
            stack += [*[(Op.MULTIPLY, 2, 0)] * (len(node.args) - 1), *node.args]
        elif node.is_Pow:
            stack += [(Op.POWER, 2, 0), node.exp, node.base]
        else:
            stack += reversed(_sympy_special(node))
    return output


def _sympy_special(node: Any) -> list[Any]:
    """The nodes and instructions, in order, that any other SymPy object stands for."""
    kind = type(node).__name__
    if kind == "Float":
        written = repr(float(node)) if node._prec == 53 and float(node) == node else str(node)
        return [(Op.NUMBER, rational(written), 0)]
    if kind == "ImaginaryUnit":
        return list(_IMAGINARY_UNIT)
    if kind == "Pi":
        return [(Op.PI, None, 0)]
    if kind == "Equality":
        return [node.lhs, node.rhs, (Op.NEGATE, 1, 0), (Op.SUM, 2, 0)]
    if kind == "ComplexRootOf":
        polynomial = fmpz_poly([int(c) for c in reversed(node.poly.all_coeffs())])
        return [(Op.KNOWN, indexed_root(polynomial, node.index), 0)]
    if node.is_Poly and (modulus := node.domain.characteristic()):
        field = PrimeField(int(modulus))
        return [node.as_expr(), (Op.KNOWN, (field, field.one, False), 0), (Op.MULTIPLY, 2, 0)]
    if node.is_Poly or kind == "AlgebraicNumber":
        return [node.as_expr()]
    if kind in ("GoldenRatio", "TribonacciConstant"):
        return [node.expand(func=True)]
    if kind in ("NaN", "Infinity", "NegativeInfinity", "ComplexInfinity"):
        raise AlgebraError(f"{node} is not a finite number")
    if node.is_Function or kind in ("Exp1", "EulerGamma", "Catalan"):
        raise AlgebraError(undecidable(str(node)[:60]))
    raise AlgebraError(f"a SymPy {kind} is not a number or a polynomial")
