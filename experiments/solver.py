"""Stands in for a solver of your own: python3 solver.py > solver.csv

It measures the strong error E|S_T - approximation| of two schemes for
dS = r S dt + sigma S dW.
"""
import numpy as np

RATE, SIGMA, PATHS = 0.05, 0.2, 20_000
rng = np.random.default_rng(1)

print("scheme,steps,error,std_error")
for scheme in ("euler", "milstein"):
    for steps in (8, 16, 32, 64, 128, 256):
        h = 1 / steps
        dw = rng.normal(0, np.sqrt(h), (steps, PATHS))
        growth = 1 + RATE * h + SIGMA * dw
        if scheme == "milstein":
            growth += SIGMA**2 / 2 * (dw**2 - h)
        exact = np.exp(RATE - SIGMA**2 / 2 + SIGMA * dw.sum(axis=0))
        error = 100 * np.abs(exact - growth.prod(axis=0))
        print(f"{scheme},{steps},{error.mean():.6g},{error.std(ddof=1) / np.sqrt(PATHS):.3g}")
