"""Batched NumPy baseline for a wideband trial: draw CDL, choose ports by IPS on a few subcarriers, and find IRC's SINR on all.

It works on taps, so it never forms the gains of every port on every subcarrier. The tables are those of 3GPP TR 38.901, 7.7.1.
"""
import csv
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

from .fama_numpy import PRESETS, Array, power

TABLES = Path(__file__).parent / "tables"
NOISE = 10**-3.5
# preset, model, delay spread in ns, PRBs, spacing in Hz, users, RF chains, subcarriers that selection looks at (as many as in Fama)
WORKLOADS = [("6ghz-compact", "C", 30, 52, 15e3, 40, 8, 8), ("26ghz-compact", "E", 20, 66, 60e3, 80, 8, 14)]

Trial = Callable[[np.random.Generator], float]


def table(name: str, model: str | None = None) -> Callable[[str], Array]:
    with open(TABLES / name) as file:
        rows = [row for row in csv.DictReader(file) if row.get("model") == model]
    return lambda key: np.array([float(row[key]) for row in rows])[:, None]


def ips(channel: Array, chains: int) -> list[int]:
    """The ports for gains of shape (subcarrier, user, port)."""
    looked_at, _, ports = channel.shape
    wanted, others = channel[:, 0].copy(), channel[:, 1:]
    variance, factor = NOISE + power(others).sum(1), np.zeros((looked_at, chains, ports), complex)
    sinr, chosen = np.zeros((looked_at, 1)), list[int]()
    for step in range(chains):
        with_port = sinr + power(wanted) / variance
        score = (1 + with_port).prod(0)
        score[chosen] = 0
        chosen.append(k := int(score.argmax()))
        sinr, scale = with_port[:, k, None], variance[:, k, None] ** -0.5
        column = others[:, None, :, k].conj() @ others - factor[:, None, :step, k].conj() @ factor[:, :step]
        factor[:, step] = column = column[:, 0] * scale
        wanted -= column * wanted[:, k, None] * scale
        variance = np.maximum(variance - power(column), NOISE)
    return chosen


def simulator(preset: str, model: str, spread: float, prbs: int, spacing: float, users: int, chains: int, looked_at: int) -> Trial:
    (n1, n2), (w1, w2), *_ = PRESETS[preset]
    cluster, spreads = table("cdl_clusters.csv", model), table("cdl_parameters.csv", model)
    offsets = table("ray_offsets.csv")("offset").T * (1 - cluster("specular"))
    phi = np.radians(cluster("aoa_deg") + spreads("c_asa_deg") * offsets)
    theta = np.radians(cluster("zoa_deg") + spreads("c_zsa_deg") * offsets)
    share = 10 ** (cluster("power_db") / 10) * np.where(cluster("specular"), np.arange(20) == 0, 1 / 20)
    # A ray pairs one of a cluster's 20 zeniths with one of its 20 azimuths, so all its factors can be tabled.
    along = np.exp(-2j * np.pi * (np.sin(theta)[:, :, None] * np.cos(phi)[:, None])[..., None] * np.linspace(0, w1, n1))
    across = np.exp(-2j * np.pi * np.cos(theta)[..., None] * np.linspace(0, w2, n2))

    def spectrum(count: int) -> Array:
        hertz = ((np.arange(count) + 0.5) / count - 0.5)[:, None] * 12 * prbs * spacing
        return np.exp(-2j * np.pi * hertz * cluster("delay_norm").T * spread * 1e-9)

    few, every, clusters = spectrum(looked_at), spectrum(12 * prbs), np.arange(len(phi))[:, None, None]

    def trial(rng: np.random.Generator) -> float:
        zenith = rng.permuted(np.broadcast_to(np.arange(20), (len(phi), users, 20)), axis=2)
        gain = np.sqrt(share / share.sum())[:, None] * np.exp(2j * np.pi * rng.random(zenith.shape))
        taps = along[clusters, zenith, np.arange(20)].swapaxes(2, 3) @ (across[clusters, zenith] * gain[..., None])
        taps = taps.reshape(len(phi), users, -1)
        chosen = ips((few @ taps.reshape(len(phi), -1)).reshape(looked_at, users, -1), chains)
        gains = (every @ taps[..., chosen].reshape(len(phi), -1)).reshape(-1, users, chains)
        covariance = gains[:, 1:].swapaxes(1, 2) @ gains[:, 1:].conj() + NOISE * np.eye(chains)
        sinrs = (gains[:, :1].conj() @ np.linalg.solve(covariance, gains[:, 0, :, None])).real
        return float(10 * np.log10(np.expm1(np.log1p(sinrs).mean())))

    return trial


def seconds_per_trial(trial: Trial) -> float:
    """The best of seven rounds."""
    rng, best = np.random.default_rng(0), np.inf
    for _ in range(7):
        start = time.process_time()
        for _ in range(10):
            trial(rng)
        best = min(best, (time.process_time() - start) / 10)
    return best
