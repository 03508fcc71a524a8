"""reconstruct and ports_to_observe against their formulas, and select under a least spacing."""

import itertools

import numpy as np
import pytest

import fama

GRID = {"ports": (12, 3), "size": (2, 1)}
PLACES = np.array([(2 * i / 11, j / 2) for i in range(12) for j in range(3)])
DISTANCES = np.linalg.norm(PLACES[:, None] - PLACES, axis=-1)
R = np.sinc(2 * DISTANCES)


def weights(observed, error):
    return np.linalg.solve(R[np.ix_(observed, observed)] + error * np.eye(len(observed)), R[observed]).T


def variances(observed, error):
    return 1 - (weights(observed, error) * R[:, observed]).sum(axis=1)


@pytest.mark.parametrize(
    "shape, axis, place", [((4,), None, 0), ((4, 3), None, 0), ((700, 4, 5), None, 1), ((2, 4, 3, 17), None, 1), ((6, 4), -1, 1)]
)
def test_the_estimate_is_the_formulas_in_every_shape(gains, shape, axis, place):
    observed, y = [30, 2, 17, 9], 2 * gains(*shape)
    result = fama.reconstruct(y, observed, **GRID, error_variance=0.04, link_power=4, axis=axis)
    expected = np.moveaxis(np.tensordot(weights(observed, 0.01), y, (1, place)), 0, place)
    np.testing.assert_allclose(result.H, expected, atol=1e-12)
    np.testing.assert_allclose(result.error_variance, 4 * variances(observed, 0.01), atol=1e-12)


def test_each_observed_port_is_the_least_known():
    expected = [0]
    while len(expected) < 20:
        left = variances(expected, 1e-3)
        left[expected] = -1
        expected.append(int(np.argmax(left >= left.max() - 1e-9)))
    assert fama.ports_to_observe(20, **GRID, error_variance=1e-3).tolist() == sorted(expected)
    assert fama.ports_to_observe(3, ports=100, size=1, error_variance=0, pattern="even").tolist() == [0, 49, 99]


def test_few_ports_of_a_preset_give_all():
    H = fama.draw("6ghz-compact", users=3, count=5)
    observed = fama.ports_to_observe(48, preset="6ghz-compact", error_variance=0)
    result = fama.reconstruct(H[:, observed], observed, preset="6ghz-compact", error_variance=0)
    np.testing.assert_allclose(result.H, H, atol=1e-3)


def test_measurements_in_another_unit_are_refused(gains):
    with pytest.raises(fama.InputError, match="mean power of"):
        fama.reconstruct(1e-4 * gains(2, 3), [0, 5], **GRID, error_variance=1e-11)


@pytest.mark.parametrize(
    "change, cause",
    [
        ({"observed": [0, 36]}, "count from 0 to 35"),
        ({"observed": [3, 3]}, "observed twice"),
        ({"observed": [0, 1.5]}, "whole port numbers"),
        ({"observed": [0, 1, 2]}, "the 3 observed ports"),
        ({"measurements": [1j, np.nan]}, "NaN"),
        ({"measurements": [-3, -7.5]}, "real, and may hold decibels"),
        ({"size": None}, "size is missing"),
        ({"size": 2}, "both sides"),
        ({"prior": "none"}, "prior takes"),
        ({"error_variance": -20}, "not in dB"),
    ],
)
def test_bad_input_is_refused_with_its_cause(change, cause):
    with pytest.raises(fama.InputError, match=cause):
        fama.reconstruct(**{"measurements": [1, 1j], "observed": [0, 5], **GRID, "error_variance": 0.1, **change})


def test_select_keeps_a_least_spacing():
    H = fama.draw(model="isotropic", **GRID, users=4, count=8)
    pairs = [pair for pair in itertools.combinations(range(36), 2) if DISTANCES[pair] >= 0.9]

    def sinr(rows):
        h, G = rows[:, 0], rows[:, 1:]
        return (h.conj() @ np.linalg.solve(G @ G.conj().T + np.eye(2), h)).real

    best = [max(pairs, key=lambda pair: sinr(sample[pair, :])) for sample in H]
    assert fama.select(H, 2, "eps", noise_power=1, min_spacing=0.9, **GRID).ports.tolist() == [list(pair) for pair in best]
    with pytest.raises(fama.InputError, match="dps cannot keep"):
        fama.select(H, 2, "dps", min_spacing=0.9, **GRID)
    with pytest.raises(fama.InputError, match="Add size"):
        fama.select(H, 2, min_spacing=0.9)
