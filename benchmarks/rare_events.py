"""Holds rare-event sampling against closed forms and plain runs, and measures its gain. All four parts take about 25 minutes.

    python3 benchmarks/rare_events.py FAMA [closed-forms] [coverage] [agreement] [gain]

FAMA is the command, in quotes if it has several words.
"""
import csv
import math
import resource
import shlex
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

CLOSED_FORMS = Path(__file__).parent.parent / "tests/Fama.Simulation.Tests/Fixtures/rare.csv"
RARE = "measure.sampling=rare"
BEST_PORT = "receiver.method=ss receiver.rf_chains=1"
JAKES = f"{BEST_PORT} channel.model=rich-scattering antenna.ports=100 antenna.size=2 link.users=3"
INDEPENDENT = f"{BEST_PORT} channel.model=independent antenna.ports=20 link.users=3 link.snr_db=150"
CONSTANT = f"{BEST_PORT} channel.model=constant antenna.ports=12 antenna.size=2 link.users=3 link.snr_db=150"
BLOCK = f"{BEST_PORT} channel.model=block antenna.ports=20 channel.blocks=9+8+3 link.users=2 link.snr_db=150"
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
                return [Row(float(row["value"]), float(row["ci_low"] or "nan"), float(row["ci_high"] or "nan"), int(row["trials"]))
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
        rows = fama.run(f"{keys} {RARE} {stop} seed=1:1000")
        given = [row for row in rows if not math.isnan(row.low)]
        covered = sum(row.low <= exact.value <= row.high for row in given)
        ratios = [row.value / exact.value for row in rows]
        print(f"{name}, {exact.value:.3g}, {stop}: {covered} of {len(given)} intervals cover, from {len(rows)} seeds; "
              f"mean over exact {statistics.mean(ratios):.3f} ± {statistics.stdev(ratios) / math.sqrt(len(rows)):.3f}")


def agreement(fama: Fama) -> None:
    for name, metric, keys in AGREEMENT:
        [rare] = fama.run(f"{keys} {RARE} stop.precision=0.15", metric)
        [plain] = fama.run(f"{keys} stop.trials=1e6", metric)
        print(f"{name}, {metric}: rare {rare}; plain {plain}")


def gain(fama: Fama) -> None:
    """The error of rare-event sampling is the spread over seeds, each of which pays for a pilot of its own.

    The two ways take turns, because a machine's speed drifts. Each time is that of a long run less a short one, which takes
    away starting and compiling.
    """
    turns, seeds, plain_trials = 4, 40, 4_000_000
    for name, keys, thresholds in [("Jakes", JAKES, [-5.5, -11.6, -16.6]), ("independent", INDEPENDENT, [-0.7, -3.8, -6.1])]:
        for threshold, trials in zip(thresholds, ["3e4", "1.5e5", "4e5"]):
            point = f"{keys} measure.outage_db={threshold}"
            values: list[float] = []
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
                values += [row.value for row in rows]
                rare += (fama.seconds - start_up) / (seeds - 1) / turns
            outage = statistics.mean(values)
            error = statistics.stdev(values) / outage
            plain = plain_trial * (1 - outage) / (outage * error**2)
            print(f"{name}, {outage:.2g}: a standard error of {error:.0%} takes {rare:.2g} s, "
                  f"and plain sampling {plain:.2g} s at {1e6 * plain_trial:.2f} µs a trial: {plain / rare:,.1f} times")


def main() -> None:
    parts = {"closed-forms": closed_forms, "coverage": coverage, "agreement": agreement, "gain": gain}
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= set(parts):
        sys.exit(__doc__)
    for name in sys.argv[2:] or parts:
        print(f"== {name}", flush=True)
        parts[name](Fama(sys.argv[1]))


if __name__ == "__main__":
    main()
