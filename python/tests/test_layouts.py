"""select and sinr read an array where it lies, and sinr reads only the ports that it judges."""

import tracemalloc

import numpy as np
import pytest

import fama

NOISE = 0.05


def misaligned(H):
    return np.frombuffer(b"." + H.tobytes(), H.dtype, offset=1).reshape(H.shape)


LAYOUTS = {
    "C": lambda H: H,
    "Fortran": np.asfortranarray,
    "single": lambda H: H.astype(np.complex64),
    "single Fortran": lambda H: np.asfortranarray(H, np.complex64),
    "backwards": np.flip,
    "every other sample": lambda H: H.repeat(2, 0)[::2],
    "every other user": lambda H: H.repeat(2, 2)[:, :, ::2],
    "one sample repeated": lambda H: np.broadcast_to(H[0], H.shape),
    "big-endian": lambda H: H.astype(">c16"),
    "misaligned": misaligned,
}
SHAPES = [(1, 9, 4), (67, 13, 3), (131, 8, 1), (9, 37, 12), (21, 11, 3, 5)]


def irc(H, ports, user):
    """Weights as (sample, chain, subcarrier) and the effective SINR, from the definition."""
    H = H.astype(complex).reshape(*H.shape[:3], -1)
    chosen = np.take_along_axis(H, ports[..., None, None], 1).transpose(0, 3, 1, 2)
    h, G = chosen[..., [user]], np.delete(chosen, user, -1)
    weights = np.linalg.solve(G @ G.conj().swapaxes(2, 3) + NOISE * np.eye(ports.shape[1]), h).conj()
    sinr = (weights * h).sum((2, 3)).real
    return weights[..., 0].swapaxes(1, 2), np.expm1(np.log1p(sinr).mean(1))


def greedy(H, chains, method, user):
    def with_each(ports):
        grown = [np.c_[ports, np.full(len(H), k)] for k in range(H.shape[1])]
        return np.stack([irc(H, each, user)[1] for each in grown], 1)

    ports = np.empty((len(H), 0), int)
    for _ in range(chains):
        scores = with_each(ports if method == "ips" else ports[:, :0])
        np.put_along_axis(scores, ports, -1, 1)
        ports = np.c_[ports, scores.argmax(1)]
    return np.sort(ports)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_results_of_the_definition(gains, layout, shape):
    H, user = LAYOUTS[layout](gains(*shape)), shape[2] // 2
    for method, chains, threads in [("ss", 1, 1), ("ss", 3, 3), ("ips", 1, 2), ("ips", 3, 1), ("ips", 8, 3)]:
        options = dict(noise_power=NOISE, user=user, threads=threads)
        choice = fama.select(H, chains, method, **options)
        np.testing.assert_array_equal(choice.ports, greedy(H, chains, method, user))
        weights, sinr = irc(H, choice.ports, user)
        np.testing.assert_allclose(choice.weights, weights.reshape(choice.weights.shape), rtol=1e-9)
        np.testing.assert_allclose(choice.sinr, sinr, rtol=1e-10)
        np.testing.assert_allclose(choice.rate, np.log2(1 + sinr), rtol=1e-10)
        np.testing.assert_allclose(fama.sinr(H, choice.ports[:, ::-1], **options), sinr, rtol=1e-10)
        np.testing.assert_allclose(fama.sinr(H, choice.switches, **options), sinr, rtol=1e-10)

    plain = np.array(H, complex, order="C")
    for method in ("ss", "ips", "dps"):
        np.testing.assert_array_equal(fama.select(H, 2, method).sinr, fama.select(plain, 2, method).sinr)


@pytest.mark.parametrize("method", ["ss", "ips"])
def test_a_sample_does_not_depend_on_those_beside_it(gains, method):
    H = gains(150, 12, 4) * 10.0 ** np.arange(-30, 45, 0.5)[:, None, None]
    H[3], H[70, :, 0], H[71, :, 1:], H[72] = 0, 0, 0, 1
    together = fama.select(H, 3, method, noise_power=NOISE)
    apart = [fama.select(one, 3, method, noise_power=NOISE) for one in H]
    for field in ("ports", "weights", "sinr"):
        np.testing.assert_array_equal(getattr(together, field), [getattr(one, field) for one in apart])
    assert together.ports[[3, 70, 72]].tolist() == [[0, 1, 2]] * 3


@pytest.mark.parametrize("bad", [np.nan, complex(0, -np.inf), 2e50])
@pytest.mark.parametrize("shape", [(70, 19, 5), (70, 19, 5, 3)])
@pytest.mark.parametrize("order", ["C", "F"])
@pytest.mark.parametrize("port, user", [(2, 0), (9, 3), (18, 4)])
def test_a_bad_gain_is_refused_where_it_is_used(gains, bad, shape, order, port, user):
    H = np.array(gains(*shape), order=order)
    elsewhere = fama.sinr(H, [0, 5], noise_power=NOISE)
    H[66, port, user] = bad
    np.testing.assert_array_equal(fama.sinr(H, [0, 5], noise_power=NOISE), elsewhere)
    for call in [
        lambda: fama.sinr(H, [0, port], noise_power=NOISE),
        lambda: fama.sinr(H, np.ones((1, 19), bool), noise_power=NOISE),
        lambda: fama.sinr(H, [0, 5], snr_db=10),  # Every gain has a part in the noise.
        lambda: fama.select(H, 2, "ss", noise_power=NOISE),
        lambda: fama.select(H, 2, "ips", noise_power=NOISE),
    ]:
        with pytest.raises(fama.InputError, match=f"Sample 66: The gain of port {port}, user {user}, subcarrier 0"):
            call()


@pytest.mark.parametrize("method", ["ss", "ips"])
def test_gains_just_within_the_limit_are_taken(gains, method):
    H = np.exp(1j * np.angle(gains(20, 16, 3))) * np.linspace(1, 2, 48).reshape(16, 3)
    large, plain = fama.select(3e49 * H, 2, method, noise_power=9e98), fama.select(H, 2, method, noise_power=1)
    np.testing.assert_allclose(large.sinr, plain.sinr)


@pytest.mark.parametrize("layout", ["Fortran", "single", "single Fortran", "backwards"])
def test_numpy_makes_no_copy(gains, layout):
    H = LAYOUTS[layout](gains(200, 100, 10))
    tracemalloc.start()
    fama.sinr(H, fama.select(H, 2).ports)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < H.nbytes / 10


@pytest.mark.parametrize("method", ["ss", "ips"])
@pytest.mark.parametrize("noise", [1e2, 1e-4, 1e-8, 1e-11, 1e-14, 1e-30])
def test_close_ports_and_ties_are_decided_in_a_batch_as_they_are_alone(method, noise):
    H = fama.draw(model="rich-scattering", ports=40, size=0.3, users=3, count=120)
    H[::3, 20:], H[1::6, 20:] = H[::3, :20], H[1::6, :20] * (1 + 1e-13)
    H[::5, :, 0] = H[::5, :, 1]
    alone = [fama.select(one, 5, method, noise_power=noise).ports for one in H]
    np.testing.assert_array_equal(fama.select(H, 5, method, noise_power=noise).ports, alone)
