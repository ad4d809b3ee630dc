from fractions import Fraction

import pytest

import paperlib as pl
from paperlib.core.arithmetic.guarded import certain_results, residues
from paperlib.core.arithmetic.kinds import FLOAT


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
