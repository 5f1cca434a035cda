"""Prints reference.txt: function, argument, and the value to 25 digits, by mpmath.

An argument sets the number of random points in each range.
"""
import random
import sys

import mpmath as mp

mp.mp.dps = 60
random.seed(1)
COUNT = int(sys.argv[1]) if len(sys.argv) > 1 else 40


def linear(a, b):
    return [random.uniform(a, b) for _ in range(COUNT)]


def powers(a, b):
    return [random.uniform(1, 2) * 2.0 ** random.randint(a, b) for _ in range(COUNT)]


def signed(xs: list[float]) -> list[float]:
    return [random.choice([-1, 1]) * x for x in xs]


def quantile(p):
    if p > 0.5:
        return -quantile(1 - p)
    return mp.findroot(lambda z: mp.log(mp.ncdf(z) / p), -mp.sqrt(-2 * mp.log(2 * p)))


# The last angle is the double nearest to a multiple of pi/2.
angles = linear(-7, 7) + linear(-2e6, 2e6) + powers(-40, 1022) + [float(mp.pi), -1e22, 6381956970095103 * 2.0**797]
for name, f, points in [
    ("Exp", mp.exp, linear(-1, 1) + linear(-708, 709.7) + linear(-745, -708)),
    ("Log", mp.log, linear(0.5, 2) + linear(0.999, 1.001) + powers(-1070, 1022) + [5e-324]),
    ("Sin", mp.sin, angles),
    ("Cos", mp.cos, angles),
    ("NormCDF", mp.ncdf, linear(-3, 3) + linear(-10, 9) + linear(-38.5, -10)),
    ("NormInv", quantile, linear(0, 1) + linear(0.4999, 0.5001) + powers(-56, -3) + powers(-1070, -54)
        + [1 - p for p in powers(-53, -3)] + [5e-324, 2.0**-54, 2.0**-53, 0.5 - 2.0**-54]),
    ("Expm1", mp.expm1, linear(-1.5, 1.5) + linear(-45, 45) + signed(powers(-80, 8))),
    ("Log1p", mp.log1p, linear(-1, 2) + signed(powers(-80, -2)) + powers(-1, 1000)),
    ("Sinh", mp.sinh, linear(-2, 2) + signed(powers(-80, 8)) + [710.4]),
    ("Cosh", mp.cosh, linear(-2, 2) + signed(powers(-30, 8)) + [-710.4]),
    ("Tanh", mp.tanh, linear(-2, 2) + signed(powers(-80, 5))),
    ("Sech", mp.sech, linear(-2, 2) + linear(-700, 700)),
    ("Tan", mp.tan, angles + [float(mp.pi / 2)]),
    ("Atan", mp.atan, linear(-3, 3) + signed(powers(-80, 80))),
    ("Erf", mp.erf, linear(-1.5, 1.5) + linear(-7, 7) + signed(powers(-80, -1))),
    ("Gamma", mp.gamma, linear(-5, 5) + linear(-170, 171.6) + signed(powers(-80, -1))
        + [-3 + x for x in signed(powers(-45, -3))]),
]:
    for x in points:
        print(name, repr(x), mp.nstr(f(mp.mpf(x)), 25))
