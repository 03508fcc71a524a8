"""Times Fama beside the programs in benchmarks/baselines, each on one thread, and prints the ratios as CSV.

The two sides take turns, and each one's best round counts. Times are processor time a trial. For `fama run` that is the time
of a long run less that of a short one, which takes away starting and compiling. It needs NumPy, SciPy and threadpoolctl.
"""

import argparse
import csv
import importlib.util
import resource
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from threadpoolctl import threadpool_info, threadpool_limits

from baselines import fama_numpy, fast_numpy, outage_numpy, wideband_numpy

NOISE = 10**-3.5
LONG_SECONDS, SHORT_SHARE = 4, 0.25

Keys = dict[str, Any]


@dataclass
class Contest:
    """One piece of work. Calling a side runs it once more, and gives its best seconds a trial so far."""

    work: str
    peer: Callable[[], float]
    fama: Callable[[], float]


def child_seconds(command: list[str], given: bytes = b"") -> tuple[float, str]:
    """The processor time of a program, and what it prints."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(command, input=given, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if done.returncode:
        sys.exit(f"{shlex.join(command)} failed:\n{done.stderr.decode()}")
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, done.stdout.decode()


class Run:
    """Times `fama run` on one scenario. Its first runs find how many trials a long one needs."""

    def __init__(self, command: list[str], keys: Keys) -> None:
        self.command, self.keys, self.trials = command, keys, 0
        self.long = self.short = float("inf")

    def seconds(self, trials: int) -> float:
        scenario = "".join(f"{key} = {value!r}\n" for key, value in {**self.keys, "stop.trials": trials}.items())
        with tempfile.TemporaryDirectory() as folder:
            return child_seconds([*self.command, "run", "-", "--threads=1", "--no-plots", "--out", folder], scenario.encode())[0]

    def __call__(self) -> float:
        if not self.trials:
            start_up, trials = self.seconds(1), 20
            while (spent := self.seconds(trials) - start_up) < LONG_SECONDS / 4:
                trials *= 30 if spent < 0.1 else 4
            self.trials = max(8, round(trials * LONG_SECONDS / spent))
        few = round(self.trials * SHORT_SHARE)
        self.long, self.short = min(self.long, self.seconds(self.trials)), min(self.short, self.seconds(few))
        return (self.long - self.short) / (self.trials - few)


def best_so_far(measure: Callable[[], float]) -> Callable[[], float]:
    times: list[float] = []

    def again() -> float:
        times.append(measure())
        return min(times)

    return again


def preset_keys(method: str, preset: str, users: int, chains: int) -> Keys:
    return {"preset": preset, "link.users": users, "receiver.method": method, "receiver.rf_chains": chains}


def line_keys(method: str, ports: int, size: float, users: int) -> Keys:
    antenna = {"channel.model": "rich-scattering", "antenna.ports": ports, "antenna.size": size}
    return {**antenna, "link.users": users, "receiver.method": method, "receiver.rf_chains": 1}


def trials(options: argparse.Namespace) -> Iterator[Contest]:
    """The paper's methods, from drawing the channel to the SINR."""
    for method, preset, users, chains, *rest in fama_numpy.WORKLOADS:
        both_steps = partial(fama_numpy.seconds_per_trial, preset, users, chains, *rest)
        run = Run(options.fama, preset_keys(method, preset, users, chains))
        yield Contest(f"{method} on {preset}, {users} users, {chains} chains", best_so_far(lambda: sum(both_steps())), run)


def wideband(options: argparse.Namespace) -> Iterator[Contest]:
    """IPS on a CDL channel."""
    for workload in wideband_numpy.WORKLOADS:
        preset, model, spread, _, _, users, chains, _ = workload
        peer = best_so_far(partial(wideband_numpy.seconds_per_trial, wideband_numpy.simulator(*workload)))
        keys = {**preset_keys("ips", preset, users, chains), "channel.model": f"cdl-{model.lower()}", "channel.delay_spread_ns": spread}
        yield Contest(f"CDL-{model} on {preset}, {users} users, {chains} chains", peer, Run(options.fama, keys))


def outage(options: argparse.Namespace) -> Iterator[Contest]:
    """The best single port under Jakes correlation."""
    for ports, size, users in outage_numpy.WORKLOADS:
        peer = best_so_far(partial(outage_numpy.seconds_per_trial, ports, size, users))
        run = Run(options.fama, {**line_keys("ss", ports, size, users), "measure.outage_db": 0})
        yield Contest(f"{ports} ports, {size} wavelengths, {users} users", peer, run)


def fast(options: argparse.Namespace) -> Iterator[Contest]:
    """Fast FAMA's SER, and its outage."""
    for ports, size, users, symbols in fast_numpy.WORKLOADS:
        name, metric = ("outage", {"measure.outage_db": 0}) if symbols == 1 else ("ser", {"link.modulation": "qpsk"})
        peer = best_so_far(lambda: fast_numpy.seconds_per_trial(ports, size, users, symbols)[0])
        run = Run(options.fama, {**line_keys("fast", ports, size, users), "link.snr_db": fast_numpy.SNR_DB, **metric})
        yield Contest(f"{name}, {ports} ports, {size} wavelengths, {users} users", peer, run)


def select(options: argparse.Namespace) -> Iterator[Contest]:
    """`fama.select` on a batch in memory. NumPy takes it in parts of whichever size suits it best."""
    if importlib.util.find_spec("fama") is None:
        print("select is left out: the Python module fama is not installed.", file=sys.stderr)
        return
    import fama

    def seconds_each(work: Callable[[], object], samples: int) -> float:
        start = time.process_time()
        work()
        return (time.process_time() - start) / samples

    for method, preset, users, chains, selector, batch in [("ss", "6ghz-compact", 10, 4, fama_numpy.ss, 64), *fama_numpy.WORKLOADS]:
        H = fama.draw(preset, users=users, count=max(64, batch**2 // 4))

        def with_numpy(size: int) -> Any:
            return np.concatenate([fama_numpy.sinr(part, selector(part, chains, NOISE), NOISE) for part in np.split(H, len(H) // size)])

        def with_fama() -> Any:
            return fama.select(H, chains, method, noise_power=NOISE, threads=1).sinr

        if not np.allclose(with_fama(), with_numpy(16), rtol=1e-6):
            sys.exit(f"{method} on {preset} differs from NumPy's.")
        peer = best_so_far(lambda: min(seconds_each(partial(with_numpy, size), len(H)) for size in (4, 16, 64)))
        yield Contest(f"{method} on {preset}, {users} users, {chains} chains", peer, best_so_far(partial(seconds_each, with_fama, len(H))))


def exhaustive(options: argparse.Namespace) -> Iterator[Contest]:
    """EPS beside the C++ search, on the same draws. Fama's time includes its start-up."""
    if options.exhaustive is None:
        print("exhaustive is left out: compile baselines/exhaustive.cpp and give --exhaustive.", file=sys.stderr)
        return
    H = fama_numpy.finite_scattering(np.random.default_rng(0), "6ghz-compact", users=10, trials=3)
    with tempfile.TemporaryDirectory() as folder:
        file = str(Path(folder, "H.npy"))
        np.save(file, H)
        peer = [options.exhaustive, "450", "10", "4", str(NOISE)]
        ours = [*options.fama, "select", file, "--axes=sample,port,user", "--method=eps", "--rf-chains=4", "--threads=1"]
        ours.append(f"--noise-power={NOISE}")
        yield Contest(
            "eps on 6ghz-compact, 10 users, 4 chains",
            best_so_far(lambda: child_seconds(peer, H.tobytes())[0] / len(H)),
            best_so_far(lambda: child_seconds(ours)[0] / len(H)),
        )


def earlier(options: argparse.Namespace) -> Iterator[Contest]:
    """Another build of Fama, on one scenario of each kind."""
    if options.earlier is None:
        print("earlier is left out: give --earlier.", file=sys.stderr)
        return
    ips = preset_keys("ips", "6ghz-compact", 10, 4)
    training = {"receiver.covariance": "residual", "receiver.training_symbols": 156}
    scenarios = {
        "ss on 6ghz-sparse": preset_keys("ss", "6ghz-sparse", 10, 2),
        "ips on 6ghz-compact": ips,
        "a coded link": {**preset_keys("ips", "6ghz-sparse", 10, 4), "link.mcs": 5},
        "ips on CDL-E": {**preset_keys("ips", "26ghz-compact", 40, 8), "channel.model": "cdl-e", "channel.delay_spread_ns": 30},
        "residual on CDL-C": {**ips, **training, "channel.model": "cdl-c", "channel.delay_spread_ns": 30},
    }
    for name, keys in scenarios.items():
        yield Contest(name, Run(options.earlier, keys), Run(options.fama, keys))


def paths(options: argparse.Namespace) -> Iterator[Contest]:
    """Each fast path beside Fama without it, which is the peer here."""
    ips, rays = preset_keys("ips", "6ghz-compact", 10, 4), preset_keys("ips", "26ghz-compact", 40, 8)
    # With this combiner the trials run one by one.
    jakes = {**line_keys("ss", 500, 2, 3), "receiver.combiner": "mrc"}
    training = {"receiver.covariance": "residual", "receiver.training_symbols": 156}
    band = {"channel.model": "cdl-c", "channel.delay_spread_ns": 30, "carrier.prbs": 4}
    for path, name, keys in [
        ("compact-channel", "few rays", rays),
        ("compact-channel", "Jakes", jakes),
        ("compact-ageing", "few rays", {**rays, "receiver.delay_ms": 1, "channel.doppler_hz": 50}),
        ("training-shortcut", "6ghz-compact", {**ips, **training, "receiver.training_symbols": 1000}),
        ("aperture-basis", "CDL-C", {**ips, **training, **band}),
        ("sinr-updates", "6ghz-compact", ips),
        ("port-screen", "few rays", rays),
        ("port-screen", "Jakes", jakes),
        ("rounded-comb", "CDL-E", {**rays, "channel.model": "cdl-e", "link.users": 80}),
        ("side-by-side", "ss", line_keys("ss", 100, 2, 3)),
        ("side-by-side", "fast", line_keys("fast", 50, 2, 10)),
    ]:
        yield Contest(f"{path}, {name}", Run(options.fama, {**keys, "measure.without": path}), Run(options.fama, keys))


GROUPS = {group.__name__: group for group in (trials, wideband, outage, fast, select, exhaustive, earlier, paths)}


def built_here() -> list[str]:
    project = str(Path(__file__).parents[1] / "src" / "Fama.Cli")
    _, path = child_seconds(["dotnet", "build", project, "-c", "Release", "-t:Build", "-getProperty:TargetPath"])
    return ["dotnet", path.strip()]


def tuned_blas() -> str:
    """What NumPy multiplies with. The reference BLAS is several times slower than a tuned one, and would flatter Fama."""
    found = [library for library in threadpool_info() if library["user_api"] == "blas"]
    if not found:
        print("warning: NumPy has no OpenBLAS, MKL or BLIS here, so the ratios to it may be several times too high.", file=sys.stderr)
    names = [" ".join(filter(None, [library["internal_api"], library["version"], library.get("architecture")])) for library in found]
    return ", ".join(names) or "unknown"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--only", nargs="+", choices=GROUPS, default=list(GROUPS), help="the groups to time (default: all)")
    parser.add_argument("--rounds", type=int, default=3, help="the turns of each side (default: 3)")
    parser.add_argument("--fama", type=shlex.split, metavar="COMMAND", help="what starts Fama (default: build this clone)")
    parser.add_argument("--earlier", type=shlex.split, metavar="COMMAND", help="what starts another build, such as release 1.0")
    parser.add_argument("--exhaustive", metavar="PROGRAM", help="baselines/exhaustive.cpp, compiled as its first lines say")
    options = parser.parse_args()
    if options.rounds < 1:
        parser.error("--rounds must be 1 or more")
    options.fama = options.fama or built_here()

    print(f"NumPy {np.__version__}, BLAS: {tuned_blas()}", file=sys.stderr)
    table = csv.writer(sys.stdout, lineterminator="\n")
    table.writerow(["group", "work", "peer_us", "fama_us", "ratio"])
    with threadpool_limits(1):
        for name in options.only:
            for contest in GROUPS[name](options):
                peer, fama = [(contest.peer(), contest.fama()) for _ in range(options.rounds)][-1]
                table.writerow([name, contest.work, f"{peer * 1e6:.2f}", f"{fama * 1e6:.2f}", f"{peer / fama:.2f}"])
                sys.stdout.flush()


if __name__ == "__main__":
    main()
