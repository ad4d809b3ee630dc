"""Where the series (4.31) gives the first derivative."""

from fractions import Fraction

from paperlib.core.arithmetic.precision import private_context
from paperlib.core.display.numbers import significant
from paperlib.core.display.text_table import Sheet
from paperlib.core.rules.rule import derivative_rule
from paperlib.paper.studies.example import Example
from paperlib.report.picture import BLUE, GREY, VERMILION, Picture, canvas

_TERMS = 60


def partial_sums(functions: list[str], h: str, counts: tuple[int, ...] = (10, 11, 100, 101)) -> Sheet:
    """f'(0) by the first terms of (4.31), and by the finite rule (4.30) of which it is the limit."""
    rows, most = [], max(counts)
    for function in functions:
        example = Example.of(function, [f"-{h}", 0, h])
        step, bits = example.nodes[-1], example.reference_bits
        y = {i: example.value(i * step, bits) for i in range(-most, most + 1)}
        sums = [sum(Fraction((-1) ** (i - 1), i) * (y[i] - y[-i]) for i in range(1, n + 1)) / step for n in counts]
        finite = derivative_rule([i * step for i in y], 1, at=0).apply([*y.values()])
        rows.append(
            [f"${example.f.latex}$", *(significant(v, 4) for v in (example.derivative(1, bits), *sums, finite))]
        )
    header = ["$f(x)$", "$f'(0)$", *(f"{n} terms" for n in counts), f"(4.30), $n = {most}$"]
    return Sheet(header, rows, f"Partial sums of (4.31) for $f'(0)$, with $h = {h}$, and the finite rule beside them.")


def aliasing() -> Picture:
    context = private_context(53)
    turns = [context.mpf(i) / 20 for i in range(191)]
    sums = [context.fsum((-1) ** (i - 1) * 2 * context.sin(i * t) / i for i in range(1, _TERMS + 1)) for t in turns]
    x = [*map(float, turns)]
    with canvas(height=3.0, width=5.4) as figure:
        axes = figure.subplots()
        axes.axvspan(0, float(context.pi), color="#f0f0f0", zorder=0)
        axes.axhline(0, color=GREY, linewidth=0.7)
        axes.plot(x, x, "--", color=BLUE, label=r"$h\,f'(0) = \omega h$")
        axes.plot(x, [*map(float, sums)], color=VERMILION, linewidth=1, label=f"{_TERMS} terms of (4.31)")
        axes.set(xlabel=r"$\omega h$", xlim=(0, x[-1]))
        figure.legend(loc="outside lower center", ncols=2)
        caption = r"The series for $f(x) = \sin \omega x$ at 0. It is right in the shaded band, where $\omega h < \pi$."
        return Picture.of(figure, "aliasing", caption)
