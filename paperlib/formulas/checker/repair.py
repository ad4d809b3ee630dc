"""The weights that give a formula the highest degree that its points allow."""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction

from paperlib.core.rules.quantity import Quantity, conditions
from paperlib.formulas.checker.formula import Formula, side_of


def repaired(formula: Formula) -> Formula | None:
    """The same quantities on the same sides, with the best weights and powers of h; None if none is consistent.

    A term that has a side to itself keeps its weight. Otherwise as many terms as possible keep theirs.
    """
    signed = [*formula.left.items(), *((term, -weight) for term, weight in formula.right.items())]
    written = {term.quantity: weight for term, weight in reversed(signed)}
    alone = [term for side in (formula.left, formula.right) if len(side) == 1 for term in side]
    fixed = next((term.quantity for term in (*alone, *dict(signed)) if written[term.quantity]), None)
    if fixed is None:
        return None
    weights = _best_weights(written, fixed)
    dimension = alone[0].dimension if alone else Counter(term.dimension for term, _ in signed).most_common(1)[0][0]
    if not alone:
        ratios = Counter(written[q] / weights[q] for q in formula.quantities if written[q] and weights[q])
        ((ratio, _),) = ratios.most_common(1)
        weights = {quantity: weight * ratio for quantity, weight in weights.items()}
    on_left = {term.quantity for term in formula.left}
    best = Formula(
        side_of(((q, weights[q]) for q in formula.quantities if q in on_left), dimension),
        side_of(((q, -weights[q]) for q in formula.quantities if q not in on_left), dimension),
    )
    return best if best.is_consistent else None


def _best_weights(written: dict[Quantity, Fraction], fixed: Quantity) -> dict[Quantity, Fraction]:
    """Make the sum 0 for degree 0, 1, ... in turn, until it cannot be. A weight that this leaves free stays."""
    quantities = [*sorted(written.keys() - {fixed}, key=lambda q: (q.end is not None, q)), fixed]
    pivots: list[tuple[int, list[Fraction]]] = []
    for row in _on_newton_basis(quantities):
        for column, earlier in pivots:
            if factor := row[column] / earlier[column]:
                row = [entry - factor * other for entry, other in zip(row, earlier, strict=True)]
        first = next((column for column, entry in enumerate(row) if entry), None)
        if first == len(quantities) - 1:
            break
        if first is not None:
            pivots.append((first, row))
    weights = [written[quantity] for quantity in quantities]
    for column, row in reversed(pivots):
        weights[column] = Fraction(0)
        weights[column] = -sum(entry * weight for entry, weight in zip(row, weights, strict=True)) / row[column]
    return dict(zip(quantities, weights, strict=True))


def _on_newton_basis(quantities: Sequence[Quantity]) -> Iterator[list[Fraction]]:
    """The quantities for f = 1, x - x_0, (x - x_0)(x - x_1), ... In a stencil, that leaves nothing to eliminate."""
    diagonals: list[list[Fraction]] = [[] for _ in quantities]  # each quantity for x^n N_0, x^(n-1) N_1, ..., N_n
    for n in range(conditions(quantities)):
        for j, quantity in enumerate(quantities):
            diagonal = [quantity.of_power(n)]
            for k, before in enumerate(diagonals[j]):
                diagonal.append(diagonal[-1] - quantities[k % len(quantities)].at * before)
            diagonals[j] = diagonal
        yield [diagonal[-1] for diagonal in diagonals]
