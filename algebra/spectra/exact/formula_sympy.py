"""Formulas as SymPy expressions. Importing this module imports SymPy."""

from __future__ import annotations

from typing import Any

import sympy
from flint import fmpq, fmpq_poly

from algebra.rings.balls import exact_value
from algebra.rings.locators import root_balls
from algebra.rings.symbolic import symbol_of, to_sympy
from algebra.spectra.exact import formula

# No symbol of the caller's can equal this one, so no substitution is captured by a sum.
BOUND = sympy.Dummy("r")

_GUARD_DIGITS = 15
_DOUBLINGS = 6


class RootSum(sympy.RootSum):
    """SymPy's sum over the roots of an irreducible polynomial, usable at any degree.

    SymPy sums a rational function through symmetric polynomials, which takes minutes from degree
    5, and evaluates the other sums with no guard against cancellation.
    """

    __slots__ = ()

    def __new__(cls, expr: Any, func: Any, x: Any = None) -> Any:
        return cls.new(sympy.PurePoly(expr, func.variables[0] if x is None else x), func)

    @classmethod
    def new(cls, poly: Any, func: Any, auto: bool = True) -> Any:
        (root,), body = func.variables, func.expr
        if body.is_rational_function(root):
            return _trace(poly.as_expr(root), body, root)
        return cls._new(poly, func, auto)

    def doit(self, **hints: Any) -> Any:
        return self

    def _eval_evalf(self, prec: int) -> Any:
        """Raise the working precision until two results agree."""
        wanted = prec * 3 // 10 + 3
        digits, tolerance = wanted + _GUARD_DIGITS, sympy.Rational(1, 10**wanted)
        value = self._at_digits(digits)
        for _ in range(_DOUBLINGS if value.is_number else 0):
            digits *= 2
            previous, value = value, self._at_digits(digits)
            if abs(value - previous) <= tolerance * abs(value):
                real, imaginary = value.as_real_imag()
                return real if abs(imaginary) <= tolerance * abs(real) else value
        return value

    def _at_digits(self, digits: int) -> Any:
        (root,), body = self.fun.variables, self.fun.expr
        terms = (body.xreplace({root: z}).evalf(digits) for z in _roots(self.poly, digits))
        return sympy.Add(*terms)


def _is_rational(poly: Any) -> bool:
    return bool(poly.domain.is_ZZ or poly.domain.is_QQ)


def _to_flint(poly: Any) -> fmpq_poly:
    return fmpq_poly([fmpq(c.p, c.q) for c in reversed(poly.all_coeffs())])


def _from_flint(q: fmpq) -> Any:
    return sympy.Rational(int(q.p), int(q.q))


def _roots(poly: Any, digits: int) -> list[Any]:
    if not _is_rational(poly):
        return list(poly.nroots(n=digits, maxsteps=50 * digits))
    return [
        sympy.Float(_from_flint(exact_value(ball.real)), digits)
        + sympy.Float(_from_flint(exact_value(ball.imag)), digits) * sympy.I
        for ball in root_balls(_to_flint(poly).numer(), 4 * digits)
    ]


def _trace(polynomial: Any, body: Any, root: Any) -> Any:
    """Σ f(λ) over the roots of p is the top coefficient of f·p′ mod p, over that of p."""
    parts = [polynomial, *body.as_numer_denom()]
    (p, above, below), _ = sympy.parallel_poly_from_expr(parts, root, extension=True, field=True)
    top = p.degree() - 1
    if not _is_rational(p):
        reduced = (above.rem(p) * below.invert(p) * p.diff()).rem(p)
        return sympy.simplify(reduced.nth(top) / p.LC())
    p, above, below = map(_to_flint, (p, above, below))
    reduced = above * below.xgcd(p)[1] * p.derivative() % p
    return _from_flint(reduced[top] / p.leading_coefficient())


def formula_to_sympy(terms: formula.Formula) -> Any:
    return sympy.Add(*map(_product, terms))


def _product(term: formula.Product) -> Any:
    below = (1 / _factor(factor) for factor in term.below)
    return sympy.Mul(-1 if term.is_negative else 1, *map(_factor, term.above), *below)


def _factor(factor: formula.Factor) -> Any:
    match factor:
        case formula.Plain(expression):
            return to_sympy(expression)
        case formula.Power(base, index, shift):
            return _product(base) ** (symbol_of(index) + shift)
        case formula.Call(function, argument):
            return getattr(sympy, function)(_product(argument))
        case formula.Binomial(index, lower):
            # SymPy's own binomial has no value at a negative symbol.
            index = symbol_of(index)
            return sympy.Mul(*(index - k for k in range(lower))) / sympy.factorial(lower)
        case formula.Delta(index, place):
            return sympy.KroneckerDelta(symbol_of(index), place)
        case formula.Bracket(terms):
            return formula_to_sympy(terms)
        case formula.OverRoots(polynomial, _, body):
            return RootSum(to_sympy(polynomial), sympy.Lambda(BOUND, formula_to_sympy(body)))
