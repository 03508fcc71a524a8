"""draw against closed forms and against the fama command."""

import csv
import json
import shutil
import subprocess

import numpy as np
import pytest

import fama

needs_command = pytest.mark.skipif(shutil.which("fama") is None, reason="the fama command is not on PATH")


def test_shapes_follow_the_preset_the_count_and_the_band():
    assert fama.draw("6ghz-compact", users=10).shape == (450, 10)
    assert fama.draw("26ghz-sparse", users=3, count=1).shape == (1, 325, 3)
    assert fama.draw("6ghz-sparse", users=2, count=0).shape == (0, 15, 2)
    assert fama.draw("6ghz-sparse", users=2, ports=(4, 2)).shape == (8, 2)
    assert fama.draw("6ghz-sparse", users=2, count=3, model="cdl-c", prbs=4).shape == (3, 15, 2, 48)


def test_a_draw_depends_on_its_seed_and_trial_alone():
    batch = fama.draw("6ghz-sparse", users=4, count=9, seed=5, threads=4)
    assert (fama.draw("6ghz-sparse", users=3, first_trial=7, seed=5) == batch[7, :, :3]).all()
    assert not np.isclose(fama.draw("6ghz-sparse", users=4, seed=6), batch[0]).any()


def test_isotropic_ports_have_sinc_correlation_and_the_given_powers():
    H = fama.draw(model="isotropic", ports=6, size=1, users=2, interferer_db=10, count=40_000)
    distance = np.subtract.outer(np.arange(6), np.arange(6)) / 5
    for user, power in enumerate([1, 10]):
        covariance = H[:, :, user].T @ H[:, :, user].conj() / len(H)
        np.testing.assert_allclose(covariance / power, np.sinc(2 * distance), atol=0.02)


@pytest.mark.parametrize(
    ("options", "first_row"),
    [
        ({"model": "block", "blocks": [2, 1], "mu2": 0.6}, [1, 0.6, 0]),
        ({"model": "constant", "size": 1}, [1, 0.30926, 0.30926]),
        ({"model": "reference-port", "size": 1}, [1, -0.30424, 0.22028]),  # J0 at pi and at 2 pi
    ],
)
def test_the_field_s_models_have_their_correlations(options, first_row):
    h = fama.draw(ports=3, users=1, count=40_000, **options)[..., 0]
    np.testing.assert_allclose(h[:, 0].conj() @ h / len(h), first_row, atol=0.02)


# The power's variance is 1/m under Nakagami's law, and (2K + 1)/(K + 1)^2 under Rice's.
@pytest.mark.parametrize(
    ("options", "variance"), [({"model": "nakagami", "m": 4}, 1 / 4), ({"model": "rician", "rice_factor": 3}, 7 / 16)]
)
def test_milder_fading_has_its_variance(options, variance):
    power = abs(fama.draw(ports=3, size=1, users=1, count=40_000, **options)) ** 2
    assert (power.mean(), power.var()) == pytest.approx((1, variance), rel=0.04)


@pytest.mark.parametrize("model", ["cdl-c", "tdl-a"])
def test_a_band_has_unit_power_and_its_delay_spread(model):
    H = fama.draw("6ghz-sparse", model=model, users=2, prbs=1, delay_spread_ns=300, count=2000)
    power = np.mean(abs(H) ** 2)
    # For a small spacing f, 1 - |correlation of neighbours| is (2 pi f spread)^2 / 2.
    neighbours = abs(np.mean(H[..., 1:] * H[..., :-1].conj())) / np.mean(abs(H[..., 1:]) ** 2 + abs(H[..., :-1]) ** 2) * 2
    assert power == pytest.approx(1, abs=0.04)
    assert np.sqrt(2 * (1 - neighbours)) / (2 * np.pi * 15e3) == pytest.approx(300e-9, rel=0.05)


def test_draw_takes_every_key_of_a_model_and_warns_as_a_scenario_does():
    # A half turn puts a line's last port where its first was.
    keys = dict(model="cdl-c", ports=4, size=1.5, users=1, prbs=1, delay_spread_ns=3000, count=3000, azimuth="table")
    ahead, turned = (fama.draw(**keys, bearing_deg=bearing)[:, :, 0, 0] for bearing in (0, 180))
    neighbours = [np.mean(H[:, 1:] * H[:, :-1].conj()) for H in (ahead, turned)]
    assert abs(neighbours[0].imag) > 0.1 and neighbours[1] == pytest.approx(neighbours[0].conj(), abs=0.05)
    with pytest.warns(UserWarning, match="^size is under 0.2 wavelengths"):
        fama.draw(model="rich-scattering", ports=4, size=0.15, users=1)


def test_draws_without_a_seed_are_seen_by_no_run():
    seen = []

    def remember(batch):
        seen.extend(batch.H[:, 0, 0])
        return np.zeros((len(batch.H), 1), int)

    keys = {"preset": "6ghz-sparse", "link.users": 2, "receiver.method": "mine", "receiver.rf_chains": 1, "stop.trials": 50}
    fama.run({**keys, "seed": [0, 1, 2]}, methods={"mine": remember}, progress=False)
    assert np.isin(fama.draw("6ghz-sparse", users=2, count=50, seed=1)[:, 0, 0].round(9), np.round(seen, 9)).all()
    held_out = fama.draw("6ghz-sparse", users=2, count=50)
    assert not np.isin(held_out[:, 0, 0].round(9), np.round(seen, 9)).any()
    assert (fama.draw("6ghz-sparse", users=2, first_trial=7) == held_out[7]).all()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"preset": "6ghz-compat"}, "Did you mean 6ghz-compact"),
        ({}, r'^model is missing. Add model="finite-scattering", or a preset \(6ghz-sparse'),
        ({"model": "isotropic", "ports": 8}, "^size is missing"),
        ({"model": "file"}, "fama.select"),
        ({"preset": "6ghz-sparse", "users": 0}, "^users takes whole numbers from 1 to 1024"),
        ({"preset": "6ghz-sparse", "users": "max"}, "users takes a number"),
        ({"preset": "6ghz-sparse", "count": -1}, "count"),
        ({"preset": "6ghz-sparse", "ports": (200, 200)}, "16384"),
        ({"preset": "6ghz-sparse", "size": 2}, "size"),
        ({"preset": "6ghz-sparse", "prbs": 4}, "^prbs would have no effect: it is for the cdl models"),
    ],
)
def test_bad_input_says_why(options, message):
    with pytest.raises(fama.InputError, match=message):
        fama.draw(**{"users": 2, **options})


@needs_command
def test_draw_and_select_give_the_simulator_s_mean(tmp_path):
    scenario = """
        preset = "26ghz-sparse"
        seed = 3
        link.users = 9
        receiver.method = ["ips", "cuma"]
        receiver.rf_chains = 4
        stop.trials = 50
    """
    (tmp_path / "s.toml").write_text(scenario)
    subprocess.run(["fama", "run", "s.toml", "--out", ".", "--no-plots"], cwd=tmp_path, check=True)
    rows = csv.DictReader((tmp_path / "results.csv").read_text().splitlines())
    means = {row["method"]: float(row["value"]) for row in rows if row["metric"] == "sinr_db_mean"}
    H = fama.draw("26ghz-sparse", users=9, count=50, seed=3)
    ours = {method: fama.select(H, 4, method, noise_power=10**-3.5, seed=3).sinr_db.mean() for method in ["ips", "cuma"]}
    assert ours == pytest.approx(means, abs=1e-4)


@needs_command
def test_select_agrees_with_the_command(tmp_path, gains):
    H = gains(4, 20, 5, 3) * np.arange(1, 5)[:, None, None, None]
    np.save(tmp_path / "H.npy", H)
    options = "--rf-chains 3 --method dps --snr-db 20 --user 2 --index-base 0 --axes sample,port,user,subcarrier --format json"
    printed = subprocess.run(["fama", "select", tmp_path / "H.npy", *options.split()], check=True, stdout=subprocess.PIPE).stdout
    theirs, ours = json.loads(printed), fama.select(H, 3, "dps", 20, user=2)
    assert [row["ports"] for row in theirs] == ours.ports.tolist()
    np.testing.assert_allclose([row["sinr_db"] for row in theirs], ours.sinr_db, atol=1e-6)
