"""Dots: the general term of a run, and its length, from the terms printed on either side.

No guess made here can hide a wrong term. The printed terms stay in the run, and each is evaluated as printed, and must
equal the general term in its place.

A term is taken apart into slots: its indices, orders and exponents, and the power of -1 that is its sign. Each slot
moves by a fixed amount from term to term, which the two neighbours of the dots determine. A run becomes the node

    run(first printed terms, last printed terms, lengths, general terms, place of the first term)

whose word is the letter by which the general terms know their place. Each slot that moves implies a length, and in a
sound run they all agree.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from paperlib.formulas.latex import Node
from paperlib.paper.transcript.reader.errors import UnreadableError
from paperlib.paper.transcript.reader.linear import Linear, linear, name, number

Key: TypeAlias = tuple[Hashable, ...]
Slots: TypeAlias = dict[Key, Linear]
Visit: TypeAlias = Callable[[Key, Node], Node]

HINTED_PLACE, INFERRED_PLACE = "J", "#"  # two letters, as a hinted term may hold an inferred run
ONE, MINUS_ONE = number(1), number(-1)


class Rule(NamedTuple):
    """How many printed terms on each side of the dots belong to a run, its lengths, and its general terms."""

    before: int
    after: int
    lengths: tuple[Node, ...]
    terms: tuple[Node, ...]
    place: str = HINTED_PLACE
    start: int = 0


def with_runs(items: Sequence[Node], kind: str, rules: Mapping[int, Rule]) -> tuple[Node, ...]:
    """The terms of a sum, factors of a product or items of a list, with a run in place of each dots and its terms.

    `rules` has those that hints give, by the place of their dots among the items.
    """
    done: list[Node] = []
    free = 0  # the first item that is not yet done
    for at in filter(lambda at: is_dots(items[at]), range(len(items))):
        if not free < at < len(items) - 1 or is_dots(items[at + 1]):
            raise UnreadableError("dots need a term on each side")
        rule = rules.get(at) or _inferred(items, at, free, kind)
        first, last = items[max(free, at - rule.before) : at], items[at + 1 : at + 1 + rule.after]
        if kind == "sum" and (items[at].kind == "minus") != (first[-2:][0].kind == "minus"):
            raise UnreadableError("the sign before the dots is not that of the next term")
        lists = [Node("list", tuple(parts)) for parts in (first, last, rule.lengths, rule.terms)]
        run = Node("run", (*lists, number(rule.start)), rule.place)
        done += [*items[free : at - len(first)], run]
        free = at + 1 + len(last)
    return (*done, *items[free:])


def is_dots(node: Node) -> bool:
    return node.items("minus")[0].kind == "dots"


def _inferred(items: Sequence[Node], at: int, free: int, kind: str) -> Rule:
    def slots_at(place: int) -> Slots:
        return _slots(items[place], kind) if 0 <= place < len(items) and not is_dots(items[place]) else {}

    left = slots_at(at - 1)
    absent = {key: Linear() for key in left if key[-1] == "exponent"}  # a factor that is not there has the exponent 0
    right = absent | slots_at(at + 1)
    gaps = {key: right.get(key, form) - form for key, form in left.items()}
    distance, letter = _distance(gaps, left, slots_at(at - 2), kind)
    steps = {key: gap[letter] / distance[letter] for key, gap in gaps.items()}

    def fits(slots: Slots, origin: Slots, places: int) -> bool:
        moved = {key: form + Linear(steps[key] * places) for key, form in origin.items() if key in steps}
        return all(form == moved.get(key, form) for key, form in slots.items() if key[-1] != "sign")

    before = after = 1
    while at - before > free and (slots := slots_at(at - before - 1)):
        if (absent | slots).keys() != left.keys() or not fits(absent | slots, left, -before):
            break
        before += 1
    while (slots := slots_at(at + after + 1)) and not any(map(is_dots, items[at + after + 2 :][:1])):
        moves = any(steps.get(key) for key in slots if key[-1] != "sign")
        if not (slots.keys() <= left.keys() and moves and fits(slots, right, after)):
            break
        after += 1

    def general(key: Key, node: Node) -> Node:
        return (left[key] + Linear(letters={INFERRED_PLACE: Fraction(1)}) * steps[key]).tree() if steps[key] else node

    implied = [gaps[key] * (1 / step) for key, step in steps.items() if step and key[-1] != "sign"]
    lengths = dict.fromkeys((far + Linear(Fraction(before + after - 1))).tree() for far in (distance, *implied))
    return Rule(before, after, tuple(lengths), (_rebuilt(items[at - 1], kind, general),), INFERRED_PLACE, 1 - before)


def _distance(gaps: Slots, left: Slots, earlier: Slots, kind: str) -> tuple[Linear, str]:
    """How many places part the two neighbours of the dots, and a letter on which that depends.

    A slot moves as it did from the term before. If there is none, it moves by 1 towards its last value, whose letters
    count as large. In a product or a list it always moves by 1.
    """
    moving = [key for key, gap in gaps.items() if gap.letters]
    if not moving:
        raise UnreadableError("the terms beside the dots have no index in common")
    seen = {key: left[key] - earlier[key] for key in moving if key in earlier and earlier.keys() <= left.keys()}
    steps = {key: step.constant for key, step in seen.items() if step.constant and not step.letters}
    lead = next((key for key in steps if key[-1] != "sign"), moving[0])
    letter = min(gaps[lead].letters, key=lambda letter: (len(letter), letter))  # not psi, which is only 0 or 1
    step = steps.get(lead, gaps[lead][letter])
    if kind != "sum" or lead not in steps:
        step /= abs(step)
    return gaps[lead] * (1 / step), letter


def _slots(item: Node, kind: str) -> Slots:
    found: Slots = {}

    def note(key: Key, node: Node) -> Node:
        found[key] = linear(node) or Linear()
        return node

    _rebuilt(item, kind, note)
    return found


def _rebuilt(item: Node, kind: str, visit: Visit) -> Node:
    """An item with `visit(key, slot)` in the place of each slot. Like slots of two items have the same key."""
    return _rebuilt_term(item, (), visit) if kind == "sum" else _rebuilt_factor(item, (_shape(item),), visit)


def _rebuilt_term(term: Node, key: Key, visit: Visit) -> Node:
    """The factors of a term are known by their shapes, as the paper reorders them freely."""
    signs: list[Node] = []
    sides: dict[bool, list[Node]] = {True: [], False: []}
    seen = Counter[Key]()
    for is_above, base, exponent in _factors(term, True):
        if linear(base) == linear(MINUS_ONE):
            signs.append(exponent)
            continue
        shape = (is_above, _shape(base))
        seen[shape] += 1
        place = (*key, shape, seen[shape])
        parts = _rebuilt_factor(base, place, visit), _rebuilt_factor(exponent, (*place, "exponent"), visit)
        sides[is_above].append(parts[0] if parts[1] == ONE else Node("power", parts))
    sign = Node("power", (MINUS_ONE, _rebuilt_factor(Node("sum", tuple(signs)), (*key, "sign"), visit)))
    return Node("fraction", (Node("product", (sign, *sides[True])), Node("product", tuple(sides[False]))))


def _rebuilt_factor(node: Node, key: Key, visit: Visit) -> Node:
    if linear(node):
        return visit(key, node)
    if node.kind == "run":
        return node
    if node.kind == "big":
        return Node("big", (*node.parts[:-1], _rebuilt_term(node.parts[-1], key, visit)), node.word)
    parts = (_rebuilt_factor(part, (*key, place), visit) for place, part in enumerate(node.parts))
    return Node(node.kind, tuple(parts), node.word)


def _factors(node: Node, is_above: bool) -> Iterator[tuple[bool, Node, Node]]:
    """For each factor: whether it is above the bar, its base, and its exponent."""
    match node.kind, node.parts:
        case "minus", [operand]:
            yield is_above, MINUS_ONE, ONE
            yield from _factors(operand, is_above)
        case "product", factors:
            for factor in factors:
                yield from _factors(factor, is_above)
        case "fraction", [above, below]:
            yield from _factors(above, is_above) if above != ONE else ()
            yield from _factors(below, not is_above)
        case "power", [base, exponent]:
            yield is_above, base, exponent
        case _:
            yield is_above, node, ONE


def _shape(node: Node) -> Hashable:
    """What is left of a tree without its slots."""
    if linear(node):
        return "slot"
    return node.kind, node.word, () if node.kind in ("big", "run") else tuple(map(_shape, node.parts))


def at_each_place(node: Node, letter: str) -> Node:
    """A last term, as the general term of a run over which one of its letters goes 1, 2, ..."""
    if node == name(letter):
        return Node("sum", (name(HINTED_PLACE), ONE))
    return Node(node.kind, tuple(at_each_place(part, letter) for part in node.parts), node.word)
