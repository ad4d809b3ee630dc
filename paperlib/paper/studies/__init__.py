"""Experiments that go beyond the paper. They use no libm or LAPACK, so their digits are the same on every machine."""
