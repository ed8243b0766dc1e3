"""The algebra in the paper's proofs, verified by sympy for symbolic sizes."""

from collections.abc import Callable

import sympy

Weight = Callable[[sympy.Expr, sympy.Expr, sympy.Expr], sympy.Expr]


def shrunk(t: sympy.Expr, n: sympy.Expr, L: sympy.Expr) -> sympy.Expr:
    return (1 + (L - n) * t) / L


def weights_sum_to_one(weight: Weight = shrunk) -> bool:
    n, L, i = sympy.symbols("n L i", integer=True, positive=True)
    t = sympy.IndexedBase("t")
    terms = sympy.Add.make_args(sympy.expand(weight(t[i], n, L)))
    total = sympy.Add(*(sympy.factor_terms(sympy.Sum(term, (i, 1, n))) for term in terms))
    total = total.subs(sympy.Sum(t[i], (i, 1, n)), 1).doit()
    return bool(sympy.simplify(total - 1) == 0)


def lemma_8_estimate(weight: Weight = shrunk) -> bool:
    """Passing bundles along an envy path gains at least 1/(Ln), more than ε can lose."""
    others, total = sympy.symbols("others total", nonnegative=True)
    m = sympy.Symbol("m", positive=True)
    n = others + 1
    L = n * (total + 1)
    loss = (L - 1) / n
    gain = weight(1 / n, n, L) - weight(sympy.Integer(0), n, L) * loss
    return bool(
        sympy.simplify(gain - 1 / (L * n)) == 0
        and sympy.factor(loss - total).is_nonnegative
        and sympy.factor(gain - m / (L * n**2 * m)).is_nonnegative
    )


def reduced_cost_identity(sign: int = -1) -> bool:
    """On M·x = b, the objective is c_B·M_B⁻¹·b plus the reduced costs times x_N."""
    r, rest = sympy.symbols("r rest", integer=True, positive=True)
    basic, other = sympy.MatrixSymbol("M_B", r, r), sympy.MatrixSymbol("M_N", r, rest)
    c_b, x_b = (sympy.MatrixSymbol(name, r, 1) for name in ("c_B", "x_B"))
    c_n, x_n = (sympy.MatrixSymbol(name, rest, 1) for name in ("c_N", "x_N"))
    b = basic * x_b + other * x_n
    rewritten = c_b.T * basic.I * b + (c_n.T + sign * c_b.T * basic.I * other) * x_n
    return bool((rewritten - c_b.T * x_b - c_n.T * x_n).expand().doit().is_ZeroMatrix)
