"""How often the intervals from a user's samples hold the closed forms, on routes of many kinds.

Run it with the module installed: python benchmarks/sample_intervals.py [SEEDS]. Each cell gives the percentage of runs whose
interval misses. "width" is the mean half-width of the rate over what its true scatter calls for, and "none" is the percentage
of runs without an interval.
"""

import sys
import warnings
from collections.abc import Callable

import fama
import numpy as np
from scipy import signal, special

Gains = Callable[[np.random.Generator], np.ndarray]

# One user on one Rayleigh port, whose SINR is exponential.
SNR = 10.0
MU = (SNR / (2 + SNR)) ** 0.5
TRUTH = {
    "sinr_db_mean": 10 * np.log10(SNR) - 10 * np.euler_gamma / np.log(10),
    "sinr_db_median": 10 * np.log10(SNR * np.log(2)),
    "sinr_db_p10": 10 * np.log10(-SNR * np.log(0.9)),
    "rate": np.exp(1 / SNR) * special.exp1(1 / SNR) / np.log(2),
    "ser": 1 - MU - (1 - 4 / np.pi * MU * np.arctan(1 / MU)) / 4,
    "outage": 1 - np.exp(-1 / SNR),
}
KEYS = {
    "channel.model": "own",
    "channel.scaling": "none",
    "link.snr_db": 10 * np.log10(SNR),
    "link.modulation": "qpsk",
    "measure.outage_db": 0,
    "receiver.method": "ips",
    "receiver.rf_chains": 1,
}


def gaussian(rng: np.random.Generator, *shape: int) -> np.ndarray:
    return (rng.normal(size=shape) + 1j * rng.normal(size=shape)) / 2**0.5


def route(correlation: float, samples: int, in_turn: int = 1) -> Gains:
    """A first-order autoregression; or several, whose samples take turns."""

    def draw(rng: np.random.Generator) -> np.ndarray:
        steps = gaussian(rng, samples // in_turn, in_turn)
        steps[1:] *= (1 - correlation**2) ** 0.5
        return signal.lfilter([1], [1, -correlation], steps, axis=0).ravel()

    return draw


def clarke(wavelengths_a_step: float, samples: int) -> Gains:
    """Clarke's fading, whose correlation J0(2πd) comes back after each zero."""

    def draw(rng: np.random.Generator) -> np.ndarray:
        bins = 8 * samples
        edges = np.fft.fftfreq(bins) + np.array([[-0.5], [0.5]]) / bins
        below, above = np.arcsin(np.clip(edges / wavelengths_a_step, -1, 1)) / np.pi
        return np.fft.fft(gaussian(rng, bins) * (above - below) ** 0.5)[:samples]

    return draw


def turned(gains: Gains) -> Gains:
    """With a random phase in each sample, as a receiver's clock gives it."""
    return lambda rng: (h := gains(rng)) * np.exp(2j * np.pi * rng.random(len(h)))


CASES: list[tuple[str, Gains, int]] = [
    *[(f"independent, {n}", route(0, n), n) for n in (5, 10, 30, 2000)],
    ("independent, 30, reused", route(0, 30), 1500),
    *[(f"{rho}, {n}", route(rho, n), n) for rho, n in [(0.5, 2000), (0.7, 50), (0.8, 30), (0.9, 20), (0.9, 200), (0.9, 2000)]],
    *[(f"{rho}, {n}", route(rho, n), n) for rho, n in [(0.99, 10), (0.99, 200), (0.99, 500), (0.99, 1000), (0.99, 2000)]],
    *[(f"{rho}, 2000", route(rho, 2000), 2000) for rho in (0.999, 0.9999)],
    ("0.99, 2000, 100 trials", route(0.99, 2000), 100),
    ("0.99, 2000, reused", route(0.99, 2000), 5000),
    ("0.99, 100000, 1000 trials", route(0.99, 100_000), 1000),
    ("0.99, 2000, 50 in turn", route(0.99, 2000, 50), 2000),
    ("0.99, 2000, turned", turned(route(0.99, 2000)), 2000),
    ("each of 100 twenty times", lambda rng: gaussian(rng, 100).repeat(20), 2000),
    *[(f"Clarke {step}, 1000", clarke(step, 1000), 1000) for step in (0.4, 0.1, 0.01, 0.002)],
    ("Clarke 0.002, 20000", clarke(0.002, 20_000), 2000),
]


def main(seeds: int) -> None:
    warnings.filterwarnings("ignore", ".*the trials take only")
    print(f"{'correlation, samples':26}", *(f"{name.removeprefix('sinr_db_'):>7}" for name in [*TRUTH, "width", "none"]))
    for name, gains, trials in CASES:
        rows = []
        for seed in range(seeds):
            channels = {"own": gains(np.random.default_rng(seed)).reshape(-1, 1, 1)}
            rows += fama.run({**KEYS, "seed": seed, "stop.trials": trials}, channels=channels, threads=1, progress=False).rows
        found = {
            metric: np.array([[row["value"], row["ci_low"], row["ci_high"]] for row in rows if row["metric"] == metric]).T
            for metric in TRUTH
        }
        missed = [100 * np.mean((found[metric][1] > truth) | (found[metric][2] < truth)) for metric, truth in TRUTH.items()]
        value, _, high = found["rate"]
        given = np.isfinite(high)
        width = np.mean((high - value)[given]) / 1.96 / np.mean((value - TRUTH["rate"]) ** 2) ** 0.5 if given.any() else np.nan
        print(f"{name:26}", *(f"{share:7.1f}" for share in missed), f"{width:7.2f} {100 * np.mean(~given):7.1f}", flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 400)
