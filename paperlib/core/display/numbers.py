"""Numbers as text. Each is rounded once, from its exact value, and never goes through a double."""

import math
from decimal import MAX_EMAX, MIN_EMIN, ROUND_HALF_EVEN, Context, Decimal
from fractions import Fraction
from typing import Any

from paperlib.core.arithmetic.complex import Complex
from paperlib.core.arithmetic.exact import exact, exact_value


def scientific(value: Any, digits: int = 3) -> str:
    """With `digits` significant digits, as Tables 6 and 7 print their errors.

    >>> scientific("0.011949"), scientific(0)
    ('1.19e-02', '0.00e+00')
    """
    rounded = _rounded(value, digits)
    figures = "".join(map(str, rounded.as_tuple().digits)).ljust(digits, "0")
    mantissa = f"{figures[0]}.{figures[1:]}".rstrip(".")
    return f"{'-' if rounded < 0 else ''}{mantissa}e{rounded.adjusted() if rounded else 0:+03d}"


def significant(value: Any, digits: int) -> str:
    """With at most `digits` significant digits, in the shortest usual form.

    >>> significant("2/3", 5), significant("1.25", 30), significant("1e-9", 3), significant(0, 30)
    ('0.66667', '1.25', '1e-09', '0')
    """
    rounded = _rounded(value, digits)
    plain = not rounded or -5 < rounded.adjusted() < digits
    mantissa, e, exponent = (f"{rounded:f}" if plain else scientific(value, digits)).partition("e")
    return (mantissa.rstrip("0").rstrip(".") if "." in mantissa else mantissa) + e + exponent


def fixed(value: Any, places: int) -> str:
    """With `places` decimals.

    >>> fixed("-2/3", 6)
    '-0.666667'
    """
    sign, figures, _ = Decimal(round(exact(value) * 10**places)).as_tuple()
    return f"{Decimal((sign, figures, -places)):f}"


def ratio(value: Fraction) -> str:
    """As `str(value)`, which refuses over 4300 digits."""
    return f"{Decimal(value.numerator):f}" + (f"/{Decimal(value.denominator):f}" if value.denominator > 1 else "")


def decimal_places(value: Fraction) -> int | None:
    """How many decimals it takes to write it in full, or None if they never end.

    >>> decimal_places(Fraction(3, 40)), decimal_places(Fraction(7)), decimal_places(Fraction(1, 3))
    (3, 0, None)
    """
    twos = (value.denominator & -value.denominator).bit_length() - 1
    fives = round(math.log(value.denominator >> twos, 5))
    return max(twos, fives) if value.denominator == 5**fives << twos else None


def fraction_or_decimal(value: Fraction, longest: int | None = 15, digits: int = 8) -> str:
    """As a fraction if neither part has over `longest` digits, and otherwise as a decimal of `digits` digits.

    >>> fraction_or_decimal(Fraction(2, 3)), fraction_or_decimal(Fraction(200, 301), longest=2)
    ('2/3', '0.66445183')
    """
    too_long = longest and max(abs(value.numerator), value.denominator) >= 10**longest
    return significant(value, digits) if too_long else ratio(value)


def brief(value: Any) -> str:
    """A number for a message: a short decimal or fraction if it is one, and otherwise 17 digits at most.

    >>> brief(Fraction(1, 4)), brief(Fraction(1, 3)), brief(0.1)
    ('0.25', '1/3', '0.1')
    """
    number = exact(value)
    if number.denominator == 1 and abs(number) < 10**25:
        return ratio(number)
    if decimal_places(number) is None:
        return fraction_or_decimal(number, 6, 17)
    if 1e-300 < abs(number) < 1e300 and float(number) == number:
        return repr(float(number))
    return significant(number, 17)


def latex(value: Any, longest: int | None = 15) -> str:
    """Typeset: a Fraction of up to `longest` digits as it is, and any other number to 8 digits.

    >>> print(latex(Fraction(-1, 12)), latex(2.5e-7))
    -\\frac{1}{12} 2.5 \\times 10^{-7}
    """
    number = exact_value(value)
    if isinstance(number, Complex):
        real, imag = significant(number.real, 8), significant(abs(number.imag), 8)
        return f"({latex_exponent(real)} {'-' if number.imag < 0 else '+'} {latex_exponent(imag)}i)"
    text = fraction_or_decimal(number, longest) if isinstance(value, Fraction | int) else significant(number, 8)
    top, slash, bottom = text.removeprefix("-").partition("/")
    sign = "-" if number < 0 else ""
    return rf"{sign}\frac{{{top}}}{{{bottom}}}" if slash else latex_exponent(text)


def latex_exponent(text: str) -> str:
    """A number that is already text, such as '1.19e-02', with any exponent as a power of 10 in LaTeX."""
    mantissa, e, exponent = text.partition("e")
    return rf"{mantissa} \times 10^{{{int(exponent)}}}" if e else mantissa


def times(coefficient: str, factor: str) -> str:
    """A term in LaTeX, without a needless 1."""
    if not factor:
        return coefficient
    return coefficient[:-1] + factor if coefficient in ("1", "-1") else rf"{coefficient}\,{factor}"


def bracketed(argument: str) -> str:
    return rf"\left({argument}\right)" if r"\frac" in argument else f"({argument})"


def latex_sum(terms: list[str]) -> str:
    """Join signed terms, with no '+ -'."""
    signed = [f"- {term[1:]}" if term.startswith("-") else f"+ {term}" for term in terms[1:]]
    return " ".join([*terms[:1], *signed]) or "0"


def _rounded(value: Any, digits: int) -> Decimal:
    number = exact(value)
    context = Context(prec=digits, rounding=ROUND_HALF_EVEN, Emin=MIN_EMIN, Emax=MAX_EMAX, traps=[])
    return context.divide(Decimal(number.numerator), Decimal(number.denominator))
