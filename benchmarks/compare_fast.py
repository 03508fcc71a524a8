"""Times fast FAMA under rich scattering through `fama run --threads 1`, beside a batched NumPy program in single precision.

    python3 benchmarks/compare_fast.py fama

The arguments are the command that starts Fama. The two take turns, and each one's best round counts. Fama's time is that of the
whole process, less that of a run of one trial. Each one's result is printed too, to show that they do the same work.
"""
import csv
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.special import j0
from threadpoolctl import threadpool_limits

# Ports, wavelengths, users, and symbols a draw: 256 for the SER, and 1 for the outage at 0 dB.
WORKLOADS = [(50, 2, 10, 256), (200, 5, 30, 256), (50, 2, 10, 1), (200, 5, 30, 1)]
SNR_DB = 10
ROUNDS = 3
SAMPLES_IN_BATCH = {256: 50_000, 1: 200_000}  # By the symbols: about the quickest from 12,000 to 800,000.
QPSK = (np.array([1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j]) / np.sqrt(2)).astype(np.complex64)


def low_rank_root(ports: int, size: float) -> NDArray[np.float32]:
    x = np.linspace(0, size, ports)
    values, vectors = np.linalg.eigh(j0(2 * np.pi * abs(x[:, None] - x)))
    kept = values > 1e-10
    return np.ascontiguousarray((vectors[:, kept] * np.sqrt(values[kept] / 2)).T, np.float32)


def numpy_batch(rng: np.random.Generator, root: NDArray[np.float32], users: int, symbols: int, draws: int) -> float:
    """The SER of some draws or, with one symbol, their outage."""
    rank, ports = root.shape
    weights = rng.standard_normal((draws * users, 2 * rank), np.float32).view(np.complex64)
    links = (weights @ root.astype(np.complex64)).reshape(draws, users, ports)
    wanted = links[:, :1]
    sent = QPSK[rng.integers(0, 4, (draws, symbols, users), np.uint8)]

    error = rng.standard_normal((draws, symbols, 2 * ports), np.float32).view(np.complex64)
    error *= np.float32(np.sqrt(10 ** (-SNR_DB / 10) / 2))
    error += sent[:, :, 1:] @ links[:, 1:]
    error *= 1 / wanted
    power = error.real**2 + error.imag**2
    if symbols == 1:
        return float(np.mean(power.min(2) > 1))
    received = sent[:, :, 0] + np.take_along_axis(error, power.argmin(2)[..., None], 2)[..., 0]
    return float(np.mean((received.real * sent[:, :, 0].real < 0) | (received.imag * sent[:, :, 0].imag < 0)))


def numpy_round(ports: int, size: float, users: int, symbols: int) -> tuple[float, float]:
    """Seconds a draw, and the result."""
    rng, root = np.random.default_rng(0), low_rank_root(ports, size)
    draws, results = max(1, SAMPLES_IN_BATCH[symbols] // (ports * max(symbols, users))), []
    with threadpool_limits(1):
        start = time.perf_counter()
        while (seconds := time.perf_counter() - start) < 1:
            results.append(numpy_batch(rng, root, users, symbols, draws))
    return seconds / (draws * len(results)), float(np.mean(results))


def fama_round(command: list[str], ports: int, size: float, users: int, symbols: int, trials: int) -> tuple[float, float]:
    """Seconds in all, and the result."""
    metric, key = ("outage", "measure.outage_db = 0") if symbols == 1 else ("ser", "link.modulation = 'qpsk'")
    scenario = f"""
        antenna = {{ ports = {ports}, size = {size} }}
        receiver = {{ method = "fast", rf_chains = 1 }}
        channel.model = "rich-scattering"
        link.users = {users}
        link.snr_db = {SNR_DB}
        {key}
        stop.trials = {trials}
    """
    with tempfile.TemporaryDirectory() as folder:
        arguments = ["run", "-", "--threads", "1", "--no-plots", "--out", folder]
        start = time.perf_counter()
        subprocess.run(command + arguments, input=scenario.encode(), check=True, capture_output=True)
        seconds = time.perf_counter() - start
        rows = csv.DictReader(Path(folder, "results.csv").read_text().splitlines())
        return seconds, next(float(row["value"]) for row in rows if row["metric"] == metric)


def main(command: list[str]) -> None:
    print("ports,size,users,symbols,numpy_us,fama_us,ratio,numpy_result,fama_result")
    for workload in WORKLOADS:
        theirs, ours, start_up = [], [], []
        for _ in range(ROUNDS):
            theirs.append(numpy_round(*workload))
            trials = round((12 if workload[-1] > 1 else 4) / theirs[0][0])  # About three seconds of Fama.
            start_up.append(fama_round(command, *workload, 1)[0])
            ours.append(fama_round(command, *workload, 1 + trials))
        numpy, fama = min(theirs)[0], (min(ours)[0] - min(start_up)) / trials
        speeds = f"{numpy * 1e6:.1f},{fama * 1e6:.1f},{numpy / fama:.1f}"
        print(*workload, speeds, f"{theirs[0][1]:.4f},{ours[0][1]:.4f}", sep=",", flush=True)


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main(sys.argv[1:])
