"""Times fama.select against a NumPy implementation on the same batch, and prints CSV.

    python3 against_numpy.py BASELINE.py [--threads N]

BASELINE.py defines ss, ips, dps and eps2, each (channels, chains, noise) -> ports, and sinr(channels, ports, noise).
Both sides choose the ports and compute their SINR. NumPy gets whichever batch size suits it best.
"""

import argparse
import runpy
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

import fama

NOISE = 10**-3.5

# method, its name in the baseline, preset, users, RF chains, samples
WORKLOADS = [
    ("ss", "ss", "6ghz-compact", 10, 4, 1024),
    ("ips", "ips", "6ghz-compact", 10, 4, 1024),
    ("ips", "ips", "26ghz-compact", 40, 8, 128),
    ("dps", "dps", "6ghz-compact", 10, 4, 64),
    ("eps", "eps2", "6ghz-compact", 10, 2, 64),
]


def best_seconds(work: Callable[[], object], clock: Callable[[], float]) -> float:
    times = []
    for _ in range(3):
        start = clock()
        work()
        times.append(clock() - start)
    return min(times)


def compare(baseline: dict[str, Any], threads: int, workload: tuple[str, str, str, int, int, int]) -> None:
    method, peer, preset, users, chains, samples = workload
    H = fama.draw(preset, users=users, count=samples)

    def with_numpy(batch: int) -> Any:
        parts = np.split(H, samples // batch)
        return np.concatenate([baseline["sinr"](part, baseline[peer](part, chains, NOISE), NOISE) for part in parts])

    def with_fama() -> Any:
        return fama.select(H, chains, method, noise_power=NOISE, threads=threads).sinr

    # On one thread, CPU time is the wall time without whatever else the machine is doing.
    clock = time.process_time if threads == 1 else time.perf_counter
    agreeing = np.isclose(with_fama(), with_numpy(16), rtol=1e-6).mean()
    theirs = min(best_seconds(partial(with_numpy, batch), clock) for batch in (4, 16, 64))
    ours = best_seconds(with_fama, clock)
    times = (f"{seconds / samples * 1e6:.1f}" for seconds in (theirs, ours))
    print(method, preset, users, chains, samples, *times, f"{theirs / ours:.1f}", f"{agreeing:.3f}", sep=",", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("baseline", help="the NumPy implementation's file")
    parser.add_argument("--threads", type=int, default=1, help="for both sides (default: 1)")
    arguments = parser.parse_args()
    baseline = runpy.run_path(arguments.baseline)
    print("method,preset,users,rf_chains,samples,numpy_us,fama_us,ratio,same_sinr")
    with threadpool_limits(arguments.threads):
        for workload in WORKLOADS:
            compare(baseline, arguments.threads, workload)


if __name__ == "__main__":
    main()
