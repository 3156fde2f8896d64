"""The workloads as NumPy arrays across runs, or across the lattice."""

import sys

import numpy as np

RANDOM = np.random.Generator(np.random.SFC64(1))


def vilar(runs: int) -> dict[str, np.ndarray]:
    state = np.full((2, runs), 0.5)
    gaps = np.empty((24000, runs))
    for sample in range(24000):
        kicks = 1 + np.sqrt(1e-3 * 0.05) * RANDOM.standard_normal((20, 2, runs))
        betas = 0.99 + 0.05 * np.sin(2e-3 * np.pi * (sample + 0.05 * np.arange(20)))
        for kick, beta in zip(kicks, betas):
            state *= kick + 0.05 * (1 - state - beta * state[::-1])
        gaps[sample] = (state[0] - state[1]) ** 2
    return spectral(gaps[8000:])


def spectral(gaps: np.ndarray) -> dict[str, np.ndarray]:
    """The drive lies in bin 16, as the samples span 16 periods."""
    angles = 2 * np.pi * np.outer(np.arange(8, 25), np.arange(len(gaps))) / len(gaps)
    power = (np.cos(angles) @ gaps) ** 2 + (np.sin(angles) @ gaps) ** 2
    background = (power.sum(axis=0) - power[8]) / 16
    return {"gap": gaps.mean(axis=0), "dB": 10 * np.log10(power[8] / background)}


def lattice(runs: int) -> dict[str, np.ndarray]:
    spreads = np.empty(runs)
    for run in range(runs):
        state = RANDOM.uniform(0.1, 0.4, (2, 200, 200))
        for step in range(250):
            beta = 0.99 + 0.1 * np.cos(2e-3 * np.pi * step)
            ring = np.pad(state, ((0, 0), (1, 1), (1, 1)), "wrap")
            around = ring[:, 2:, 1:-1] + ring[:, :-2, 1:-1]
            around += ring[:, 1:-1, 2:] + ring[:, 1:-1, :-2]
            kick = 1e-4 * RANDOM.standard_normal(state.shape)
            state *= 2 * (0.9 - state - beta * state[::-1]) + kick
            state += 0.05 * around
        spreads[run] = state[0].std()
    return {"spread": spreads}


def report(measures: dict[str, np.ndarray]) -> None:
    for name, values in measures.items():
        print("\n".join(f"{name} {value!r}" for value in values.tolist()))


if __name__ == "__main__":
    report({"vilar": vilar, "lattice": lattice}[sys.argv[1]](int(sys.argv[2])))
