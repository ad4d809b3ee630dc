r"""The tree of a formula. Every node has a kind, its parts, and a word.

| kind       | parts                           | word              | printed as                             |
| ---------- | ------------------------------- | ----------------- | -------------------------------------- |
| number     |                                 | its digits        | 12, 0.5                                |
| name       |                                 | its spelling      | x, \xi, \hat{a}, \Delta x, \infty      |
| text       |                                 | the words         | \text{for some}                        |
| dots       |                                 |                   | \ldots: a term, a factor or an item    |
| empty      |                                 |                   | an absent limit, variable or left side |
| list       | items                           |                   | a, b \quad c \text{ if } d             |
| relation   | sides                           | the signs, spaced | a = b \approx c                        |
| sum        | terms                           |                   | a + b - c                              |
| minus      | operand                         |                   | -a                                     |
| plus-minus | operand                         | \pm or \mp        | \pm a                                  |
| product    | factors                         |                   | 2ab, a \cdot b, a/b                    |
| divisor    | operand                         |                   | the factor /b of a/b                   |
| fraction   | numerator, denominator          |                   | \frac{a}{b}, {a \over b}               |
| binomial   | n, k                            |                   | \binom{n}{k}, {n \choose k}, {}^nC_k   |
| root       | operand, degree                 |                   | \sqrt{a}, \sqrt[3]{a}                  |
| bracket    | items                           | the opening one   | (a), [a, b], \{a\}, and a between bars |
| subscript  | base, index                     |                   | a_i                                    |
| primes     | base                            | the primes        | f''                                    |
| power      | base, exponent                  |                   | a^2, f^{(k)}                           |
| factorial  | operand                         |                   | n!                                     |
| call       | function, then its arguments    | ( or [            | f'(x), f[x, y]                         |
| at         | operand, place                  |                   | a bar with a subscript, after a factor |
| big        | below, above, body              | \sum, \prod, \lim | \sum_{i=0}^n a_i                       |
| integral   | below, above, body, variable    |                   | \int_a^b f(x) dx                       |
| brace      | body, label                     |                   | \underbrace{a}_{b}, \overbrace{a}^{b}  |
| cases      | the items of all rows, in order |                   | \begin{cases} ... \end{cases}          |

A list, sum or product of one part is that part. A subscript is inside primes, and primes are inside a power, in
whichever order they were typed.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field


@dataclass(frozen=True, slots=True)
class Node:
    """A piece of a formula, printed at `text[start:end]`. Equal pieces are equal wherever they stand."""

    kind: str
    parts: tuple["Node", ...] = ()
    word: str = ""
    start: int = field(default=0, compare=False)
    end: int = field(default=0, compare=False)

    def __str__(self) -> str:
        return f"{self.kind}({', '.join(map(str, self.parts))})" if self.parts else self.word or self.kind

    def walk(self) -> Iterator["Node"]:
        """This node and all below it, each before its parts."""
        yield self
        for part in self.parts:
            yield from part.walk()

    def items(self, kind: str = "list") -> tuple["Node", ...]:
        """Its parts if it is of this kind, and otherwise itself alone."""
        return self.parts if self.kind == kind else (self,)


EMPTY = Node("empty")
