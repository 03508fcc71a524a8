"""The units, geometry and names of a user's functions."""

import csv

import numpy as np
import pytest

import fama

H = fama.draw(model="rich-scattering", ports=40, size=2, users=4, count=300, seed=1)
KEYS = {
    "channel.model": "own", "antenna.ports": 40, "antenna.size": 2, "link.users": 4, "link.snr_db": 10,
    "receiver.method": "ips", "receiver.rf_chains": 3, "stop.trials": 300,
}


def first_ports(batch):
    return np.tile(range(batch.rf_chains), (len(batch.H), 1))


def mean_sinr_db(keys, gains=H):
    results = fama.run(KEYS | keys, channels={"own": lambda batch: gains[batch.trials]})
    return next(row["value"] for row in results if row["metric"] == "sinr_db_mean")


@pytest.mark.parametrize("keys", [{}, {"sounding.prior": "none", "receiver.min_spacing": 0.1}])
def test_the_unit_of_a_sounded_channel_function_does_not_matter_at_the_same_physical_snr(keys):
    keys = keys | {"sounding.observed_ports": 10}
    values = [mean_sinr_db(keys | {"link.snr_db": 10 - 20 * np.log10(unit)}, unit * H) for unit in (1, 1e-5, 100)]
    assert values == pytest.approx([values[0]] * 3, abs=1e-3)


@pytest.mark.parametrize("interferer_db", [0, -20, 20])
def test_a_sounded_channel_function_gives_what_the_model_of_known_powers_gives(interferer_db):
    sounded = {"sounding.observed_ports": 10}
    built_in = mean_sinr_db(sounded | {"channel.model": "rich-scattering", "link.interferer_db": interferer_db})
    assert mean_sinr_db(sounded, H * 10 ** (np.array([0, 1, 1, 1]) * interferer_db / 20)) == pytest.approx(built_in, abs=0.1)


@pytest.mark.parametrize("model", ["own", "file", "independent"])
def test_a_method_gets_the_positions_that_the_scenario_gives_whatever_the_channel(model, tmp_path):
    np.save(tmp_path / "H.npy", H)
    source = {"channel.path": tmp_path / "H.npy", "channel.axes": "sample,port,user"} if model == "file" else {}
    places = set()

    def mine(batch):
        places.add(tuple(batch.positions[-1]))
        return first_ports(batch)

    keys = {**KEYS, **source, "channel.model": model, "receiver.method": ["ips", "mine"], "antenna.size": ["2", "5"]}
    fama.run(keys, methods={"mine": mine}, channels={"own": H})
    assert places == {(2, 0), (5, 0)}


def test_names_with_signs_are_methods_of_their_own_and_stay_as_they_are(tmp_path):
    names = ["IPS+", "IPS-", "ips*", "IPS++", '"β" <b> & 50%', "=1+1"]
    keys = KEYS | {"channel.model": "independent", "receiver.method": ["IPS", *names]}
    for _ in range(2):
        results = fama.run(keys, methods=dict.fromkeys(names, first_ports), out=tmp_path)
        assert [row["method"] for row in results if row["metric"] == "rate"] == ["ips", *names]
    with open(tmp_path / "results.csv", encoding="utf-8") as file:
        assert not any(row["method"].startswith("=") for row in csv.DictReader(file))

    with pytest.raises(fama.InputError, match=r"unknown method 'IPS\+'"):
        fama.run(keys | {"receiver.method": "IPS+"})
    with pytest.raises(fama.InputError, match="cannot be called 'IPS'"):
        fama.run(keys, methods={"IPS": first_ports})
