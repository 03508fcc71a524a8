"""Each Python call beside the NumPy, SciPy, h5py or pandas lines that a user would write in its place, on one thread.

It prints the peer's time over Fama's, as CSV. The two take turns, and each side's best time counts.
"""

import argparse
import tempfile
import time
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import pandas as pd
import scipy.io
from numpy.typing import NDArray
from scipy.special import j0
from threadpoolctl import threadpool_limits

import fama
import fama_numpy

Array = NDArray[Any]
Race = tuple[str, Callable[[], object], Callable[[], object]]  # the call's name, Fama's side and the peer's

NOISE = 1e-3
ON_ARRAYS, ON_FILES = ("sinr", "ss", "ips", "draw"), ("npy", "mat", "h5", "csv")
# samples, ports, users and RF chains
SHAPES = [(1, 50, 4, 2), (30000, 16, 3, 2), (1000, 450, 10, 4), (30, 2500, 50, 8)]
FILES = [(2, 300, 6), (2000, 300, 6)]


def best_seconds(sides: list[Callable[[], object]], clock: Callable[[], float], seconds: float = 0.8) -> list[float]:
    best, end, turns = [np.inf] * len(sides), time.perf_counter() + seconds, 0
    while turns < 3 or time.perf_counter() < end:
        for side, call in enumerate(sides):
            start = clock()
            call()
            best[side] = min(best[side], clock() - start)
        turns += 1
    return best


def sinr(channels: Array, ports: Array) -> Any:
    chosen = np.take_along_axis(channels, ports[..., None], 1)
    wanted, others = chosen[..., :1], chosen[..., 1:]
    covariance = others @ others.conj().swapaxes(1, 2) + NOISE * np.eye(ports.shape[1])
    return (wanted.conj().swapaxes(1, 2) @ np.linalg.solve(covariance, wanted)).real[:, 0, 0]


def best_alone(channels: Array, chains: int) -> Array:
    power = fama_numpy.power(channels)
    return np.argpartition(-power[..., 0] / (NOISE + power[..., 1:].sum(2)), chains, 1)[:, :chains]


def jakes(rng: np.random.Generator, count: int, ports: int, users: int) -> Any:
    x = np.linspace(0, 3, ports)
    values, vectors = np.linalg.eigh(j0(2 * np.pi * abs(x[:, None] - x)))
    kept = values > 1e-12 * values[-1]
    return ((vectors[:, kept] * np.sqrt(values[kept] / 2)) @ rng.standard_normal((count, kept.sum(), 2 * users))).view(complex)


def on_arrays(H: Array, chains: int, rng: np.random.Generator) -> Iterator[Race]:
    count, ports, users = H.shape
    options: dict[str, Any] = dict(noise_power=NOISE, axes=None if ports >= users else "sample,port,user", threads=1)
    chosen = fama.select(H, chains, **options).ports
    assert np.allclose(fama.sinr(H, chosen, **options), sinr(H.astype(complex), chosen))
    yield "sinr", lambda: fama.sinr(H, chosen, **options), lambda: sinr(H, chosen)
    yield "ss", lambda: fama.select(H, chains, "ss", **options), lambda: sinr(H, best_alone(H, chains))
    yield "ips", lambda: fama.select(H, chains, "ips", **options), lambda: sinr(H, fama_numpy.ips(H, chains, NOISE))
    if ports < 1000:
        keys: dict[str, Any] = dict(model="rich-scattering", count=count, ports=ports, users=users, size=3, threads=1)
        yield "draw", lambda: fama.draw(**keys), lambda: jakes(rng, count, ports, users)


def on_files(H: Array, folder: Path) -> Iterator[Race]:
    axes = "sample,port,user"
    np.save(folder / "H.npy", H)
    scipy.io.savemat(folder / "H.mat", {"H": H})
    with h5py.File(folder / "H.h5", "w") as file:
        file["H"] = H
    part = H[: max(1, len(H) // 8)]
    columns = dict(zip(axes.split(","), np.indices(part.shape).reshape(3, -1)), re=part.real.ravel(), im=part.imag.ravel())
    pd.DataFrame(columns).to_csv(folder / "H.csv", index=False)

    def hdf5(path: Path) -> Any:
        with h5py.File(path) as file:
            return file["H"][()]

    def table(path: Path) -> Any:
        rows, gains = pd.read_csv(path, float_precision="round_trip"), np.empty(part.shape, complex)
        gains[rows["sample"], rows["port"], rows["user"]] = rows["re"] + 1j * rows["im"]
        return gains

    peers: dict[str, Callable[[Path], Any]] = dict(npy=np.load, mat=lambda path: scipy.io.loadmat(path)["H"], h5=hdf5, csv=table)
    for kind, peer in peers.items():
        path, named = folder / f"H.{kind}", None if kind == "csv" else axes
        assert np.allclose(fama.read(path, axes=named), peer(path))
        yield kind, lambda: fama.read(path, axes=named), lambda: peer(path)


def report(races: Iterator[Race], calls: list[str], shape: tuple[int, ...]) -> None:
    for call, *sides in races:
        if call in calls:
            # A reader may wait for the disk or start a process, which processor time would leave out.
            ours, theirs = best_seconds(sides, time.perf_counter if call in ON_FILES else time.process_time)
            print(f"{call},{'x'.join(map(str, shape))},{1e6 * ours:.1f},{1e6 * theirs:.1f},{theirs / ours:.3g}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--calls", nargs="+", choices=ON_ARRAYS + ON_FILES, default=ON_ARRAYS + ON_FILES)
    parser.add_argument("--shape", nargs=4, type=int, action="append", metavar=("SAMPLES", "PORTS", "USERS", "CHAINS"))
    parser.add_argument("--dtype", choices=["complex128", "complex64"], default="complex128")
    parser.add_argument("--order", choices=["C", "F"], default="C")
    asked, rng = parser.parse_args(), np.random.default_rng(0)

    def gains(shape: tuple[int, ...]) -> Array:
        return np.array(fama_numpy.gaussian(rng, shape), asked.dtype, order=asked.order)

    print("call,input,fama_us,peer_us,ratio")
    with threadpool_limits(1), warnings.catch_warnings(), tempfile.TemporaryDirectory() as folder:
        warnings.simplefilter("ignore")
        for shape in asked.shape or SHAPES if set(asked.calls) & set(ON_ARRAYS) else []:
            report(on_arrays(gains(shape[:3]), shape[3], rng), asked.calls, shape)
        for size in FILES if set(asked.calls) & set(ON_FILES) else []:
            report(on_files(gains(size), Path(folder)), asked.calls, size)


if __name__ == "__main__":
    main()
