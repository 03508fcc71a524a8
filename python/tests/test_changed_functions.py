"""A folder redoes the points of a function that has changed, and keeps all others."""

import functools
import types

import numpy as np
import pytest

import fama

BOTH = {"preset": "6ghz-sparse", "link.users": 4, "receiver.method": ["ips", "mine"], "receiver.rf_chains": 2, "stop.trials": 300}

SOURCES = {
    "function": "def mine(batch):\n    return np.tile([0, 1 + 0], (len(batch.H), 1))",
    "lambda": "mine, trials = lambda batch: np.tile([0, 1 + 0], (len(batch.H), 1)), 300",
    "object": "class Rule:\n    def __call__(self, batch):\n        return [[0, 1 + 0]] * len(batch.H)\nmine = Rule()",
    "partial": "def rule(first, batch):\n    return [[first, 1 + 0]] * len(batch.H)\nmine = functools.partial(rule, 0)",
}


def trials_asked(method, out, **options):
    """The number of different trials that a run into the folder shows to the method. The check alone takes 64."""
    seen = set()

    @functools.wraps(method)
    def watched(batch):
        seen.update(batch.trials)
        return method(batch)

    fama.run(BOTH, methods={"mine": watched}, out=out, **options)
    return len(seen)


def by_score(model):
    return lambda batch: np.argsort(-model.score(abs(batch.H[..., 0])), axis=1)[:, :2]


def test_a_change_in_what_a_method_calls_is_seen_in_its_answers(tmp_path):
    model = types.SimpleNamespace(score=np.positive)
    assert [trials_asked(by_score(model), tmp_path) for _ in range(2)] == [300, 64]
    model.score = np.negative
    assert trials_asked(by_score(model), tmp_path) == 300
    assert fama.Results.read(tmp_path).rows == fama.run(BOTH, methods={"mine": by_score(model)}).rows


@pytest.mark.parametrize("source", SOURCES.values(), ids=SOURCES)
def test_a_functions_own_source_counts_and_the_rest_of_its_file_does_not(source, tmp_path, monkeypatch):
    def asked(name, text):
        (tmp_path / f"{name}.py").write_text(f"import functools\nimport numpy as np\n{text}\n")
        return trials_asked(__import__(name).mine, tmp_path / "out")

    monkeypatch.syspath_prepend(tmp_path)
    prefix = tmp_path.name
    assert asked(f"{prefix}_first", source) == 300
    assert asked(f"{prefix}_moved", "# A comment above.\n" + source.replace("300", "400")) == 64
    assert asked(f"{prefix}_edited", source.replace("1 + 0", "0 + 1")) == 300


def test_a_function_without_a_source_goes_by_its_answers(tmp_path):
    def typed(ports):
        return eval(f"lambda batch: [{ports}] * len(batch.H)")

    assert [trials_asked(typed(ports), tmp_path) for ports in ("[0, 1]", "[0, 2 - 1]", "[0, 2]")] == [300, 64, 300]


def test_a_stated_fingerprint_counts_unless_the_change_is_accepted_which_is_noted_for_good(tmp_path):
    mine = by_score(types.SimpleNamespace(score=np.positive))
    for mine.fingerprint in (1, 2):
        assert trials_asked(mine, tmp_path) == 300
    mine.fingerprint = 3
    with pytest.warns(UserWarning, match="fingerprint differs"):
        assert trials_asked(mine, tmp_path, accept_changes=True) == 64
    assert trials_asked(mine, tmp_path) == 64
    assert any("'mine' were accepted" in note for note in fama.Results.read(tmp_path).notes)


def test_a_channel_is_asked_for_no_trial_beyond_the_run_and_may_give_way_to_an_array(tmp_path):
    H = fama.draw("6ghz-sparse", users=4, count=20)
    scenario = {**BOTH, "channel.model": "own", "receiver.method": "ips", "sounding.observed_ports": 6, "stop.trials": 20}
    scenario |= {"antenna.ports": (5, 3), "antenna.size": (3, 1.6)}
    for channel in (lambda batch: H[batch.trials], H[:, ::-1], lambda batch: H[batch.trials]):
        results = fama.run(scenario, channels={"own": channel}, out=tmp_path)
        assert results.rows == fama.run(scenario, channels={"own": channel}).rows


def test_a_channel_with_a_generator_of_its_own_cannot_be_split(tmp_path):
    generator = np.random.default_rng(1)
    channels = {"own": lambda batch: generator.normal(size=(len(batch.trials), batch.ports, batch.users, 2)) @ [1, 1j]}
    with pytest.raises(fama.InputError, match="your channel 'own' gives other answers each time"):
        fama.run({**BOTH, "channel.model": "own", "receiver.method": "ips"}, channels=channels, out=tmp_path, shard="1/2")
