"""SymPy as one more peer of benchmarks/crosscheck, for inputs that are small enough."""

import itertools

import sympy
from sympy.polys.matrices import DomainMatrix
from sympy.polys.matrices.normalforms import hermite_normal_form, invariant_factors

from benchmarks.crosscheck import numerics
from benchmarks.crosscheck.cases import NAMES
from benchmarks.crosscheck.numerics import MP

SYMBOLS = dict(zip(NAMES, sympy.symbols(NAMES)))
x, a = SYMBOLS["x"], SYMBOLS["a"]


def expression(f):
    return sympy.Add(
        *(
            sympy.Rational(int(c.p), int(c.q))
            * sympy.Mul(*(s ** int(e) for s, e in zip(SYMBOLS.values(), powers)))
            for powers, c in f.terms()
        )
    )


def ground(field):
    if field.characteristic:
        return sympy.GF(field.characteristic)
    if field.minimal:
        minimal = sympy.Poly(expression(field.minimal), a)
        return sympy.QQ.algebraic_field((minimal, sympy.sympify(field.generator)))
    return sympy.QQ.frac_field(sympy.pi) if field.generator else sympy.QQ


def element(field, ring, f):
    """The value of f in a polynomial ring over `ground(field)`."""
    K = ring.domain
    generator = K([1, 0]) if field.minimal else K.gens[0] if field.generator else K.one
    total = ring.zero
    for powers, c in f.terms():
        coefficient = K.convert(int(c.p)) / K.convert(int(c.q)) * generator ** int(powers[-1])
        total += ring.ring({tuple(map(int, powers[: ring.ngens])): coefficient})
    return total


def polynomials(case, order="lex"):
    symbols = [SYMBOLS[name] for name in case.variables or "x"]
    ring = ground(case.field).poly_ring(*symbols, order=order)
    return ring, [[element(case.field, ring, f) for f in row] for row in case.reduced]


def matrix(case):
    ring, rows = polynomials(case)
    if not case.variables:
        ring, rows = ring.domain, [[f.coeff(1) for f in row] for row in rows]
    return DomainMatrix(rows, (len(rows), len(rows[0])), ring)


def texts(ring, values):
    return [str(ring.to_sympy(value)) for value in values]


def characteristic(M):
    ring = M.domain[x]
    return ring, ring.ring.from_list(M.charpoly())


def block_counts(M):
    """For each irreducible factor, the number of its Jordan blocks of size 1, 2, …."""
    size = M.shape[0]
    for factor, _ in characteristic(M)[1].factor_list()[1]:
        N = M.eval_poly(factor.to_dense())
        ranks = [(N**k).rank() for k in range(size + 2)]
        steps = [ranks[k - 1] - 2 * ranks[k] + ranks[k + 1] for k in range(1, size + 1)]
        yield factor.monic(), [step // factor.degree() for step in steps]


def approximate_roots(ring, f):
    roots = []
    for factor, order in f.sqf_list()[1]:
        values = [numerics.approximate(c) for c in texts(ring.domain, factor.to_dense())]
        found = MP.polyroots(values, maxsteps=2000, extraprec=2000)
        roots += [(MP.mpc(root), order) for root in found]
    return roots


def det(case):
    M = matrix(case)
    return {"det": texts(M.domain, [M.charpoly()[-1] * (-1) ** M.shape[0]])}


def rref(case):
    form, denominator, pivots = (M := matrix(case)).rref_den()
    (below,), entries = texts(M.domain, [denominator]), texts(M.domain, form.to_list_flat())
    return {"rank": [len(pivots)], "rref": [f"({entry})/({below})" for entry in entries]}


def charpoly(case):
    ring, f = characteristic(M := matrix(case))
    minimal = ring.one
    for factor, counts in block_counts(M):
        minimal *= factor ** max(k for k, count in enumerate(counts, 1) if count)
    return {"charpoly": texts(ring, [f]), "minpoly": texts(ring, [minimal])}


def inertia(case):
    """Descartes' rule is exact for a polynomial whose roots are all real."""
    M = matrix(case)
    signs = [numerics.sign(numerics.approximate(c)) for c in texts(M.domain, M.charpoly())]
    positive = sum(s != t for s, t in itertools.pairwise(filter(None, signs)))
    return {"inertia": [positive, M.rank() - positive, M.shape[0] - M.rank()]}


def smith(case):
    M = matrix(case) if case.variables else matrix(case).convert_to(sympy.ZZ)
    factors = [f.monic() if case.variables else abs(f) for f in invariant_factors(M)]
    answers = {"factors": texts(M.domain, factors) + ["0"] * (min(M.shape) - len(factors))}
    if not case.variables:
        # SymPy works on columns, from the last row up.
        H = hermite_normal_form(M[:, ::-1].transpose()).to_Matrix().T[::-1, ::-1]
        answers["hermite"] = list(H) + [0] * (M.shape[0] * M.shape[1] - len(H))
    return answers


def jordan(case):
    M = matrix(case)
    ring, structure = M.domain[x], list(block_counts(M))
    products = [ring.one] * M.shape[0]
    for factor, counts in structure:
        products = [product * factor**count for product, count in zip(products, counts)]
    is_diagonal = not any(any(counts[1:]) for _, counts in structure)
    return {"structure": [len(structure), *texts(ring, products)], "diagonalizable": [+is_diagonal]}


def resultant(case):
    """Over ℚ[a] and then reduced. SymPy's sign is right only with the larger degree first."""
    f, g = map(expression, case.reduced[0])
    m, n = (max(int(h.degrees()[0]), 0) for h in case.reduced[0])
    value = sympy.resultant(f, g, x) if m >= n else (-1) ** (m * n) * sympy.resultant(g, f, x)
    return {"resultant": [str(value)], "discriminant": [str(sympy.discriminant(f, x))]}


def real_roots(case):
    ring, ((f,),) = polynomials(case)
    return numerics.real_root_answers(case, approximate_roots(ring, f))


def complex_roots(case):
    ring, ((f,),) = polynomials(case)
    return numerics.complex_root_answers(case, approximate_roots(ring, f))


def basis(case, order):
    ring, (polys,) = polynomials(case, order)
    return ring, sympy.polys.groebnertools.groebner([f for f in polys if f], ring.ring)


def groebner(case):
    return {order: texts(*basis(case, order)) for order in ("grevlex", "grlex")}


def solve(case):
    """The values of a linear form are the eigenvalues of its multiplication matrix."""
    ring, G = basis(case, "grevlex")
    bounds = [
        min((g.LM[i] for g in G if g.LM[i] == sum(g.LM)), default=None) for i in range(ring.ngens)
    ]
    if None in bounds:
        return {"finite": [0]}
    box = (ring.ring({m: ring.domain.one}) for m in itertools.product(*map(range, bounds)))
    staircase = [m for m in box if m.rem(G) == m]
    form = sum(c * v for c, v in zip(numerics.FORM, ring.gens))
    rows = [[(form * m).rem(G).coeff(n) for n in staircase] for m in staircase]
    M = DomainMatrix(rows, (len(rows), len(rows)), ring.domain)
    return {"finite": [1], "solutions": numerics.listed(approximate_roots(*characteristic(M)))}
