"""Methods and channels that are Python functions."""

import os
import traceback

import numpy as np
import pytest

import fama

SMALL = {"preset": "6ghz-sparse", "link.users": 4, "receiver.method": "mine", "receiver.rf_chains": 2, "stop.trials": 300}


def single_port(batch):
    power = abs(batch.H) ** 2
    rate = np.log2(1 + power[:, :, 0] / (power[:, :, 1:].sum(axis=2) + batch.noise_power))
    return np.argsort(-rate.reshape(*rate.shape[:2], -1).mean(axis=2), axis=1, kind="stable")[:, : batch.rf_chains]


def rayleigh(batch):
    parts = np.array([np.random.default_rng(seed).normal(size=(batch.ports, batch.users, 2)) for seed in batch.seeds])
    return parts @ [1, 1j] / np.sqrt(2)


def rows_of(results, **settings):
    rows = [row for row in results if settings.items() <= row.items()]
    assert rows
    return [str({**row, **dict.fromkeys(settings)}) for row in rows]


@pytest.mark.parametrize(
    "keys",
    [
        {"link.users": [2, 6], "link.snr_db": [0, 30], "receiver.rf_chains": [1, 3], "link.modulation": "qpsk"},
        {"preset": "6ghz-compact", "link.users": 10, "link.mcs": 2, "stop.trials": 30},
        {"receiver.covariance": ["sample", "residual"], "receiver.training_symbols": 20},
        {"channel.model": "cdl-c", "carrier.prbs": 4, "link.modulation": "qpsk", "stop.trials": 50},
        {"link.users": "max", "link.modulation": "qpsk", "measure.target": 0.1},
        {"channel.model": "rich-scattering", "measure.sampling": "rare", "measure.outage_db": 3, "stop.trials": 12000},
        {"channel.model": "own", "sounding.observed_ports": 6, "sounding.prior": ["isotropic", "none"]},
    ],
)
def test_ss_in_python_gives_exactly_the_built_in_rows(keys):
    scenario = {**SMALL, "receiver.method": ["ss", "mine"], **keys}
    results = fama.run(scenario, methods={"mine": single_port}, channels={"own": rayleigh})
    assert rows_of(results, method="mine") == rows_of(results, method="ss")


def test_a_batch_holds_the_trials_draws_and_may_be_kept():
    kept = []
    scenario = {**SMALL, "antenna.ports": (5, 3), "antenna.size": (2, 1), "link.snr_db": 20, "seed": 9, "stop.trials": 2000}
    fama.run(scenario, methods={"mine": lambda batch: kept.append(batch) or single_port(batch)}, threads=3)
    H = fama.draw("6ghz-sparse", ports=(5, 3), size=(2, 1), users=4, count=2000, seed=9)
    assert sorted(np.concatenate([batch.trials for batch in kept])) == list(range(2000))
    assert len({seed for batch in kept for seed in batch.seeds}) == 2000
    for batch in kept:
        assert np.array_equal(batch.H, H[batch.trials])
        assert (batch.rf_chains, batch.noise_power, batch.observed) == (2, pytest.approx(0.01), None)
        assert batch.positions[[1, 3, 14]].tolist() == [[0, 0.5], [0.5, 0], [2, 1]]


@pytest.mark.parametrize("prior", ["isotropic", "none"])
def test_under_sounding_a_batch_holds_the_measurements_and_no_true_gain(prior):
    kept = []
    keys = {"sounding.observed_ports": 5, "sounding.prior": prior, "link.snr_db": 10, "receiver.min_spacing": 0.01}
    fama.run({**SMALL, **keys}, methods={"mine": lambda batch: kept.append(batch) or single_port(batch)}, threads=1)
    batch = kept[0]
    H = fama.draw("6ghz-sparse", users=4, count=300, seed=1)[batch.trials]
    assert batch.H.shape == H.shape and batch.min_spacing == 0.01 and not (batch.H == H).any()
    assert np.var(batch.measurements - H[:, batch.observed]) == pytest.approx(0.1 / 4, rel=0.06)  # σ²/P
    assert np.delete(batch.H, batch.observed, axis=1).any() == (prior != "none")


def test_random_functions_have_the_closed_forms_outage_however_the_trials_are_batched():
    def any_port(batch):
        return [[np.random.default_rng(seed).integers(3)] for seed in batch.seeds]

    scenario = {
        "channel.model": "own", "antenna.ports": 3, "link": {"users": 3, "snr_db": 200}, "measure.outage_db": 0,
        "receiver": {"method": "mine", "rf_chains": 1}, "stop.trials": 4000,
    }
    one, many = (fama.run(scenario, methods={"mine": any_port}, channels={"own": rayleigh}, threads=n) for n in (1, 7))
    assert one.rows == many.rows
    assert one.to_pandas().set_index("metric").value["outage"] == pytest.approx(1 - 1 / 2**2, abs=0.027)


def test_switches_give_the_rate_that_sinr_gives():
    def halves(H):
        positive = H[..., 0].real >= np.median(H[..., 0].real, axis=1, keepdims=True)
        return np.stack([positive, ~positive], axis=1)

    results = fama.run(SMALL, methods={"mine": lambda batch: halves(batch.H)})
    H = fama.draw("6ghz-sparse", users=4, count=300, seed=1)
    expected = np.log2(1 + fama.sinr(H, halves(H), noise_power=10**-3.5)).mean()
    assert results.to_pandas().set_index("metric").value["rate"] == pytest.approx(expected, rel=1e-5)


def in_trial_77(value):
    return lambda batch: np.where(batch.trials[:, None] == 77, value, [0, 1])


@pytest.mark.parametrize(
    ("method", "reason"),
    [
        (in_trial_77([4, 4]), "trial 77 .*4 4 must all differ"),
        (in_trial_77([4, 15]), "trial 77 .*no port 15"),
        (in_trial_77([4, np.nan]), "trial 77.*NaN"),
        (in_trial_77([4, 1.5]), "trial 77.*1.5"),
        (lambda batch: np.zeros((len(batch.H), 3), int), r"shape \(\d+, 3\) for the batch of trial 0 "),
        (lambda batch: None, "returned None for the batch of trial 0 "),
        (lambda batch: np.ones((len(batch.H), 2, 15)) * (batch.trials != 77)[:, None, None], "trial 77 .*wired to no port"),
    ],
)
def test_a_bad_choice_is_refused_with_its_trial(method, reason):
    with pytest.raises(fama.InputError, match=f"'mine'.*{reason}"):
        fama.run(SMALL, methods={"mine": method}, threads=1)


@pytest.mark.parametrize(
    ("channel", "reason"),
    [
        (lambda batch: rayleigh(batch) * np.where(batch.trials == 77, np.nan, 1)[:, None, None], "trial 77 .*NaN"),
        (lambda batch: 20 * np.log10(abs(rayleigh(batch))), "real numbers, which may be decibels"),
        (lambda batch: rayleigh(batch).swapaxes(1, 2), r"shape \(\d+, 4, 15\) for the batch of trial 0 "),
    ],
)
def test_a_bad_draw_is_refused_with_its_trial(channel, reason):
    with pytest.raises(fama.InputError, match=f"'own'.*{reason}"):
        fama.run({**SMALL, "channel.model": "own", "receiver.method": "ips"}, channels={"own": channel}, threads=1)


def test_an_exception_comes_back_as_itself_and_the_finished_work_is_saved(tmp_path):
    fault, seen = KeyError("once"), []

    def fails_once(batch):
        first_time = 1500 not in seen
        seen.extend(batch.trials)
        if first_time and 1500 in batch.trials:
            raise fault
        return single_port(batch)

    scenario = {**SMALL, "stop.trials": 20_000}
    with pytest.raises(KeyError) as raised:
        fama.run(scenario, methods={"mine": fails_once}, out=tmp_path, threads=1)
    assert raised.value is fault and traceback.extract_tb(raised.tb)[-1].name == "fails_once"
    done = fama.Results.read(tmp_path).rows[0]["trials"]
    assert 0 < done <= 1500

    seen[:] = [1500]
    resumed = fama.run(scenario, methods={"mine": fails_once}, out=tmp_path)
    checked = 256  # The first trials are asked for again, to see that the function is the same.
    assert min(trial for trial in seen if trial >= checked) == done
    assert resumed.rows == fama.run(scenario, methods={"mine": single_port}).rows


@pytest.mark.parametrize("keys", [{}, {"sounding.observed_ports": 6}, {"link.snr_db": [0, 20], "link.modulation": "qpsk"}])
def test_a_method_may_overwrite_all_that_it_is_given(keys):
    def overwrites(batch):
        ports = single_port(batch)
        for array in vars(batch).values():
            if isinstance(array, np.ndarray):
                array[...] = 0
        return ports

    scenario = {**SMALL, "receiver.method": ["mine", "ss", "next"], **keys}
    results = fama.run(scenario, methods={"mine": overwrites, "next": single_port})
    assert rows_of(results, method="mine") == rows_of(results, method="ss") == rows_of(results, method="next")


def test_a_function_may_call_fama():
    method = {"mine": lambda batch: fama.select(batch.H, batch.rf_chains, noise_power=batch.noise_power).ports}
    results = fama.run({**SMALL, "receiver.method": ["ips", "mine"]}, methods=method)
    assert rows_of(results, method="mine") == rows_of(results, method="ips")


@pytest.mark.skipif(os.name != "posix", reason="needs SIGINT")
@pytest.mark.parametrize("method", ["ips", "quick", "asleep"])
def test_ctrl_c_saves_the_work_and_leaves_the_library_usable(method, interrupted):
    script = f"""
import fama, signal, time, numpy as np
signal.signal(signal.SIGINT, signal.default_int_handler)
quick = lambda batch: np.tile([0, 1], (len(batch.H), 1))
asleep = lambda batch: time.sleep(600 * (batch.trials[0] > 2000)) or quick(batch)
scenario = {{**{SMALL}, "receiver.method": "{method}", "stop.trials": 1e11}}
begun = []
try:
    fama.run(scenario, methods={{"quick": quick, "asleep": asleep}}, out="run",
             progress=lambda share: begun or begun.append(print("running", flush=True)))
except KeyboardInterrupt:
    again = fama.run(scenario, overrides={{"receiver.method": "ss", "stop.trials": 9}})
    print(fama.Results.read("run").rows[0]["trials"] > 0, again.complete)
"""
    assert interrupted(script) == "True True\n"
