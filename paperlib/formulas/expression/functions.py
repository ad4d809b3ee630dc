"""The names that a formula may use. Nothing outside these tables can be reached from its text."""

from fractions import Fraction
from typing import NamedTuple

VARIABLE = "x"
CONSTANTS = {"pi": r"\pi", "e": "e", "euler": r"\gamma", "catalan": "G", "phi": r"\varphi"}  # mpmath's names

# Largest arguments. Past them mpmath's series need time or memory that grows with the argument.
_ANY, _ELEMENTARY, _SPECIAL, _ORDER = None, 10**100, 10**4, 200


class Signature(NamedTuple):
    """One way to call a function."""

    method: str  # its name in mpmath
    latex: str  # #1, #2, ... stand for the arguments
    largest: tuple[int | None, ...]  # for each argument, a bound on its size

    @property
    def smallest(self) -> Fraction:
        """A bound on nonzero arguments: next to a whole order, hypergeometric series cancel digit for digit."""
        return Fraction(1, 10**100) if _ORDER in self.largest else Fraction(0)


def _named(method: str, *largest: int | None, symbol: str = "") -> Signature:
    """A function that is typeset as its symbol and its arguments in brackets."""
    arguments = ", ".join(f"#{i + 1}" for i in range(len(largest)))
    return Signature(method, (symbol or rf"\mathrm{{{method}}}") + rf"\left({arguments}\right)", largest)


def _indexed(method: str, symbol: str) -> Signature:
    """A function of an order and an argument, with the order as a subscript."""
    return Signature(method, symbol + r"_{#1}\left(#2\right)", (_ORDER, _SPECIAL))


_CIRCULAR = "sin", "cos", "tan", "cot", "sec", "csc"
_HYPERBOLIC = tuple(f"{name}h" for name in _CIRCULAR)

_CALLS = [
    Signature("sqrt", r"\sqrt{#1}", (_ANY,)),
    Signature("cbrt", r"\sqrt[3]{#1}", (_ANY,)),
    Signature("root", r"\sqrt[#2]{#1}", (_ANY, _SPECIAL)),
    Signature("pow", r"\left(#1\right)^{#2}", (_ANY, _ANY)),
    Signature("abs", r"\left|#1\right|", (_ANY,)),
    Signature("floor", r"\left\lfloor #1\right\rfloor", (_ANY,)),
    Signature("ceil", r"\left\lceil #1\right\rceil", (_ANY,)),
    Signature("log", r"\log_{#2}\left(#1\right)", (_ANY, _ANY)),
    Signature("binomial", r"\binom{#1}{#2}", (_SPECIAL, _SPECIAL)),
    _named("log", _ANY, symbol=r"\ln"),
    _named("log10", _ANY, symbol=r"\log_{10}"),
    _named("log2", _ANY, symbol=r"\log_{2}"),
    *(_named(name, _ANY) for name in ("sign", "log1p", "lambertw", "loggamma")),
    *(_named(name, _ANY, _ANY) for name in ("min", "max", "hypot", "atan2")),
    *(_named(name, _ELEMENTARY) for name in (*_CIRCULAR, "sinc", "sinpi", "cospi")),
    *(_named(name, _ELEMENTARY) for name in (*_HYPERBOLIC, "exp", "expm1")),
    *(_named(f"a{name}", _ANY, symbol=rf"\mathrm{{arc{name}}}") for name in _CIRCULAR),
    *(_named(f"a{name}", _ANY, symbol=rf"\mathrm{{ar{name}}}") for name in _HYPERBOLIC),
    *(_named(name, _SPECIAL) for name in ("erf", "erfc", "erfi", "erfinv", "factorial", "rgamma", "npdf", "ncdf")),
    *(_named(name, _SPECIAL, symbol=rf"\mathrm{{{name.title()}}}") for name in ("ei", "si", "ci", "shi", "chi")),
    _named("li", _ELEMENTARY),
    _named("e1", _SPECIAL, symbol="E_1"),
    _named("gamma", _SPECIAL, symbol=r"\Gamma"),
    _named("digamma", _SPECIAL, symbol=r"\psi"),
    _named("beta", _SPECIAL, _SPECIAL, symbol=r"\mathrm{B}"),
    _named("gammainc", _ORDER, _ORDER, symbol=r"\Gamma"),
    _named("zeta", _ORDER, symbol=r"\zeta"),
    _named("airyai", _SPECIAL, symbol=r"\mathrm{Ai}"),
    _named("airybi", _SPECIAL, symbol=r"\mathrm{Bi}"),
    _named("fresnels", _SPECIAL, symbol="S"),
    _named("fresnelc", _SPECIAL, symbol="C"),
    _named("ellipk", _SPECIAL, symbol="K"),
    _named("ellipe", _SPECIAL, symbol="E"),
    _named("j0", _SPECIAL, symbol="J_0"),
    _named("j1", _SPECIAL, symbol="J_1"),
    _named("hyp0f1", _ORDER, _ORDER, symbol="{}_0F_1"),
    _named("hyp1f1", _ORDER, _ORDER, _ORDER, symbol="{}_1F_1"),
    _named("hyp2f1", 20, 20, 20, _ORDER, symbol="{}_2F_1"),
    *(_indexed(f"bessel{kind}", kind.upper()) for kind in "jyik"),
    _indexed("legendre", "P"),
    _indexed("chebyt", "T"),
    _indexed("chebyu", "U"),
    _indexed("hermite", "H"),
    Signature("laguerre", r"L_{#1}^{(#2)}\left(#3\right)", (_ORDER, _ORDER, _ORDER)),
    Signature("expint", r"E_{#1}\left(#2\right)", (20, _ORDER)),
    Signature("struveh", r"\mathbf{H}_{#1}\left(#2\right)", (_ORDER, _ORDER)),
]

# For each name, its calls by their number of arguments.
FUNCTIONS = {f.method: {len(g.largest): g for g in _CALLS if g.method == f.method} for f in _CALLS}

SLOW_AT_DEPTH = {"zeta", "digamma", "hyp2f1"}  # Arb takes seconds over one value of these at 10,000 digits

ALIASES = {
    "π": "pi",
    "ln": "log",
    "power": "pow",
    "fabs": "abs",
    "sgn": "sign",
    "fac": "factorial",
    "lgamma": "loggamma",
    **{f"arc{name}": f"a{name}" for name in (*_CIRCULAR, *_HYPERBOLIC)},
}
