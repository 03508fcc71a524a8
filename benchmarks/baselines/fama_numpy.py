"""Batched NumPy baseline: what a skilled researcher would write instead of using Fama.

It is the peer that the benchmarks are measured against, and a second opinion on results.
A batch of channels has shape (trial, port, user); user 0 is the wanted one; ports count from 0.

    python3 fama_numpy.py            prints seconds per trial, on one thread, as CSV
"""
import time
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Selector = Callable[[Array, int, float], Array]

# ports, size in wavelengths, Rice factor, scattered paths
PRESETS = {
    "6ghz-sparse": ((5, 3), (3.0, 1.6), 0.0, 50),
    "6ghz-compact": ((150, 3), (3.0, 1.6), 0.0, 50),
    "26ghz-sparse": ((25, 13), (13.0, 7.0), 7.0, 2),
    "26ghz-compact": ((64, 13), (13.0, 7.0), 7.0, 2),
}


def gaussian(rng: np.random.Generator, shape: tuple[int, ...]) -> Array:
    return (rng.standard_normal(shape) + 1j * rng.standard_normal(shape)) / np.sqrt(2)


def power(x: Array) -> Array:
    return x.real**2 + x.imag**2


def finite_scattering(rng: np.random.Generator, preset: str, users: int, trials: int) -> Array:
    """The steering vector is a product of one factor per axis, so a channel is a small matmul."""
    (n1, n2), (w1, w2), rice, paths = PRESETS[preset]
    shape = (trials, users, paths + 1)
    theta, phi = rng.uniform(-np.pi / 2, np.pi / 2, (2, *shape))
    gain = gaussian(rng, shape) / np.sqrt(paths * (rice + 1))
    gain[..., 0] = np.sqrt(rice / (rice + 1)) * np.exp(2j * np.pi * rng.random(shape[:2]))

    def axis(count: int, size: float, direction: Array) -> Array:
        factors = np.ones((*shape, count), complex)
        factors[..., 1:] = np.exp(-2j * np.pi * size / max(count - 1, 1) * direction)[..., None]
        return np.cumprod(factors, -1)

    along, across = axis(n1, w1, np.sin(theta) * np.cos(phi)), axis(n2, w2, np.cos(theta))
    grid = along.swapaxes(2, 3) @ (across * gain[..., None])
    return grid.reshape(trials, users, n1 * n2).swapaxes(1, 2).copy()


def sinr(channels: Array, ports: Array, noise: float) -> Array:
    """IRC SINR of the given ports, as the residual of a ridge regression: accurate at any SNR."""
    rows = np.take_along_axis(channels, ports[..., None], 1)
    trials, _, users = rows.shape
    ridge = np.broadcast_to(np.sqrt(noise) * np.eye(users - 1, users), (trials, users - 1, users))
    stacked = np.concatenate([np.roll(rows, -1, 2), ridge], 1)
    return power(np.linalg.qr(stacked, mode="r")[:, -1, -1]) / noise


def ss(channels: Array, chains: int, noise: float) -> Array:
    single = power(channels[..., 0]) / (noise + power(channels[..., 1:]).sum(2))
    return np.argsort(-single, 1, kind="stable")[:, :chains]


def ips(channels: Array, chains: int, noise: float) -> Array:
    """Pivoted Cholesky: each port keeps the signal and variance that the chosen ones leave unexplained."""
    wanted, others = channels[..., 0].copy(), channels[..., 1:]
    trial = np.arange(len(channels))
    variance = noise + power(others).sum(2)
    factor = np.zeros((*wanted.shape, chains), complex)
    ports = np.empty((len(channels), chains), int)
    for step in range(chains):
        ports[:, step] = k = np.argmax(power(wanted) / variance - np.isinf(variance), 1)
        column = others @ others[trial, k].conj()[..., None]
        column -= factor[..., :step] @ factor[trial, k, :step].conj()[..., None]
        scale = variance[trial, k, None] ** -0.5
        factor[..., step] = column = column[..., 0] * scale
        wanted -= column * wanted[trial, k, None] * scale
        variance = np.maximum(variance - power(column), noise)
        variance[trial, k] = np.inf
    return ports


def dps(channels: Array, chains: int, noise: float) -> Array:
    """Rank-one downdates of (noise I + G'G)^-1. Good to about 50 dB of SNR."""
    wanted, others = channels[..., 0], channels[..., 1:]
    trials, count, interferers = others.shape
    trial, adjoint = np.arange(trials), others.conj().swapaxes(1, 2)
    solved = others @ np.linalg.inv(noise * np.eye(interferers) + adjoint @ others)
    slack = 1 - (solved * others.conj()).sum(2).real
    residual = wanted - (solved @ (adjoint @ wanted[..., None]))[..., 0]
    kept = np.ones((trials, count), bool)
    for _ in range(count - chains):
        k = np.argmin(np.where(kept, power(residual) / slack, np.inf), 1)
        kept[trial, k] = False
        cross = (solved @ others[trial, k].conj()[..., None])[..., 0] * kept
        weight = cross / slack[trial, k, None]
        residual += weight * residual[trial, k, None]
        solved += weight[..., None] * solved[trial, k][:, None]
        slack -= (weight * cross.conj()).real
    return np.nonzero(kept)[1].reshape(trials, chains)


def eps2(channels: Array, chains: int, noise: float) -> Array:
    """Every pair of ports in closed form."""
    assert chains == 2
    ports = np.empty((len(channels), 2), int)
    for trial, channel in enumerate(channels):
        wanted, others = channel[:, 0], channel[:, 1:]
        cross = others @ others.conj().T
        variance = cross.diagonal().real + noise
        weight = cross / variance
        gain = power(wanted[:, None] - weight * wanted) / (variance[:, None] - (weight * cross.conj()).real)
        np.fill_diagonal(gain, -np.inf)
        ports[trial] = np.unravel_index(np.argmax(gain + power(wanted) / variance), gain.shape)
    return ports


# name, preset, users, RF chains, selector, trials a batch
WORKLOADS = [
    ("ips", "6ghz-compact", 10, 4, ips, 64),
    ("ips", "26ghz-compact", 40, 8, ips, 16),
    ("dps", "6ghz-compact", 10, 4, dps, 16),
    ("eps", "6ghz-compact", 10, 2, eps2, 8),
]


def seconds_per_trial(
    preset: str, users: int, chains: int, selector: Selector, batch: int, noise: float = 10**-3.5, repeats: int = 7
) -> Array:
    """Best-of-several times of (drawing a channel, selecting ports and computing their SINR)."""
    rng, best = np.random.default_rng(0), np.full(2, np.inf)
    for _ in range(repeats):
        start = time.process_time()
        channels = finite_scattering(rng, preset, users, batch)
        drawn = time.process_time()
        sinr(channels, selector(channels, chains, noise), noise)
        best = np.minimum(best, [drawn - start, time.process_time() - drawn])
    return best / batch


if __name__ == "__main__":
    from threadpoolctl import threadpool_limits

    print("method,preset,users,rf_chains,channel_seconds,selection_seconds")
    with threadpool_limits(1):
        for name, *workload in WORKLOADS:
            print(name, *workload[:3], *(f"{t:.3g}" for t in seconds_per_trial(*workload)), sep=",")
