"""The measurements behind the assessment's advice to someone who uses the paper's methods."""

from fractions import Fraction
from functools import cache

from paperlib.core.arithmetic.exact import log2
from paperlib.paper.claims.algorithms import algorithm_5_1, algorithm_6_1
from paperlib.paper.counts.formulas import fornberg
from paperlib.paper.studies.example import TABLE_5
from paperlib.paper.studies.rounding import chebyshev_nodes, three_ways

OFFSETS = (1, 2, 4)  # of the nodes from the lower limit of the integral
CHEBYSHEV_COUNT = 16
DISTANCE_EXPONENT = -12  # of a point from a node of Table 5
LARGEST_N = 8  # at which weights are compared


def order_of_algorithm_6_1(*, nodes_shrink: bool) -> int:
    """The power of h in its error on the paper's function, if the nodes stay put or shrink with h.

    >>> order_of_algorithm_6_1(nodes_shrink=False), order_of_algorithm_6_1(nodes_shrink=True)
    (1, 4)
    """
    x, bits = TABLE_5.at, TABLE_5.reference_bits

    def error(h: Fraction) -> Fraction:
        nodes = [x + offset * (h if nodes_shrink else 1) for offset in OFFSETS]
        estimate: Fraction = algorithm_6_1(nodes, [TABLE_5.value(node, bits) for node in nodes], x, h)
        return TABLE_5.integral(x, x + h, bits)[0] - estimate

    h = Fraction(1, 2**20)
    return round(log2(abs(error(2 * h) / error(h))))


@cache
def digits_lost_by_integral() -> tuple[float, float]:
    """By Algorithm 6.1 and by the library in float64, over [1, 3] on Chebyshev nodes."""
    return three_ways("integral", chebyshev_nodes(CHEBYSHEV_COUNT)).digits_lost()


@cache
def digits_lost_by_derivative() -> tuple[float, float]:
    """By Algorithm 5.1 and by the library in float64, for f'' next to the middle node of Table 5."""
    point = float(TABLE_5.at + Fraction(10) ** DISTANCE_EXPONENT)
    return three_ways("derivative", [*map(float, TABLE_5.nodes)], point).digits_lost()


@cache
def gives_fornbergs_weights() -> bool:
    """Whether Algorithm 5.1 has exactly the weights of Fornberg's recursion, on one uneven grid of each size."""
    x = Fraction(1, 3)
    for n in range(1, LARGEST_N + 1):
        nodes = [Fraction(i * i - 2 * n, 2) for i in range(n + 1)]
        for unit in ([int(i == j) for i in range(n + 1)] for j in range(n + 1)):
            if any(algorithm_5_1(nodes, unit, x, k) != fornberg(nodes, unit, x, k) for k in range(1, n + 1)):
                return False
    return True
