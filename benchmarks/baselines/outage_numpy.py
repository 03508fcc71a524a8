"""The field's commonest simulation, as a skilled researcher would write it: single-port slow FAMA under Jakes correlation.

    python3 outage_numpy.py          prints seconds per trial, on one thread, as CSV
"""
import time
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import j0

WORKLOADS = [(100, 2, 3), (500, 5, 3)]  # ports, wavelengths, users


def factor(ports: int, size: float) -> NDArray[Any]:
    x = np.linspace(0, size, ports)
    values, vectors = np.linalg.eigh(j0(2 * np.pi * abs(x[:, None] - x)))
    return (vectors * np.sqrt(np.maximum(values, 0) / 2))[:, values > 1e-10].T.copy()


def best_sinr(rng: np.random.Generator, rows: NDArray[Any], users: int, trials: int, noise: float = 10**-3.5) -> NDArray[Any]:
    parts = (rng.standard_normal((users * 2 * trials, len(rows))) @ rows).reshape(users * 2, trials, -1)
    np.square(parts, out=parts)
    return (parts[:2].sum(0) / (parts[2:].sum(0) + noise)).max(1)


def seconds_per_trial(ports: int, size: float, users: int, repeats: int = 200) -> float:
    rng, rows, trials, best = np.random.default_rng(0), factor(ports, size), 16000 // ports, np.inf
    for _ in range(5):
        start = time.process_time()
        for _ in range(repeats):
            best_sinr(rng, rows, users, trials)
        best = min(best, time.process_time() - start)
    return best / repeats / trials


if __name__ == "__main__":
    from threadpoolctl import threadpool_limits

    print("ports,size,users,seconds")
    with threadpool_limits(1):
        for workload in WORKLOADS:
            print(*workload, f"{seconds_per_trial(*workload):.3g}", sep=",")
