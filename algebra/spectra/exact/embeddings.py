"""The roots of an irreducible polynomial written out, each in the smallest field that has it."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from functools import cached_property
from itertools import compress
from typing import Any, TypeVar

from flint import fmpq_poly

from algebra.errors import AlgebraError
from algebra.rings.algebraic import AlgebraicNumber
from algebra.rings.coercion import (
    algebraic_part,
    convert,
    convert_rows,
    field_of,
    ground_of,
    is_ground,
    join,
    smallest_ring,
)
from algebra.rings.domain import Domain, Element
from algebra.rings.export import export
from algebra.rings.fraction_field import FractionField, PiField
from algebra.rings.generators import Root, radical
from algebra.rings.ground import QQ, ZZ
from algebra.rings.limits import check_limit
from algebra.rings.notation import Sum
from algebra.rings.number import Number
from algebra.rings.number_field import NumberField
from algebra.rings.polynomials import PolynomialRing
from algebra.rings.spelling import spell
from algebra.spectra.exact.stems import Coefficients, factorise, horner, polynomials_over
from algebra.univariate.counts import is_algebraic
from algebra.univariate.norms import compose
from algebra.univariate.roots import complex_roots_of

Item = TypeVar("Item")

# Splitting fields have far longer coefficients than fields of radicals: that of a random quartic
# takes a fraction of a second to build, and that of a quintic several minutes.
_SPLITTING_WEIGHT = 2


class NumberInRoot(AlgebraicNumber):
    """Prints as a polynomial in an eigenvalue, and not by a minimal polynomial of its own."""

    def _spelling(self) -> Sum:
        return spell(self._in_field.field, self._in_field)


def export_in_root(ring: Domain, a: Element) -> Any:
    if isinstance(ring, NumberField) and ring.as_rational(a) is None:
        return NumberInRoot._from_element(a)
    return export(ring, a)


def has_unnamed_root(ring: Domain) -> bool:
    """Whether the ring has a generator that is not a radical."""
    constants = algebraic_part(ground_of(ring))
    return isinstance(constants, NumberField) and any(
        isinstance(generator, Root) for generator in constants.generators
    )


class Embedding:
    """One root λ of a prime over `base`: its `value` for users, and as `root` in `ring`, K(λ)."""

    def __init__(self, base: Domain, ring: Domain, root: Element) -> None:
        self.base = base
        self._raw = ring, root
        self.value = export(ring, root)

    @property
    def ring(self) -> Domain:
        return self._raw[0]

    @property
    def root(self) -> Element:
        return self._raw[1]

    def __call__(self, coordinates: Coefficients) -> Element:
        """The value at λ of a polynomial over the base."""
        ring, root = self._raw
        if ring is self.base and len(coordinates) == 1:
            return coordinates[0]
        if self.base == QQ and isinstance(ring, NumberField):
            return ring.from_polynomial(fmpq_poly(list(coordinates))(root.polynomial))
        return horner(ring, [convert(c, self.base, ring) for c in coordinates], root)


class _LocatedEmbedding(Embedding):
    """A root known by its enclosures. Its field is built only when a vector needs it."""

    def __init__(self, base: Domain, number: AlgebraicNumber) -> None:
        self.base = base
        self.value = AlgebraicNumber._from_locator(number._locator, number._minimal)

    @cached_property
    def _raw(self) -> tuple[Domain, Element]:  # type: ignore[override]
        element = self.value._in_field
        ring = join(self.base, element.field)
        return ring, convert(element, element.field, ring)


def embeddings(field: Domain, prime: Coefficients) -> list[Embedding]:
    """All roots of a monic irreducible polynomial, or a refusal if they have no written form."""
    if len(prime) == 2:
        return [Embedding(field, field, -prime[0])]
    constants = constant_field(field, prime)
    if len(prime) == 3 and (found := square_root(field, discriminant(field, prime))):
        ring, root = found
        middle, two = convert(-prime[1], field, ring), ring.from_int(2)
        return [Embedding(field, ring, (middle + offset) / two) for offset in (-root, root)]
    if constants is None:
        raise not_split(field, prime)
    ring = PolynomialRing(constants, ["x"])
    f = ring.from_coefficients([convert(c, field, constants) for c in prime])
    return [_LocatedEmbedding(field, number) for number in complex_roots_of(ring, f)]


def common_field(rings: Iterable[Domain], purpose: str) -> Domain:
    """The join of the fields of several eigenvalues, refused before it would take minutes."""
    common: Domain = ZZ
    for ring in rings:
        old, new = (algebraic_part(ground_of(r)) for r in (common, ring))
        if isinstance(old, NumberField) and isinstance(new, NumberField):
            added = (g not in old.generators for g in new.generators)
            degree = old.degree * math.prod(compress(new.relative_degrees, added))
            check_limit(
                "field_degree",
                _SPLITTING_WEIGHT * degree,
                f"{purpose} needs all eigenvalues in one field. Its degree of up to {degree}, "
                f"counted {_SPLITTING_WEIGHT} times,",
            )
        common = join(common, ring)
    return common


def constant_field(field: Domain, elements: Coefficients) -> Domain | None:
    """A field of algebraic numbers that holds the elements, if they are such numbers."""
    found = field if is_algebraic(field) else field_of(smallest_ring(field, elements))
    return found if is_algebraic(found) else None


def discriminant(field: Domain, quadratic: Coefficients) -> Element:
    return quadratic[1] * quadratic[1] - field.from_int(4) * quadratic[0]


def leading_constant(field: Domain, a: Element) -> tuple[Domain, Element]:
    """The algebraic number in front of the leading term, where pi counts as a variable."""
    while isinstance(field, FractionField):
        polynomials = field.base
        field, a = polynomials.base, polynomials.leading_coefficient(a.numerator)
    return field, a


def square_root(field: Domain, a: Element) -> tuple[Domain, Element] | None:
    """√a and a field that has it, if a ≠ 0 is an algebraic number times a square."""
    if field.characteristic:
        return None
    constants, constant = leading_constant(field, a)
    rest = a / convert(constant, constants, field)
    if rest != field.one:
        ring = polynomials_over(field)
        factors = factorise(ring, ring.from_coefficients([-rest, field.zero, field.one]))
        if len(factors) == 1:
            return None
        rest = ring.coefficients(factors[0][0])[0]
        source, lead = leading_constant(field, rest)
        rest /= convert(lead, source, field)
    numbers, root = principal_root(constants, constant, 2)
    target = join(field, numbers)
    return target, convert(root, numbers, target) * convert(rest, field, target)


def principal_root(field: Domain, a: Element, index: int) -> tuple[Domain, Element]:
    """A radical of a non-zero algebraic number, and the field that it makes with the given one."""
    numbers = field if isinstance(field, NumberField) else NumberField()
    scale, generator = radical(convert(a, field, numbers), index)
    if generator is None:
        return field, convert(scale, QQ, field)
    larger = numbers.adjoin(generator)
    return larger, larger.locate(generator) * scale


def real_splitting(field: Domain, prime: Coefficients) -> tuple[Domain, list[Coefficients]] | None:
    """Real radicals over which a shifted y³ + c or y⁴ + by² + c has factors of degree 1 and 2."""
    degree = len(prime) - 1
    constants = constant_field(field, prime) if degree in (3, 4) else None
    if constants is None or not constants.is_ordered:
        return None
    ring = polynomials_over(constants)
    own = [convert(c, field, constants) for c in prime]
    shift = ring.from_coefficients([-own[-2] / constants.from_int(degree), constants.one])
    c, linear, b, *_ = ring.coefficients(compose(ring, ring.from_coefficients(own), shift))
    if not constants.is_zero(linear):
        return None
    if degree == 3:
        middle = principal_root(constants, c * constants.sign(c), 3)[0]
        larger = principal_root(middle, middle.from_int(3), 2)[0]  # for the cube roots of 1
    elif constants.sign(b * b - 4 * c) > 0:
        larger = principal_root(constants, b * b - 4 * c, 2)[0]
    else:
        middle, root = principal_root(constants, c, 2)
        larger = principal_root(middle, 2 * root - convert(b, constants, middle), 2)[0]
    ring, target = polynomials_over(larger), join(field, larger)
    factors = factorise(ring, ring.from_coefficients(convert_rows([own], constants, larger)[0]))
    return target, [*convert_rows([ring.coefficients(f) for f, _ in factors], larger, target)]


def require_writable(field: Domain, prime: Coefficients) -> None:
    """Refuse a prime whose roots have no formula, not even as a sum over all of them."""
    if len(prime) == 2 or is_algebraic(field):
        return
    coefficients = smallest_ring(field, prime)
    if is_ground(coefficients) and not isinstance(coefficients, PiField):
        return
    if len(prime) > 3 or square_root(field, discriminant(field, prime)) is None:
        raise not_split(field, prime)


def not_split(field: Domain, prime: Coefficients) -> AlgebraError:
    ring = polynomials_over(field)
    factor = export(ring, ring.from_coefficients(prime))
    if field.characteristic:
        cause = f"has no root in {field}"
    else:
        cause = "has roots that are not rational functions of the parameters and pi"
    return AlgebraError(
        f"the characteristic polynomial does not split: its factor {factor} {cause}; "
        "jordan_structure describes the eigenvalues by such factors"
    )


def in_reading_order(items: Iterable[Item], value: Callable[[Item], Any]) -> list[Item]:
    """Real numbers ascending, the others from left to right, then values with parameters."""
    return sorted(items, key=lambda item: _rank(value(item)))


def _rank(value: Any) -> tuple[Any, ...]:
    if hasattr(value, "variables"):
        return 2, str(value)
    if hasattr(value, "modulus"):
        return 0, int(value)
    if not isinstance(value, Number) or value.is_real:
        return 0, value
    point = complex(value)
    return 1, point.real, point.imag
