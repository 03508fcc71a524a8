"""Holds rare-event sampling against closed forms and plain runs, and measures its gain. All parts take about 40 minutes.

    python3 benchmarks/rare_events.py FAMA [closed-forms] [coverage] [ways] [rules] [agreement] [gain]

FAMA is the command, in quotes if it has several words. The part `rules` runs Python methods, and so needs the module.
"""
import csv
import functools
import itertools
import math
import resource
import shlex
import statistics
import subprocess
import sys
import tempfile
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

CLOSED_FORMS = Path(__file__).parent.parent / "tests/Fama.Simulation.Tests/Fixtures/rare.csv"
RARE = "measure.sampling=rare"
BEST_PORT = "receiver.method=ss receiver.rf_chains=1"
JAKES = f"{BEST_PORT} channel.model=rich-scattering antenna.ports=100 antenna.size=2 link.users=3"
INDEPENDENT = f"{BEST_PORT} channel.model=independent antenna.ports=20 link.users=3 link.snr_db=150"
CONSTANT = f"{BEST_PORT} channel.model=constant antenna.ports=12 antenna.size=2 link.users=3 link.snr_db=150"
BLOCK = f"{BEST_PORT} channel.model=block antenna.ports=20 channel.blocks=9+8+3 link.users=2 link.snr_db=150"
ONE_USER = "channel.model=independent link.users=1 link.snr_db=0 receiver.rf_chains=1"
AGED = f"{ONE_USER} receiver.method=ss receiver.delay_ms=1"
SOUNDED = f"{ONE_USER} receiver.method=ss antenna.ports=4 antenna.size=2 sounding.observed_ports=4 sounding.prior=none"
COMPACT = "preset=6ghz-compact link.users=10 receiver.rf_chains=4"

# Their rates lie near 1e-4, where a plain run can still follow.
AGREEMENT = [
    ("IPS", "outage", f"{COMPACT} receiver.method=ips measure.outage_db=-0.7"),
    ("CUMA", "outage", f"{COMPACT} receiver.method=cuma measure.outage_db=-6"),
    ("sounding", "outage", "preset=6ghz-sparse link.users=4 receiver.method=ips receiver.rf_chains=2 link.snr_db=20 "
                           "sounding.observed_ports=8 sounding.pilot_symbols=8 measure.outage_db=-5"),
    ("CDL-C", "bler", "preset=6ghz-sparse channel.model=cdl-c carrier.prbs=2 carrier.bandwidth_mhz=0.36 link.users=3 "
                      "antenna.ports=6x3 receiver.method=ips receiver.rf_chains=1 link.mcs=0"),
]


class Row(NamedTuple):
    value: float
    low: float
    high: float
    trials: int

    def __str__(self) -> str:
        return f"{self.value:.3g} ({self.low:.3g} to {self.high:.3g}) in {self.trials:,} trials"


def number(cell: str) -> float:
    return float(cell or "nan")


class Fama:
    def __init__(self, command: str) -> None:
        self.command = shlex.split(command)
        self.seconds = 0.0

    def run(self, keys: str, metric: str = "outage") -> list[Row]:
        """The rows of one metric. The run's processor time is left in `seconds`."""
        with tempfile.TemporaryDirectory() as folder:
            options = [word for key in keys.split() for word in ("--set", key)]
            before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
            done = subprocess.run([*self.command, "run", "-", "--out", folder, "--no-plots", "--threads", "1", *options],
                                  input="", capture_output=True, text=True)
            if done.returncode != 0:
                sys.exit(done.stderr)
            self.seconds = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before
            with open(Path(folder, "results.csv")) as file:
                return [Row(number(row["value"]), number(row["ci_low"]), number(row["ci_high"]), int(row["trials"]))
                        for row in csv.DictReader(file) if row["metric"] == metric]


def closed_forms(fama: Fama) -> None:
    with open(CLOSED_FORMS) as file:
        for case in csv.DictReader(file):
            [row] = fama.run(f"{case['scenario']} {RARE} stop.precision=0.12", case["metric"])
            print(f"exact {case['value']}: {row}, off by {row.value / float(case['value']) - 1:+.0%}")


def coverage(fama: Fama) -> None:
    for name, keys, stop in [
        ("independent", f"{INDEPENDENT} measure.outage_db=-3.8", "stop.trials=2e5"),
        ("constant", f"{CONSTANT} measure.outage_db=-8", "stop.precision=0.3"),
        ("block", f"{BLOCK} measure.outage_db=-11", "stop.trials=1.5e5"),
    ]:
        [exact] = fama.run(f"{keys} measure.extra=outage_theory stop.trials=1", "outage_theory")
        report(f"{name}, {stop}", exact.value, fama.run(f"{keys} {RARE} {stop} seed=1:400"))


def report(name: str, exact: float, rows: list[Row]) -> None:
    given = [row for row in rows if not math.isnan(row.value)]
    print(f"{name}, exact {exact:.3g}: {len(given)} of {len(rows)} seeds give a value, "
          f"in {statistics.mean(row.trials for row in rows):.2g} trials", flush=True)
    if len(given) > 1:
        covered = sum(row.low <= exact <= row.high for row in given)
        worst = max(max(row.low / exact, exact / row.high) for row in given)
        ratios = [row.value / exact for row in given]
        print(f"    {covered} intervals cover, and none misses by more than {max(0, worst - 1):.0%}; "
              f"mean over exact {statistics.mean(ratios):.3f} ± {statistics.stdev(ratios) / len(given) ** 0.5:.3f}", flush=True)


def best_of_guesses(ports: int, known: float, x: float) -> float:
    """P(|h|² < x) at the port whose guess is strongest, where a guess explains the share `known` of its port's power.

    It is Σ C(N, k)·(−1)^(k+1)·(1 − exp(−x / (known/k + 1 − known))). The terms nearly cancel, hence the fractions.
    """
    def term(k: int) -> Fraction:
        y = Fraction(x) / (Fraction(known) / k + 1 - Fraction(known))
        return -sum(((-y) ** n / math.factorial(n) for n in range(1, 12)), Fraction(0))

    return float(sum(math.comb(ports, k) * (1 if k % 2 else -1) * term(k) for k in range(1, ports + 1)))


def fast_fama(ports: int, interferers: int, g: float) -> float:
    """The outage without noise. Given 16-QAM symbols of total power P, each port fails with the chance gP / (1 + gP)."""
    totals = [sum(powers) for powers in itertools.product([0.2, 1, 1, 1.8], repeat=interferers)]
    return statistics.mean((g * total / (1 + g * total)) ** ports for total in totals)


def ways(fama: Fama) -> None:
    """Outages that come about in several ways, under the default stop rule.

    In the first three, each port is a way of its own. In the others the likeliest way changes with depth: from ports that are all
    weak to a guess that is wrong, and from ordinary symbols to the strongest.
    """
    fast = "channel.model=independent antenna.ports=12 link.users=4 link.snr_db=100 link.modulation=16qam receiver.method=fast"
    for name, keys, seeds, exact in [
        ("random port", f"{ONE_USER} receiver.method=random antenna.ports=4 measure.outage_db=-90", 200, 1e-9),
        ("aged", f"{AGED} antenna.ports=10 channel.doppler_hz=382.74 measure.outage_db=-70", 200, 1e-7),
        ("sounded", f"{SOUNDED} measure.outage_db=-85", 200, best_of_guesses(4, 0.5, 10**-8.5)),
        # J0(2π·0.03)² is 0.982353.
        ("slowly aged", f"{AGED} antenna.ports=4 channel.doppler_hz=30 measure.outage_db=-50", 40,
         best_of_guesses(4, 0.982353, 1e-5)),
        ("fast FAMA", f"{fast} receiver.rf_chains=1 measure.outage_db=-9", 10, fast_fama(12, 3, 10**-0.9)),
    ]:
        report(name, exact, fama.run(f"{keys} {RARE} seed=730001:{730000 + seeds}"))


def rules(_: Fama) -> None:
    """Python methods on four ports whose ways of failing are unequal.

    Under overload the likeliest way begins with a jump. The last is too rare for the plain draws: it shows the limit.
    """
    import fama
    import numpy as np

    def overload(limit: float, batch: Any) -> Any:
        power = abs(batch.H[:, :, 0]) ** 2
        return np.where(power[:, 0] > limit, power.argmin(1), power.argmax(1))[:, None]

    def overloaded_outage(limit: float, x: float) -> float:
        return (1 - math.exp(-x)) ** 4 + math.exp(-limit) * (1 - math.exp(-3 * x))

    def unequal(batch: Any) -> Any:
        return np.searchsorted([2.3, 4.6], abs(batch.H[:, 3, 0]) ** 2)[:, None]

    cases: list[tuple[str, Any, int, float]] = [
        ("unequal", unequal, -50, -math.expm1(-1e-5)),
        ("overload in 1e-4 of the draws", functools.partial(overload, 9.2), -13, overloaded_outage(9.2, 10**-1.3)),
        ("overload in 1e-5 of the draws", functools.partial(overload, 11.5), -17, overloaded_outage(11.5, 10**-1.7)),
    ]
    for name, rule, threshold, exact in cases:
        keys = f"{ONE_USER} {RARE} antenna.ports=4 receiver.method=rule measure.outage_db={threshold} seed=750001:750020"
        scenario = dict(key.split("=") for key in f"{keys} stop.precision=0.2 stop.max_trials=3e5".split())
        rows = fama.run(scenario, methods={"rule": rule}, threads=1, progress=False).rows
        report(name, exact, [Row(row["value"], row["ci_low"], row["ci_high"], row["trials"]) for row in rows])


def agreement(fama: Fama) -> None:
    for name, metric, keys in AGREEMENT:
        [rare] = fama.run(f"{keys} {RARE} stop.precision=0.15", metric)
        [plain] = fama.run(f"{keys} stop.trials=1e6", metric)
        print(f"{name}, {metric}: rare {rare}; plain {plain}", flush=True)


def gain(fama: Fama) -> None:
    """The error of rare-event sampling is read from its intervals, which `coverage` checks. Each seed pays for its pilot.

    The two ways take turns, because a machine's speed drifts. Each time is that of a long run less a short one, which takes
    away starting and compiling.
    """
    turns, seeds, plain_trials = 2, 12, 4_000_000
    for name, keys, thresholds in [("Jakes", JAKES, [-5.5, -11.6, -16.6]), ("independent", INDEPENDENT, [-0.7, -3.8, -6.1])]:
        for threshold, trials in zip(thresholds, ["1e5", "3e5", "8e5"]):
            point = f"{keys} measure.outage_db={threshold}"
            given: list[Row] = []
            rare = plain_trial = 0.0
            for turn in range(turns):
                fama.run(f"{point} stop.trials={plain_trials // 4}")
                short = fama.seconds
                fama.run(f"{point} stop.trials={plain_trials // 4 + plain_trials}")
                plain_trial += (fama.seconds - short) / plain_trials / turns
                splitting = f"{point} {RARE} stop.trials={trials}"
                fama.run(f"{splitting} seed=0")
                start_up = fama.seconds
                rows = fama.run(f"{splitting} seed={turn * seeds + 1}:{(turn + 1) * seeds}")
                given += [row for row in rows if not math.isnan(row.value)]
                rare += (fama.seconds - start_up) / (seeds - 1) / turns
            outage = statistics.mean(row.value for row in given)
            # Student's factor is near 2.1 for these 20 or so replicates.
            error = math.sqrt(statistics.mean((math.log(row.value / row.low) / 2.1) ** 2 for row in given))
            plain = plain_trial * (1 - outage) / (outage * error**2)
            print(f"{name}, {outage:.2g}: a standard error of {error:.0%} takes {rare:.2g} s, "
                  f"and plain sampling {plain:.2g} s at {1e6 * plain_trial:.2f} µs a trial: {plain / rare:,.1f} times")


def main() -> None:
    parts = {part.__name__.replace("_", "-"): part for part in (closed_forms, coverage, ways, rules, agreement, gain)}
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= set(parts):
        sys.exit(__doc__)
    for name in sys.argv[2:] or parts:
        print(f"== {name}", flush=True)
        parts[name](Fama(sys.argv[1]))


if __name__ == "__main__":
    main()
