"""select against the definitions, written out in NumPy."""

import itertools
import pickle

import numpy as np
import pytest

import fama

NOISE = 0.01


def irc(H, switches):
    """The weights and the SINR of chains that sum the marked ports."""
    h, G = switches @ H[:, 0], switches @ H[:, 1:]
    w = np.linalg.solve(NOISE * switches @ switches.T + G @ G.conj().T, h).conj()
    return w, (w @ h).real


def sinr(H, ports):
    return irc(H, np.eye(len(H))[sorted(ports)])[1]


def ips(score, count, chains):
    chosen = []
    for _ in range(chains):
        chosen.append(max((k for k in range(count) if k not in chosen), key=lambda k: score([*chosen, k])))
    return chosen


def dps(score, count, chains):
    kept = set(range(count))
    while len(kept) > chains:
        kept.remove(max(kept, key=lambda k: score(kept - {k})))
    return kept


def ss(score, count, chains):
    return sorted(range(count), key=lambda k: -score([k]))[:chains]


def eps(score, count, chains):
    return max(itertools.combinations(range(count), chains), key=score)


@pytest.mark.parametrize("rule", [ips, dps, ss, eps])
def test_ports_weights_and_sinr_follow_the_definitions(gains, rule):
    batch = gains(12, 11, 5)
    choice = fama.select(batch, 3, rule.__name__, noise_power=NOISE)
    for sample, H in enumerate(batch):
        ports = sorted(rule(lambda ports, H=H: sinr(H, ports), 11, 3))
        w, gamma = irc(H, np.eye(11)[ports])
        assert choice.ports[sample].tolist() == ports
        np.testing.assert_allclose(choice.weights[sample], w, rtol=1e-9)
        np.testing.assert_allclose(choice.sinr_db[sample], 10 * np.log10(gamma), rtol=1e-9)
        np.testing.assert_allclose(choice.rate[sample], np.log2(1 + gamma), rtol=1e-9)


@pytest.mark.parametrize(("objective", "worth"), [(None, np.log1p), ("sinr", np.asarray)])
def test_one_set_of_ports_serves_a_band(gains, objective, worth):
    batch = gains(6, 9, 4, 5)
    choice = fama.select(batch, 2, noise_power=NOISE, objective=objective)
    for sample, H in enumerate(batch):
        band = np.moveaxis(H, 2, 0)
        ports = sorted(ips(lambda ports, band=band: worth([sinr(one, ports) for one in band]).mean(), 9, 2))
        weights, gammas = zip(*(irc(one, np.eye(9)[ports]) for one in band), strict=True)
        assert choice.ports[sample].tolist() == ports
        np.testing.assert_allclose(choice.weights[sample], np.transpose(weights), rtol=1e-9)
        np.testing.assert_allclose(choice.sinr[sample], np.expm1(np.log1p(gammas).mean()), rtol=1e-9)


def test_cuma_reports_the_ports_that_each_chain_sums(gains):
    batch = gains(5, 40, 4)
    choice = fama.select(batch, 2, "cuma", noise_power=NOISE, rho=0.4, max_ports=30)
    for sample, H in enumerate(batch):
        for chain, x in enumerate([H[:, 0].real, H[:, 0].imag]):
            expected = max(x >= 0.4 * x.max(), x <= 0.4 * x.min(), key=lambda marked, x=x: abs(x[marked].sum()))
            assert (choice.switches[sample, chain] == expected).all()
        w, gamma = irc(H, choice.switches[sample].astype(float))
        np.testing.assert_allclose([*choice.weights[sample], choice.sinr[sample]], [*w, gamma], rtol=1e-9)
    with pytest.raises(AttributeError, match="switches"):
        _ = choice.ports


def test_greedy_sum_keeps_its_chains_capped_and_apart_and_reaches_ips(gains):
    batch = gains(5, 40, 6)
    choice = fama.select(batch, 2, "greedy-sum", noise_power=NOISE, max_ports=5, chain_ports="apart")
    assert choice.switches.sum(axis=2).max() <= 5 and choice.switches.sum(axis=1).max() == 1
    assert (choice.sinr >= fama.select(batch, 2, "ips", noise_power=NOISE).sinr).all()
    expected = [irc(H, wired.astype(float))[1] for H, wired in zip(batch, choice.switches)]
    np.testing.assert_allclose(choice.sinr, expected, rtol=1e-9)


def test_local_searches_lie_between_ips_and_the_optimum(gains):
    batch = gains(40, 24, 7)
    ladder = [fama.select(batch, 4, method).sinr for method in ["ips", "swap", "multistart", "eps"]]
    assert (np.diff(ladder, axis=0) >= -1e-9).all()
    assert ladder[2].mean() > ladder[1].mean() > ladder[0].mean()


def test_snr_refers_to_the_mean_power_of_the_whole_array(gains):
    batch = gains(3, 8, 4) * np.array([1e-6, 2e-6, 5e-6])[:, None, None]
    for snr_db, expected_db in [(None, 35), (12.5, 12.5)]:
        noise = np.mean(abs(batch) ** 2) / 10 ** (expected_db / 10)
        choice = fama.select(batch, 2, snr_db=snr_db)
        assert choice.noise_power == pytest.approx(noise, rel=1e-12, abs=0)
        np.testing.assert_allclose(choice.sinr, fama.select(batch, 2, noise_power=noise).sinr, rtol=1e-9)


@pytest.mark.parametrize("null", [0, np.nan])
def test_null_subcarriers_are_left_out_with_a_warning_and_keep_their_place(gains, null):
    live = gains(4, 8, 3, 5)
    expected = fama.select(live, 2)
    with pytest.warns(UserWarning, match="left out 2 of 7 subcarriers .*: 0, 3"):
        choice = fama.select(np.insert(live, [0, 2], null, axis=3), 2)
    np.testing.assert_allclose(choice.sinr, expected.sinr, rtol=1e-9)
    np.testing.assert_allclose(choice.weights, np.insert(expected.weights, [0, 2], 0, axis=2), rtol=1e-9)


def test_a_subcarrier_that_sets_the_noise_is_refused_and_can_be_skipped(gains):
    live = gains(4, 8, 3, 5)
    H = np.insert(live, 2, 100, axis=3)
    with pytest.raises(fama.InputError, match='out with skip_subcarriers="2"'):
        fama.select(H, 2)
    for skip in ("2", [2], np.array([2]), 2):
        np.testing.assert_allclose(fama.select(H, 2, skip_subcarriers=skip).sinr, fama.select(live, 2).sinr, rtol=1e-9)


def test_a_sample_without_the_wanted_user_has_no_sinr_and_counts_in_the_mean_power(gains):
    batch = gains(3, 8, 4)
    batch[1, :, 0] = 0
    choice = fama.select(batch, 2)
    assert (choice.sinr[1], fama.select(batch[1], 2).sinr) == (0, 0)
    assert choice.noise_power == pytest.approx(np.mean(abs(batch) ** 2) * 10**-3.5)


def test_layout_and_type_do_not_matter(gains):
    batch = gains(6, 10, 4).astype(np.complex64).astype(complex)
    expected = fama.select(batch, 3)
    for H, options in [
        (np.asfortranarray(batch), {}),
        (batch.astype(np.complex64), {}),
        (batch.astype(">c16"), {}),
        (batch.tolist(), {}),
        (np.repeat(batch, 2, axis=1)[:, ::2], {}),
        (batch.transpose(2, 0, 1), {"axes": "user, sample, port"}),
        (batch.reshape(6, 5, 2, 4), {"axes": ["sample", "port", "port", "user"]}),
        (batch[:, :, [1, 2, 0, 3]], {"user": np.int32(2)}),
    ]:
        np.testing.assert_allclose(fama.select(H, np.int64(3), **options).weights, expected.weights, rtol=1e-12)


def test_two_axes_of_ports_are_a_grid(gains):
    H = gains(3, 5, 2)
    assert fama.select(H, 4, "fixed", axes="port,port,user", size=(2, 2)).ports.tolist() == [0, 4, 10, 14]
    with pytest.raises(fama.InputError, match="Add size"):
        fama.select(H, 4, "fixed", axes="port,port,user")
    with pytest.raises(fama.InputError, match="a grid of 3x5"):
        fama.select(H, 2, axes="port,port,user", min_spacing=0.5, size=2)


def test_fixed_spreads_its_ports_over_a_grid(gains):
    assert fama.select(gains(25, 2), 4, "fixed", ports=(5, 5), size=(2, 2)).ports.tolist() == [0, 4, 20, 24]
    assert fama.select(gains(25, 2), 4, "fixed").ports.tolist() == [0, 8, 16, 24]


def test_mrc_weights_ignore_the_interferers(gains):
    H = gains(8, 3)
    choice = fama.select(H, 3, noise_power=0.1, combiner="mrc")
    h, G = H[choice.ports, 0], H[choice.ports, 1:]
    power = np.vdot(h, h).real
    assert choice.sinr == pytest.approx(power**2 / (np.sum(abs(h.conj() @ G) ** 2) + 0.1 * power))


@pytest.mark.parametrize("option", [{"rho": 0.3}, {"objective": "sinr"}])
def test_an_option_without_effect_is_named_as_in_a_scenario(gains, option):
    with pytest.warns(UserWarning, match=f"^{next(iter(option))} has no effect: it is for") as caught:
        fama.select(gains(8, 3), 2, **option)
    assert caught[0].filename == __file__


def test_results_take_the_shape_of_the_samples(gains):
    one = fama.select(gains(10, 4), 3)
    assert (one.ports.shape, one.weights.shape, one.switches.shape) == ((3,), (3,), (3, 10))
    assert isinstance(one.sinr_db, float)
    assert fama.select(gains(2, 5, 10, 4), 3, axes="sample,sample,port,user").ports.shape == (2, 5, 3)
    assert fama.select(gains(10, 4, 6), 3, axes="port,user,subcarrier").weights.shape == (3, 6)
    assert fama.select(gains(0, 10, 4), 3).ports.shape == (0, 3)
    assert fama.select([1, -3, 2], 1, columns="gain").ports.tolist() == [1]
    assert pickle.loads(pickle.dumps(one)).sinr == one.sinr


@pytest.mark.parametrize("method", ["ips", "cuma", "multistart"])
def test_threads_do_not_change_a_bit(gains, method):
    batch = gains(9, 60, 6)
    options = {"max_ports": 4} if method == "cuma" else {}
    one, many = (fama.select(batch, 4, method, threads=threads, **options) for threads in (1, 20))
    assert one.weights.tobytes() == many.weights.tobytes()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "ipss"}, "^unknown method 'ipss'. Did you mean ips"),
        ({"method": ["ips", "dps"]}, "method takes one value"),
        ({"method": "ips,dps"}, "^method takes one value"),
        ({"rf_chains": 0}, "^rf_chains takes whole numbers from 1"),
        ({"rf_chains": 2.5}, "whole numbers"),
        ({"rf_chains": 2**32 + 2}, "whole numbers"),
        ({"rf_chains": 9}, "^rf_chains=9 is more than the 8 ports. Use at most 8"),
        ({"snr_db": 400}, "-100 to 300"),
        ({"snr_db": float("nan")}, "snr_db"),
        ({"snr_db": 10, "noise_power": 1}, "exclude each other"),
        ({"noise_power": -30}, "linear, not in dB"),
        ({"user": 4}, "user takes whole numbers from 0 to 3"),
        ({"size": 2}, "^size would have no effect: it is for min_spacing"),
        ({"method": "fixed", "ports": (4, 2)}, '^method="fixed" needs to know where the ports are.* Add size in'),
        ({"min_spacing": 1, "size": 2, "ports": 9}, "^ports=9 is 9 ports, and the samples have 8"),
        ({"threads": 0}, "threads"),
        ({"axes": "port,user"}, r"shape \(3, 8, 4\)"),
        ({"axes": "sample,port,antenna"}, "antenna"),
        ({"H": "H.mat"}, "array of numbers"),
        ({"H": np.ones((2,) * 5)}, "5 names"),
        ({"H": np.ones((8, 0), complex)}, "0 users"),
        ({"H": np.ones((2, 2000), complex)}, "1024 users"),
        ({"H": np.zeros((8, 4), complex)}, "all zeros"),
        ({"H": np.ma.masked_equal(np.eye(3), 0)}, "masked"),
        ({"H": np.ones((450, 4), complex), "method": "eps", "rf_chains": 8}, "max_sets"),
        ({"method": "fast", "rf_chains": 1}, "a port for every symbol"),
    ],
)
def test_bad_input_is_a_value_error_that_says_why(gains, options, message):
    with pytest.raises(ValueError, match=message) as raised:
        fama.select(**{"H": gains(3, 8, 4), "rf_chains": 2, **options})
    assert raised.type is fama.InputError


@pytest.mark.parametrize("noise_power", [None, 1])
def test_the_first_gain_that_is_not_finite_is_named(gains, noise_power):
    batch = gains(50, 8, 4)
    batch[17, 5, 2], batch[18, 0, 0] = np.nan, np.inf
    with pytest.raises(fama.InputError, match=r"Sample 17: .*port 5, user 2"):
        fama.select(batch, 2, noise_power=noise_power)
