import numpy as np
import pytest

import fama


def irc_sinr(H, switches, noise):
    """h†Φ⁻¹h behind the switches, from the definition."""
    S = switches.astype(float)
    h, G = S @ H[:, 0], S @ H[:, 1:]
    return (h.conj() @ np.linalg.solve(noise * S @ S.T + G @ G.conj().T, h)).real


def test_ports_and_switches_have_the_sinr_of_the_definition(gains):
    H, random = gains(6, 9, 4), np.random.default_rng(1)
    ports = np.array([random.permutation(9)[:3] for _ in H])
    expected = [irc_sinr(one, np.eye(9)[chosen], 0.1) for one, chosen in zip(H, ports)]
    assert fama.sinr(H, ports, noise_power=0.1) == pytest.approx(expected)
    assert fama.sinr(H[0], ports[0], noise_power=0.1) == pytest.approx(expected[0])
    assert fama.sinr(H, ports[0], noise_power=0.1) == pytest.approx([irc_sinr(one, np.eye(9)[ports[0]], 0.1) for one in H])

    overlapping = np.array([[1, 1, 1, 0, 0, 0, 0, 0, 1], [0, 0, 1, 1, 0, 1, 0, 0, 0]], bool)
    assert fama.sinr(H, overlapping, noise_power=0.1) == pytest.approx([irc_sinr(one, overlapping, 0.1) for one in H])


def test_it_agrees_with_select_over_a_band_and_for_another_user(gains):
    H = gains(5, 8, 3, 4)
    choice = fama.select(H, 2, snr_db=10, user=2)
    assert fama.sinr(H, choice.ports, snr_db=10, user=2) == pytest.approx(choice.sinr)


@pytest.mark.parametrize(
    ("ports", "reason"),
    [
        ([[0, 1], [2, 2], [0, 1]], "Sample 1: .*must all differ"),
        ([[0, 1], [0, 1], [0, 5]], "Sample 2: There is no port 5"),
        ([[0, 1], [0, np.nan], [0, 1]], "Sample 1: .*NaN"),
        ([[0, 1], [0, 1]], r"shape \(2, 2\), and H has 3 samples"),
    ],
)
def test_bad_ports_are_refused(gains, ports, reason):
    with pytest.raises(fama.InputError, match=reason):
        fama.sinr(gains(3, 5, 2), ports)
