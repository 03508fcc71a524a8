"""Measures what fama.run costs beyond the command: in time with built-in parts, in time for a Python method, and in memory.

    python3 run_overhead.py [--threads N]

The two sides of each comparison take turns, and each one's best counts. The memory needs Linux.
"""

import argparse
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

import _fama_command
import fama

TURNS = 3
TRIAL: dict[str, Any] = {"preset": "6ghz-compact", "link.users": 10, "receiver.rf_chains": 4}
BUILT_IN: dict[str, tuple[dict[str, Any], int]] = {
    "ips": ({"receiver.method": "ips"}, 30_000),
    "ips and a coded link": ({"receiver.method": "ips", "link.mcs": 5}, 10_000),
}
ANTENNAS = [(450, 10, 5000), (16_384, 40, 200), (16_384, 256, 16)]  # ports, users, trials

PEAK = """
import sys, fama, numpy as np
ports, users, trials = map(int, sys.argv[2:])
scenario = {"channel.model": "awgn", "antenna.ports": ports, "link.users": users, "stop.trials": trials}
scenario["receiver"] = {"method": sys.argv[1], "rf_chains": 1}
fama.run(scenario, methods={"first": lambda batch: np.zeros((len(batch.H), 1), int)}, threads=8, progress=False)
print(next(line for line in open("/proc/self/status") if line.startswith("VmHWM")).split()[1])
"""


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def best(*sides: Callable[[], float]) -> list[float]:
    return [min(turns) for turns in zip(*([side() for side in sides] for _ in range(TURNS)))]


def in_python(keys: dict[str, Any], trials: int, **options: Any) -> float:
    return seconds(lambda: fama.run({**TRIAL, **keys, "stop.trials": trials}, progress=False, **options))


def by_command(keys: dict[str, Any], trials: int, threads: int) -> float:
    with tempfile.TemporaryDirectory() as folder:
        lines = [f"{key} = {value!r}\n" for key, value in {**TRIAL, **keys, "stop.trials": trials}.items()]
        Path(folder, "s.toml").write_text("".join(lines))
        command = [_fama_command.path(), "run", "s.toml", "--no-plots", f"--threads={threads}"]
        return seconds(lambda: subprocess.run(command, cwd=folder, check=True, capture_output=True))


def against_the_command(threads: int) -> None:
    for name, (keys, trials) in BUILT_IN.items():
        python, command, start_up = best(
            lambda: in_python(keys, trials, threads=threads),
            lambda: by_command(keys, trials, threads),
            lambda: by_command(keys, 1, threads),
        )
        command -= start_up
        print(f"{name}: {1e6 * python / trials:.1f} µs a trial, {python / command:.2f} of the command's time")


def crossing(trials: int = 20_000) -> None:
    """On one thread, so that the method's own time can be taken away. `random` is a trial with no search at all."""
    own: list[float] = []

    def strongest(batch: fama.MethodBatch) -> NDArray[np.intp]:
        start = time.perf_counter()
        ports = np.argpartition(-abs(batch.H[..., 0]), batch.rf_chains, axis=1)[:, : batch.rf_chains]
        own.append(time.perf_counter() - start)
        return ports

    def through_python(without: str = "nothing") -> float:
        own.clear()
        keys = {"receiver.method": "strongest", "measure.without": without}
        return in_python(keys, trials, methods={"strongest": strongest}, threads=1) - sum(own)

    python, drawn_twice, random, ips = best(
        through_python,
        lambda: through_python("kept-draws"),
        lambda: in_python({"receiver.method": "random"}, trials, threads=1),
        lambda: in_python({"receiver.method": "ips"}, trials, threads=1),
    )
    added = python - random
    print(f"crossing: {1e6 * added / trials:.1f} µs a trial, {added / random:.0%} of one with random, {added / ips:.0%} with ips")
    print(f"without the fast path kept-draws, such a trial takes {drawn_twice / python:.2f} times as long")


def memory() -> None:
    for sizes in ANTENNAS:
        commands = ([sys.executable, "-c", PEAK, method, *map(str, sizes)] for method in ("first", "random"))
        with_batches, without = (int(subprocess.check_output(command)) / 1024 for command in commands)
        print(f"{sizes[0]} ports, {sizes[1]} users, 8 threads: batches add {with_batches - without:.0f} MiB to {without:.0f}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--threads", type=int, default=2, help="for the comparison with the command")
    against_the_command(parser.parse_args().threads)
    crossing()
    memory()
