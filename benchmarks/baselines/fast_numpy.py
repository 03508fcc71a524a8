"""Fast FAMA under rich scattering, as a batched NumPy program in single precision."""
import time

import numpy as np
from numpy.typing import NDArray
from scipy.special import j0

# Ports, wavelengths, users, and symbols a draw: 256 for the SER, and 1 for the outage at 0 dB.
WORKLOADS = [(50, 2, 10, 256), (200, 5, 30, 256), (50, 2, 10, 1), (200, 5, 30, 1)]
SNR_DB = 10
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


def seconds_per_trial(ports: int, size: float, users: int, symbols: int) -> tuple[float, float]:
    """Seconds a draw, and the result."""
    rng, root = np.random.default_rng(0), low_rank_root(ports, size)
    draws, results = max(1, SAMPLES_IN_BATCH[symbols] // (ports * max(symbols, users))), []
    start = time.process_time()
    while (seconds := time.process_time() - start) < 1:
        results.append(numpy_batch(rng, root, users, symbols, draws))
    return seconds / (draws * len(results)), float(np.mean(results))
