"""Times whole trials through `fama run --threads 1` beside a NumPy baseline, in one sitting.

    python3 benchmarks/compare_numpy.py path/to/fama_numpy.py fama

The baseline gives WORKLOADS and seconds_per_trial. What follows its path is the command that starts Fama.
The two take turns, and each one's best round counts. Fama's time is that of the whole process, less that of a run of one trial.
"""
import runpy
import subprocess
import sys
import tempfile
import time

from threadpoolctl import threadpool_limits

ROUNDS = 7
NUMPY_SECONDS = 15  # Each run of Fama gets the trials that would take NumPy this long.


def fama_seconds(command: list[str], method: str, preset: str, users: int, chains: int, trials: int) -> float:
    scenario = f"""
        preset = "{preset}"
        link.users = {users}
        receiver.method = "{method}"
        receiver.rf_chains = {chains}
        stop.trials = {trials}
    """
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        arguments = ["run", "-", "--threads", "1", "--no-plots", "--out", folder]
        subprocess.run(command + arguments, input=scenario.encode(), check=True, capture_output=True)
        return time.perf_counter() - start


def main(baseline_path: str, command: list[str]) -> None:
    baseline = runpy.run_path(baseline_path)
    print("method,preset,users,rf_chains,numpy_us,fama_us,ratio")
    for method, preset, users, chains, *rest in baseline["WORKLOADS"]:
        numpy = long_run = start_up = float("inf")
        trials = 0
        for _ in range(ROUNDS):
            with threadpool_limits(1):
                numpy = min(numpy, sum(baseline["seconds_per_trial"](preset, users, chains, *rest)))
            trials = trials or round(NUMPY_SECONDS / numpy)
            start_up = min(start_up, fama_seconds(command, method, preset, users, chains, 1))
            long_run = min(long_run, fama_seconds(command, method, preset, users, chains, 1 + trials))
        fama = (long_run - start_up) / trials
        print(f"{method},{preset},{users},{chains},{numpy * 1e6:.0f},{fama * 1e6:.0f},{numpy / fama:.1f}", flush=True)


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(sys.argv[1], sys.argv[2:])
