"""The workloads in NumPy, Numba and QuantLib.

Usage: peers.py numpy|numba|quantlib asian|heston PATHS
Prints the price, then the wall and processor seconds, without imports or compilation.
"""
import math
import sys
import time

import numpy as np

STEPS, SPOT, STRIKE, RATE, SIGMA = 64, 100.0, 100.0, 0.05, 0.2
KAPPA, THETA, XI, RHO = 1.2, 0.04, 0.3, -0.5  # the variance starts at THETA
DT = 1.0 / STEPS
GROWTH, DISCOUNT, OWN = 1 + RATE * DT, math.exp(-RATE), math.sqrt(1 - RHO * RHO)
CHUNK = 8192  # NumPy works in place, on arrays that stay in cache


def array_asian(rng):
    price, running, z = np.full(CHUNK, SPOT), np.zeros(CHUNK), np.empty(CHUNK)
    for _ in range(STEPS):
        rng.standard_normal(out=z)
        z *= SIGMA * math.sqrt(DT)
        z += GROWTH
        price *= z
        running += price
    return (running + (SPOT - price) / 2) / STEPS


def array_heston(rng):
    price, step_variance = np.full(CHUNK, SPOT), np.full(CHUNK, THETA * DT)
    shocks, floored = np.empty((2, CHUNK)), np.empty(CHUNK)
    first, second = shocks
    for _ in range(STEPS):
        rng.standard_normal(out=shocks)
        np.maximum(step_variance, 0, out=floored)
        shocks *= np.sqrt(floored)
        step_variance += KAPPA * DT * (THETA * DT - floored) + XI * DT * RHO * first + XI * DT * OWN * second
        first += GROWTH
        price *= first
    return price


def with_numpy(workload):
    underlying, rng = {"asian": array_asian, "heston": array_heston}[workload], np.random.default_rng(7)
    return lambda paths: DISCOUNT * np.mean([(underlying(rng) - STRIKE).clip(0).mean() for _ in range(paths // CHUNK)])


def loop_asian():
    price, running = SPOT, 0.0
    for _ in range(STEPS):
        price *= GROWTH + SIGMA * math.sqrt(DT) * np.random.randn()
        running += price
    return (running + (SPOT - price) / 2) / STEPS


def loop_heston():
    price, variance = SPOT, THETA
    for _ in range(STEPS):
        floored = max(variance, 0.0)
        first, second, deviation = np.random.randn(), np.random.randn(), math.sqrt(floored * DT)
        price *= GROWTH + deviation * first
        variance += KAPPA * DT * (THETA - floored) + XI * deviation * (RHO * first + OWN * second)
    return price


def with_numba(workload):
    import numba

    underlying = numba.njit({"asian": loop_asian, "heston": loop_heston}[workload], fastmath=True)

    @numba.njit(fastmath=True)
    def value(paths):
        np.random.seed(7)
        payoffs = 0.0
        for _ in range(paths):
            payoffs += max(underlying() - STRIKE, 0.0)
        return DISCOUNT * payoffs / paths

    return value


def with_quantlib(workload):
    import QuantLib as ql

    assert workload == "heston"
    now = ql.Settings.instance().evaluationDate

    def curve(rate):
        return ql.YieldTermStructureHandle(ql.FlatForward(now, rate, ql.Actual365Fixed()))

    spot = ql.QuoteHandle(ql.SimpleQuote(SPOT))
    model = ql.HestonProcess(curve(RATE), curve(0.0), spot, THETA, KAPPA, THETA, XI, RHO, ql.HestonProcess.FullTruncation)
    call = ql.EuropeanOption(ql.PlainVanillaPayoff(ql.Option.Call, STRIKE), ql.EuropeanExercise(now + 365))

    def value(paths):
        call.setPricingEngine(ql.MCPREuropeanHestonEngine(model, timeSteps=STEPS, requiredSamples=paths, seed=7))
        return call.NPV()

    return value


def main(library, workload, paths):
    value = {"numpy": with_numpy, "numba": with_numba, "quantlib": with_quantlib}[library](workload)
    value(CHUNK)  # compiles, and warms the caches
    wall, processor = time.perf_counter(), time.process_time()
    price = value(int(paths))
    print(price, time.perf_counter() - wall, time.process_time() - processor)


main(*sys.argv[1:])
