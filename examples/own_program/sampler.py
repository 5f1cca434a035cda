"""Stands in for a simulator of your own: a put by Milstein's scheme.

mcexp writes one JSON object on standard input, and reads a row for each path.
"""
import json
import math
import random
import sys

job = json.load(sys.stdin)
rate, sigma, maturity = job["rate"], job["volatility"], job["maturity"]
rng = random.Random(job["seed"])


def increments(steps: int) -> list[float]:
    """Draws the increments of a Brownian path."""
    return [rng.gauss(0, math.sqrt(maturity / steps)) for _ in range(steps)]


def payoff(dw: list[float]) -> float:
    """Returns the discounted payoff of the path that they drive."""
    h = maturity / len(dw)
    s: float = job["spot"]
    for w in dw:
        s *= 1 + rate * h + sigma * w + sigma * sigma / 2 * (w * w - h)
    return math.exp(-rate * maturity) * max(float(job["strike"]) - s, 0)


steps, coarse_steps = job["steps"], job["coarse_steps"]
print("fine,coarse" if coarse_steps else "fine")
for _ in range(job["paths"]):
    fine = increments(steps)
    if coarse_steps:
        # The coupling: both paths follow one Brownian motion. Write
        # coarse = increments(coarse_steps), and the variance check fails.
        m = steps // coarse_steps
        coarse = [sum(fine[i:i + m]) for i in range(0, steps, m)]
        print(f"{payoff(fine)},{payoff(coarse)}")
    else:
        print(payoff(fine))
