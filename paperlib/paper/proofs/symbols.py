"""Cases whose free parts are symbols. The claims' own families still choose the sizes."""

from collections.abc import Iterator, Sequence
from itertools import product

from paperlib.paper.claims.checking.cases import MAX_UP_TO, Case, Draw
from paperlib.paper.claims.checking.claim import Claim
from paperlib.paper.oracle import Function
from paperlib.paper.proofs.any_function import AnyFunction, AnyPolynomial
from paperlib.paper.proofs.ratio import Ratio

LEAST_N = 4

# The largest n of a proof, such that one item takes at most a few minutes. Sums over uneven nodes pass through
# polynomials of some n! terms, so each further node costs ten times as much or more.
MOST_N_UNEVEN = 7
MOST_N_TWO_SIDED = 12  # every pair (m, n) is proved
LIMITS = {
    "eq-3.1": 8,
    "eq-3.2": 8,
    "eq-4.47": 5,  # a sum over every ordered choice of nodes; the rest, over every choice
    **dict.fromkeys([f"eq-4.{number}" for number in (44, 45, 48, 49, 50, 51, 52, 53, 57)], 6),
    **dict.fromkeys(["eq-4.54", "eq-4.55", "eq-4.56", "text-order-4.54", "text-order-4.56"], 10),
}

_X, _A, _H, _S = map(Ratio.symbol, "xahs")


class Symbolic(Draw):
    """One case for each size, which stands for all the others.

    Attributes:
        assumed: The classical theorems that its functions have leant on.
    """

    def __init__(self, claim: Claim, up_to: int = 0, orders_up_to: int = 0) -> None:
        super().__init__(50, up_to, orders_up_to)  # only the printed tables are read at a precision
        self.assumed: set[str] = set()
        self.most = LIMITS.get(claim.id, MOST_N_UNEVEN if "X" in claim.parameters else MAX_UP_TO)

    def last(self, usual: int, most: int = MAX_UP_TO) -> int:
        return super().last(max(usual, LEAST_N), most)

    def shapes(self, usual: Sequence[tuple[int, int]]) -> list[tuple[int, int]]:
        """Every pair up to the largest, so that the ranges of m and n say what was proved."""
        most_m, most_n = (self.last(max(sizes), MOST_N_TWO_SIDED) for sizes in zip(*usual, strict=True))
        return list(product(range(most_m + 1), range(most_n + 1)))

    def nodes(self, n: int) -> Case:
        return {"x": _X, "X": self.points(n + 1), "n": n}

    def points(self, count: int) -> list[Ratio]:
        return [_X + Ratio.symbol(f"d_{i}") for i in range(count)]

    def between(self) -> Ratio:
        return _S

    def polynomials(self, degree: int, *, beyond: bool = True) -> Iterator[Function]:
        """A claim that reaches beyond the degree is about every f."""
        yield AnyFunction(self.assumed) if beyond else AnyPolynomial(degree, self.assumed)

    def grids(self, degree: int, *, beyond: bool = True) -> Iterator[Case]:
        return ({"f": f, "a": _A, "h": _H} for f in self.polynomials(degree, beyond=beyond))

    def waves(self) -> Iterator[Case]:
        raise TypeError("a series is no rational identity")

    def fine_grid(self, order: int) -> Iterator[Case]:
        return self.grids(order)


class OnPolynomials(Symbolic):
    """The same with a polynomial of each degree for f. On those of low degree, a remainder's xi does not matter."""

    def polynomials(self, degree: int, *, beyond: bool = True) -> Iterator[Function]:
        return (AnyPolynomial(lower, self.assumed) for lower in range(degree + 1))
