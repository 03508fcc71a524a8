"""Arrays whose values or axes could be misread."""

import numpy as np
import pytest

import fama

H = fama.draw(model="rich-scattering", ports=12, size=2, users=3, count=40)
SIZES = abs(H).astype(complex)
STATED = [
    ("gain", H.real, H.real.astype(complex)),
    ("amplitude", abs(H), SIZES),
    ("power", abs(H) ** 2, SIZES),
    ("db", 20 * np.log10(abs(H)), SIZES),
    ("loss_db", -20 * np.log10(abs(H)), SIZES),
    ("re,im", np.stack([H.real, H.imag], -1), H),
    (["db", "deg"], np.stack([20 * np.log10(abs(H)), np.angle(H, deg=True)], -1), H),
]


@pytest.mark.parametrize("columns, values, gains", STATED)
def test_a_real_array_needs_a_word_for_its_values(columns, values, gains):
    before = values.copy()
    with pytest.raises(fama.InputError, match="columns="):
        fama.select(values, 2)
    with pytest.raises(fama.InputError, match="columns="):
        fama.sinr(values, [0, 5])
    np.testing.assert_allclose(fama.select(values, 1, columns=columns).sinr, fama.select(gains, 1).sinr)
    np.testing.assert_allclose(fama.sinr(values, [5], columns=columns), fama.sinr(gains, [5]))
    np.testing.assert_array_equal(values, before)


def test_parts_may_lie_on_any_axis_that_is_named_reim():
    parts = np.stack([H.real, H.imag], 1)
    np.testing.assert_array_equal(fama.select(parts, 2, axes="sample,reim,port,user").sinr, fama.select(H, 2).sinr)
    with pytest.raises(fama.InputError, match="does not fit"):
        fama.select(parts, 2, columns="re,im")
    with pytest.raises(fama.InputError, match="gains already"):
        fama.select(H, 2, columns="db")


@pytest.mark.parametrize("as_in_matlab", [np.asfortranarray(H.transpose(1, 2, 0)), H.transpose(1, 2, 0)])
def test_more_users_than_ports_need_axes_unless_the_array_is_in_c_order(as_in_matlab):
    with pytest.raises(fama.InputError, match='axes="port,user,sample"'):
        fama.select(as_in_matlab, 2)
    with pytest.raises(fama.InputError, match="3 ports and 40 users"):
        fama.sinr(as_in_matlab, [0, 1])
    np.testing.assert_array_equal(fama.select(as_in_matlab, 2, axes="port,user,sample").sinr, fama.select(H, 2).sinr)
    assert fama.select(H[:, :2], 2).ports.shape == (40, 2)


def rows(array, **keys):
    scenario = {"channel.model": "mine", "link.users": 3, "receiver.method": "ips", "receiver.rf_chains": 1, "stop.trials": 40}
    results = fama.run(scenario | {"channel": keys}, channels={"mine": array}, progress=False)
    return [row["value"] for row in results.rows]


@pytest.mark.parametrize("columns, values, gains", STATED[3:6])
def test_a_scenario_says_what_a_real_array_holds(columns, values, gains):
    with pytest.raises(fama.InputError, match='the channel .mine. is real.*channel.columns = "db"'):
        rows(values)
    assert rows(values, columns=columns) == pytest.approx(rows(gains))


def test_a_scenario_names_the_axes_of_an_array():
    with pytest.raises(fama.InputError, match='channel.axes = "port,user,sample"'):
        rows(H.transpose(1, 2, 0))
    assert rows(H.transpose(1, 2, 0), axes="port,user,sample") == rows(H)


def test_read_is_refused_in_its_own_arguments_and_leaves_the_user_s_text_alone(tmp_path):
    path = tmp_path / "--axes port warning: .npy"
    np.save(path, np.ones((4, 2)))
    with pytest.raises(fama.InputError, match=r'--axes port warning: \.npy: .* Give columns="db",'):
        fama.read(path)
    with pytest.raises(fama.InputError, match="there is no user 2 in .* Choose from 0 to 1"):
        fama.read(path, user=2, columns="gain")


def test_sizes_without_phases_serve_only_one_port():
    db = np.array([[6.0, 0], [0, 9]])
    assert fama.select(db, 1, columns="db").ports == [0]
    keys = {"channel.model": "a", "channel.columns": "db", "receiver.method": "ips", "receiver.rf_chains": 2}
    for call in [
        lambda: fama.select(db, 2, columns="db"),
        lambda: fama.sinr(db, [0, 1], columns="db"),
        lambda: fama.run(keys, channels={"a": db}, progress=False),
    ]:
        with pytest.raises(fama.InputError, match="no phases"):
            call()
