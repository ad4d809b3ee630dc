"""Corrections: the smallest change that mends a formula, and the weights of the highest degree on its points."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

from paperlib.core.rules.quantity import Quantity, conditions
from paperlib.formulas.checker.formula import Formula, Side, Summand, side_of

_MOST_ALIKE = 3  # more terms with one weight are a pattern, of which no single term is changed


def changed_once(formula: Formula, degree: int) -> list[Formula]:
    """The consistent formulas of at least this degree that are one change away, the highest and nearest first.

    The change is to the powers of h, to one weight or common factor, or to one subscript; or it exchanges two weights
    that recur. A term that is printed with no factor is the last to be given one.
    """
    if degree >= conditions(formula.quantities):
        return []
    if len({term.dimension for side in (formula.left, formula.right) for term, w in side.items() if w}) > 1:
        found = [formula.with_powers_of_h()]
    else:
        errors = [a - b for a, b in zip(_moments(formula.left, degree), _moments(formula.right, degree), strict=True)]
        found = []
        for side, sign in ((formula.left, 1), (formula.right, -1)):
            for change, size in _changes(side, formula):
                effects = [sign * moment for moment in _moments(change, degree)]
                needed = next((-e / effect for e, effect in zip(errors, effects, strict=True) if effect), None)
                mends = needed and not any(e + needed * effect for e, effect in zip(errors, effects, strict=True))
                if needed and mends and size in (None, needed):
                    new = _changed(side, change, needed)
                    found.append(replace(formula, left=new) if sign > 0 else replace(formula, right=new))
    count = len(formula.quantities)
    mended = [one for one in found if len(one.quantities) >= count and one.degree >= degree and one.is_consistent]

    def rank(one: Formula) -> tuple[float, ...]:
        lost = [*(formula.left.items() - one.left.items()), *(formula.right.items() - one.right.items())]
        plain = sum(abs(weight) == 1 and not term.power for term, weight in lost)
        points = {quantity.at for quantity in one.quantities}
        return -one.degree, len(one.left) + len(one.right), plain, len(points), len(lost)

    return sorted(mended, key=rank)


def _changes(side: Side, formula: Formula) -> Iterator[tuple[Side, Fraction | None]]:
    """What one change may add a multiple of to a side, and the multiple, or None if it is free."""
    groups: dict[object, dict[Summand, Fraction]] = defaultdict(dict)
    for term, weight in side.items():
        kind, at = (term.power, weight), term.quantity.at
        for likeness in (kind, (kind, at % 2), (kind, "end" if at in formula.interval else "inner"), term.power):
            groups[likeness][term] = weight
    singles = {term: weight for term, weight in side.items() if len(groups[term.power, weight]) <= _MOST_ALIKE}
    if len(side) > 1 or side is formula.right:  # a term that has the left side to itself keeps its weight
        yield from ((group, None) for group in (*({term: w} for term, w in singles.items()), *groups.values()))
    patterns = dict.fromkeys((term.power, weight) for term, weight in side.items() if term not in singles)
    for one, other in combinations(patterns, 2):
        yield dict.fromkeys(groups[one], Fraction(1)) | dict.fromkeys(groups[other], Fraction(-1)), other[1] - one[1]
    for term, weight in singles.items():
        quantity = term.quantity
        for shift in (1, -1, 2, -2, -2 * quantity.at):
            moved = quantity.moved(shift) if quantity.end is None else quantity._replace(end=quantity.end + shift)
            if moved not in formula.quantities:
                change = {term: Fraction(-1), term._replace(quantity=moved): Fraction(1)}
                yield change, None if quantity in formula.repeated else weight


def _moments(side: Side, degree: int) -> list[Fraction]:
    return [sum((w * term.quantity.of_power(n) for term, w in side.items()), Fraction(0)) for n in range(degree + 1)]


def _changed(side: Side, change: Side, size: Fraction) -> Side:
    """A term that is moved keeps its place in the sum."""
    order = [new for term in side for new in (change if term in change and change.keys() - side.keys() else [term])]
    return {term: w for term in order if (w := side.get(term, Fraction(0)) + size * change.get(term, 0))}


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
