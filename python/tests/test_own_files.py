"""Whatever is done to a folder, and in whichever order, the user's files in it stay as they are."""

import csv
import random
import subprocess
from collections import Counter

import _fama_command
import pytest

import fama

SCENARIO = """
channel.model = "independent"
antenna.ports = 4
link = { users = [2, 3], modulation = "qpsk" }
receiver = { method = "ips", rf_chains = 2 }
"""
METRICS = "ser ber bler outage outage_theory rate net_rate sinr_db_mean sinr_db_median sinr_db_p10 max_users multiplexing_gain"
RUN = ["results.csv", "run.json", "checkpoint.bin", "checkpoint.bak"]
OTHERS = ["claims.csv", "report.html", "reproduce.json", "scenario.toml", "set-aside", ".lock-notes"]
STEPS = ["run", "extend", "narrow", "fresh", "merge", "plot"]


def pictures(*metrics):
    return [f"{metric}.{ending}" for metric in metrics for ending in ("png", "svg", "pdf")]


class Folder:
    """An output folder, with a model of which files in it are the user's."""

    def __init__(self, root, seed):
        self.root, self.out, self.random = root, root / "out", random.Random(seed)
        self.trials, self.seed, self.mine, self.worked, self.refused = 10, 1, {}, Counter(), Counter()
        self.out.mkdir()
        (root / "s.toml").write_text(SCENARIO)
        for name in [*RUN, *OTHERS, *pictures(*METRICS.split())]:
            self.take(name)

    def take(self, name):
        """The user writes a file, or edits one of Fama's."""
        path = self.out / name
        edited = path.read_bytes() if path.exists() and not name.startswith("checkpoint") else b""
        self.mine[name] = edited + f"my own {self.random.random()}\n".encode()
        path.write_bytes(self.mine[name])

    def step(self, kind, python):
        """A step is refused exactly when it needs one of the user's names. It then has to work once those are moved away."""
        self.trials += 10 * (kind == "extend")
        self.seed += kind == "fresh"
        metric = self.random.choice(["rate", "ser", "sinr_db_median"])
        if kind == "plot":
            needed = [] if python else pictures(metric)
        else:
            needed = RUN + ([] if python else pictures("ser", "sinr_db_mean"))

        if clashes := [name for name in needed if name in self.mine]:
            before = self.contents()
            message = self.attempt(kind, python, metric)
            assert message and all(name in message for name in clashes), (kind, python, message)
            assert self.contents() == before
            self.refused[python] += 1
            for name in clashes:
                (self.out / name).unlink()
                del self.mine[name]

        before = self.contents()
        assert self.attempt(kind, python, metric) is None
        after = self.contents()
        assert {name: after.get(name) for name in self.mine} == self.mine
        assert all(name in after for name in needed)
        if kind != "plot":
            rows = list(csv.DictReader(after["results.csv"].decode().splitlines()))
            assert {(row["users"], int(row["trials"])) for row in rows} == {(users, self.trials) for users in self.users(kind)}
            if before.get("results.csv") != after["results.csv"]:
                assert set(after) - set(self.mine) == set(needed), "a plot of the old rows is left"
        self.worked[kind, python] += 1

    def attempt(self, kind, python, metric):
        """Returns the refusal, if there is one."""
        keys = {"stop.trials": self.trials, "seed": self.seed, "link.users": ",".join(self.users(kind))}
        if kind == "merge":
            shards = [str(self.root / f"shard-{number}") for number in (1, 2)]
            for number, shard in enumerate(shards, start=1):
                fama.run(self.root / "s.toml", overrides=keys, out=shard, shard=(number, 2), fresh=True, progress=False)
            return self.command("merge", *shards, "--out", "out")
        if not python and kind == "plot":
            return self.command("plot", "out", "--y", metric)
        if not python:
            sets = [f"--set={key}={value}" for key, value in keys.items()]
            return self.command("run", "s.toml", "--out=out", *sets, *["--fresh"] * (kind == "fresh"))
        try:
            if kind == "plot":
                fama.Results.read(self.out)._chart({"y": metric})
            else:
                fama.run(self.root / "s.toml", overrides=keys, out=self.out, fresh=kind == "fresh", progress=False)
        except fama.InputError as refusal:
            return str(refusal)

    def command(self, *words):
        ended = subprocess.run([_fama_command.path(), *words], cwd=self.root, capture_output=True, text=True)
        assert ended.returncode in (0, 2), ended.stderr
        return ended.stderr if ended.returncode else None

    def users(self, kind):
        return ["2"] if kind == "narrow" else ["2", "3"]

    def contents(self):
        return {path.name: path.read_bytes() for path in self.out.iterdir() if path.is_file() and path.name != ".lock"}


@pytest.mark.parametrize("seed", [1, 2])
def test_no_file_of_the_users_ever_changes(tmp_path, seed):
    folder = Folder(tmp_path, seed)
    kinds = [(kind, python) for kind in STEPS for python in (False, True) if (kind, python) != ("merge", True)]
    order = folder.random.sample(kinds * 2, 2 * len(kinds))
    for kind, python in [("run", seed % 2 == 0), *order]:
        # A plot needs results, and a run needs one of the two checkpoints.
        if kind == "plot" and set(RUN) & set(folder.mine):
            folder.step("run", True)
        folder.step(kind, python)
        folder.take(folder.random.choice(RUN if folder.random.random() < 0.3 else pictures("ser", "rate", "sinr_db_mean")))

    assert all(folder.worked[kind] >= 2 for kind in kinds)
    assert folder.refused[False] > 0 and folder.refused[True] > 0
    assert len(folder.mine) > 25
