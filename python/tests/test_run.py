"""fama.run with built-in parts, its folders and its results."""

import io
import json
import subprocess
import sys

import h5py
import matplotlib
import numpy as np
import pandas
import pytest

import _fama_command
import fama

matplotlib.use("Agg")

SMALL = {
    "preset": "6ghz-sparse", "link.users": [3, 6], "receiver.method": ["ips", "ss"], "receiver.rf_chains": 2, "stop.trials": 120,
}
TOML = 'preset = "6ghz-sparse"\nlink.users = [3, 6]\nreceiver = { method = ["ips", "ss"], rf_chains = 2 }\nstop.trials = 120\n'


def command(*arguments):
    return subprocess.run([_fama_command.path(), *map(str, arguments)], check=True, capture_output=True, text=True)


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "s.toml").write_text(TOML)


def test_a_dict_a_nested_dict_and_a_file_give_the_commands_rows():
    command("run", "s.toml", "--set=link.mcs=4", "--set=carrier.prbs=2", "--set=carrier.bandwidth_mhz=0.36", "--no-plots")
    expected = pandas.read_csv("results/s/results.csv")
    coded = {"link": {"mcs": 4}, "carrier": {"prbs": 2, "bandwidth_mhz": 0.36}}
    nested = {**coded, "preset": "6ghz-sparse", "link.users": np.array([3, 6]), "stop": {"trials": 1.2e2}}
    nested["receiver"] = {"method": ("ips", "ss"), "rf_chains": np.int64(2)}
    for results in (fama.run({**SMALL, **coded}), fama.run(nested, threads=1), fama.run("s.toml", overrides=coded)):
        pandas.testing.assert_frame_equal(results.to_pandas(), expected, rtol=1e-7)
        assert results.complete and [row["trials"] for row in results] == list(expected.trials)


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ({"overrides": {"link.user": 3}}, "Did you mean link.users"),
        ({"overrides": {"receiver.method": "mine"}}, "mine"),
        ({"overrides": {"receiver.method": len}}, "Give the function a name"),
        ({"overrides": {"link.users": []}}, "empty list"),
        ({"methods": {"IPS": len}}, "cannot be called 'IPS'"),
        ({"methods": [len]}, "takes a dict"),
        ({"channels": {"x": "h.mat"}}, "must be a function, or numbers"),
        ({"shard": "1/2"}, "without a folder"),
        ({"shard": (0, 2), "out": "x"}, "^shard=.0/2.: write I/N"),
    ],
)
def test_a_slip_is_refused_by_name(arguments, reason):
    with pytest.raises(fama.InputError, match=reason):
        fama.run(SMALL, **arguments)


def test_a_doubtful_key_is_a_warning():
    with pytest.warns(UserWarning, match="cuma.rho has no effect"):
        fama.run({**SMALL, "cuma.rho": 0.5})


def test_python_and_the_command_go_on_from_each_others_folders():
    fama.run(SMALL, overrides={"stop.trials": 50}, out="run")
    assert "Going on" in command("run", "s.toml", "--set", "stop.trials=80", "--out", "run", "--no-plots").stderr
    shares = []
    grown = fama.run(SMALL, out="run", progress=shares.append)
    assert shares[0] > 0.6 and shares[-1] == 1
    pandas.testing.assert_frame_equal(grown.to_pandas(), fama.run(SMALL).to_pandas(), rtol=1e-7)

    with pytest.raises(fama.InputError, match="seed is 1 there and 2 here. Give another out=, or fresh=True"):
        fama.run({**SMALL, "seed": 2}, out="run")
    assert fama.run({**SMALL, "seed": 2}, out="run", fresh=True).rows != grown.rows


def test_the_command_merges_and_plots_shards_of_a_python_method():
    scenario = {**SMALL, "receiver.method": ["ips", "first"]}
    methods = {"first": lambda batch: np.tile([0, 7], (len(batch.H), 1))}
    assert not any(fama.run(scenario, methods=methods, out=f"part{i}", shard=(i, 2)).complete for i in (1, 2))
    command("merge", "part1", "part2", "--out", "all")
    assert fama.Results.read("all").rows == fama.run(scenario, methods=methods).rows
    command("plot", "all", "--y", "rate", "--out", "rate.csv")
    assert "first" in pandas.read_csv("rate.csv").to_csv()


def test_the_figure_has_the_rows_as_curves_that_can_be_edited():
    results = fama.run({**SMALL, "link.users": [3, 5, 8], "link.modulation": "qpsk"})
    figure = results.plot(legend={"ss": "$5_method"}, y_range=(1e-3, 1))
    (axes,) = figure.axes
    curves = {line.get_label(): line for line in axes.lines}
    assert axes.get_yscale() == "log" and axes.get_ylim() == (1e-3, 1)
    ser = results.to_pandas().query("metric == 'ser' and method == 'ss'")
    assert np.allclose(curves[r"\$5_method"].get_xydata(), ser[["users", "value"]])
    figure.savefig(io.BytesIO(), format="pdf")
    with pytest.raises(fama.InputError, match="bler"):
        results.plot("bler")


def test_a_terminal_gets_a_bar_that_is_gone_afterwards(monkeypatch):
    terminal = io.StringIO()
    monkeypatch.setattr(terminal, "isatty", lambda: True, raising=False)
    monkeypatch.setattr(sys, "stderr", terminal)
    monkeypatch.setattr(fama._progress, "_QUIET_SECONDS", 0)
    fama.run(SMALL)
    *bars, blank, end = terminal.getvalue().split("\r")
    assert any(bar.startswith("[") and "%" in bar for bar in bars) and blank.isspace() and end == ""


@pytest.mark.parametrize("shape", [(30, 5, 3), (30, 5, 3, 2)])
def test_an_array_and_its_files_give_the_same_rows(gains, shape):
    H = 1e-4 * gains(*shape)
    usual = ["sample", "port", "user", "subcarrier"][: H.ndim]
    np.save("h.npy", H)
    with h5py.File("h.h5", "w") as file:
        file["csi"], file["other"] = H.T, H
    axes = ",".join(usual[::-1])
    assert np.array_equal(fama.read("h.npy", axes=usual), H) and np.array_equal(fama.read("h.h5", "csi", axes), H)

    rest = {"receiver.method": "ips", "receiver.rf_chains": 2, "stop.trials": 30}
    own = fama.run({**rest, "channel.model": "measured"}, channels={"measured": H}, out="array")
    selected = fama.select(H, 2, noise_power=np.mean(abs(H[:, :, 0]) ** 2) * 10**-3.5)
    assert own.to_pandas().set_index("metric").value["rate"] == pytest.approx(selected.rate.mean(), rel=1e-5)
    hdf5 = {"model": "file", "path": "h.h5", "var": "csi", "axes": axes}
    for channel in ({"model": "file", "path": "h.npy", "axes": usual}, hdf5):
        rows = fama.run({**rest, "channel": channel}, out="file", fresh=True).rows
        assert [row["value"] for row in rows] == pytest.approx([row["value"] for row in own], rel=1e-7)

    # The command reads the HDF5 file itself, and knows it for the same.
    settings = {**rest, **{f"channel.{key}": value for key, value in hdf5.items()}}
    with open("h.toml", "w") as toml:
        toml.writelines(f"{key} = {json.dumps(value)}\n" for key, value in settings.items())
    assert "already holds all" in command("run", "h.toml", "--out", "file", "--no-plots").stderr
    with pytest.raises(fama.InputError, match="the channel 'measured' has changed"):
        fama.run({**rest, "channel.model": "measured"}, channels={"measured": H[::-1]}, out="array")


def test_decibels_can_be_stated_and_an_array_left_unscaled():
    with h5py.File("db.h5", "w") as file:
        file["level"] = [[20.0], [0.0]]
    H = fama.read("db.h5", columns="db")
    assert H.ravel() == pytest.approx([10, 1])

    rest = {"channel.scaling": "none", "link.snr_db": 0, "receiver.method": "ips", "receiver.rf_chains": 1, "stop.trials": 2}
    for channel in ({"model": "file", "path": "db.h5", "columns": "db"}, {"model": "measured"}):
        results = fama.run({**rest, "channel": channel}, channels={"measured": H})
        assert results.to_pandas().set_index("metric").value["sinr_db_mean"] == pytest.approx(20, abs=1e-5)


def test_read_asks_for_the_wanted_user_and_moves_it_to_the_front():
    with open("h.csv", "w") as table:
        table.write("Interferer,Desired\n1i,2i\n3i,4i\n")
    with pytest.raises(fama.InputError, match="Give user=1 if it is, or user=0"):
        fama.read("h.csv")
    assert fama.read("h.csv", user=1).tolist() == [[[2j, 1j], [4j, 3j]]]
    assert fama.read("h.csv", user=0).tolist() == [[[1j, 2j], [3j, 4j]]]


def test_read_takes_text_and_words_its_refusals_as_python():
    with open("-h.csv", "w") as table:
        table.write("1+2i,3-4i\n5i,6\n7,8+1i\n")
    assert fama.read("-h.csv").tolist() == [[[1 + 2j, 3 - 4j], [5j, 6], [7, 8 + 1j]]]
    np.savez("two.npz", a=np.ones((3, 2), complex), b=np.ones((3, 2), complex))
    with pytest.raises(fama.InputError, match="var=") as refusal:
        fama.read("two.npz")
    assert "--" not in str(refusal.value)
    with pytest.raises(fama.InputError, match="no such file"):
        fama.read("absent.mat")
