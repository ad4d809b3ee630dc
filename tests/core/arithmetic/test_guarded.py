import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import flint
import pytest

import paperlib as pl
from paperlib.core.arithmetic.guarded import certain_results, residues
from paperlib.core.arithmetic.kinds import FLOAT, Arithmetic


@pytest.mark.parametrize("small", [Fraction(0), Fraction(1, 10**300)])
def test_a_true_zero_and_a_tiny_difference_are_told_apart(small):
    third = Fraction(1, 3)
    (result,) = certain_results(lambda lift: [lift(third + small) * 3 - 1], FLOAT, 0)
    assert float(result) == float(3 * small)


def test_a_tiny_divisor_only_raises_the_precision():
    third, small = Fraction(1, 3), Fraction(1, 10**200)
    assert float(*certain_results(lambda lift: [lift(1) / (lift(third + small) - lift(third))], FLOAT, 0)) == 1e200


def test_a_ball_divides_by_an_integer():
    assert certain_results(lambda lift: [lift(Fraction(1, 7)) / 3], FLOAT, 0) == [pytest.approx(1 / 21, rel=1e-16)]


def test_a_divisor_that_is_truly_zero_is_an_error():
    with pytest.raises(ZeroDivisionError):
        certain_results(lambda lift: [lift(1) / (lift(Fraction(1, 3)) * 3 - 1)], FLOAT, 0)


def test_the_modulus_is_a_new_prime_each_time():
    primes = {int(residues.__wrapped__()(-1)) + 1 for _ in range(5)}
    assert len(primes) == 5
    assert all(pow(3, prime - 1, prime) == 1 and prime.bit_length() == 127 for prime in primes)


@pytest.mark.parametrize("prime", [0xA953FD4E97C74DBC73A9F987F0DE8875, 2**127 - 1, 2**61 - 1])
def test_multiples_of_a_prime_are_not_taken_for_zero(prime):
    huge = Fraction(10**200, 3)
    assert float(pl.difference_table([0, 1], [huge, huge + prime], dps=15).columns[1][0]) == float(prime)
    for step in prime, Fraction(1, prime):
        line = pl.Interpolant([0, step, 3 * step], [-1, 0, 2], dps=15)
        assert (line(step), line.derivative(0, 2), line(2 * step)) == (0, 0, 1)


@pytest.mark.parametrize(
    "x", [range(12), [Fraction(1, 10**100) ** k for k in range(12)]], ids=["even", "of very different sizes"]
)
def test_an_interpolant_of_balls_is_the_exact_one_rounded(x):
    y, at = [Fraction((-2) ** k, k + 3) for k in range(12)], [Fraction(1, 7), x[5], Fraction(x[5], 3)]
    true, rounded = pl.Interpolant(x, y), Arithmetic("mp", 40).round
    p = pl.Interpolant(x, y, dps=40)
    for order in range(3):
        assert list(p.derivative(at, order)) == list(map(rounded, true.derivative(at, order)))


def test_threads_at_different_precisions_get_every_digit_and_leave_arb_as_it_was():
    x, y, at = range(20), [Fraction(1, k + 3) for k in range(20)], Fraction(1, 7)
    true, digits = pl.Interpolant(x, y)(at), [5, 300, 40, 1000] * 10
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda dps: pl.Interpolant(x, y, dps=dps)(at), digits))
    assert results == [Arithmetic("mp", dps).round(true) for dps in digits]
    assert flint.ctx.prec == 53


def test_exact_results_and_float64_tables_do_not_load_flint():
    program = """
import sys, paperlib as pl
pl.Interpolant([0, 1, 3], [0, 1, 9])(["1/2", 2]), pl.Interpolant([0, 1, 3], [0, 1, 9])(0.5)
pl.quadrature_rule([0, 1, 3]).apply([1, 2, 3]), pl.differentiate([0, 1, 3], [0, 1, 9])
pl.differentiate(0.5, [0.0, 1, 9, 4, 2, 3, 1]), pl.integrate([0.0, 1, 3], [0, 1, 9])
sys.exit("flint" in sys.modules)
"""
    subprocess.run([sys.executable, "-c", program], check=True)
