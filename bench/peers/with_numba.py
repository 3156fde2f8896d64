"""The workloads as loops that numba compiles, one run at a time."""

import sys

import numba
import numpy as np
from with_numpy import report, spectral


@numba.njit(fastmath=True)
def vilar_gaps(runs: int) -> np.ndarray:
    np.random.seed(1)
    betas = 0.99 + 0.05 * np.sin(2e-3 * np.pi * 0.05 * np.arange(480000))
    kick = np.sqrt(1e-3 * 0.05)
    gaps = np.empty((runs, 24000))
    for run in range(runs):
        x = y = 0.5
        for sample in range(24000):
            for beta in betas[20 * sample : 20 * sample + 20]:
                dx = 0.05 * (1 - x - beta * y) + kick * np.random.standard_normal()
                dy = 0.05 * (1 - y - beta * x) + kick * np.random.standard_normal()
                x, y = x + x * dx, y + y * dy
            gaps[run, sample] = (x - y) ** 2
    return gaps


def vilar(runs: int) -> dict[str, np.ndarray]:
    return spectral(vilar_gaps(runs)[:, 8000:].T)


@numba.njit(fastmath=True)
def squares(runs: int) -> np.ndarray:
    np.random.seed(1)
    means = np.zeros(runs)
    for run in range(runs):
        x = y = 0.0
        for _ in range(2000):
            for _ in range(100):
                dx = np.exp(-y * y) - x + np.sin(3 * y)
                dy = np.sin(x) - y * (1 + x * x) ** 0.7 + np.exp(-x * x)
                x += 0.01 * dx + 0.03 * np.random.standard_normal()
                y += 0.01 * dy + 0.03 * np.random.standard_normal()
            means[run] += x * x / 2000
    return means


def functions(runs: int) -> dict[str, np.ndarray]:
    return {"square": squares(runs)}


if __name__ == "__main__":
    report({"vilar": vilar, "functions": functions}[sys.argv[1]](int(sys.argv[2])))
