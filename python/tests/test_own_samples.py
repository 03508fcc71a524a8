"""What Python's calls make of samples that are blocked, too strong or of unequal power."""

import math

import fama
import numpy as np
import pytest

KEYS = {"link.users": 1, "link.snr_db": 0, "receiver.method": "ips", "receiver.rf_chains": 1}


def gaussian(*shape):
    rng = np.random.default_rng(1)
    return (rng.normal(size=shape) + 1j * rng.normal(size=shape)) / 2**0.5


def test_a_dc_offset_is_refused_until_the_noise_is_given():
    H = gaussian(5, 4, 2, 16)
    H[..., 8] += 300
    with pytest.raises(fama.InputError, match='skip_subcarriers="8", or give noise_power'):
        fama.select(H, 2)
    with pytest.raises(fama.InputError, match="Take it out of the array, or give noise_power"):
        fama.sinr(H, [0, 1])
    assert fama.select(H, 2, skip_subcarriers="8").sinr_db.min() > 30
    assert fama.select(H, 2, noise_power=3e-4).sinr_db.min() > 30


def test_a_lossy_antenna_is_compared_only_with_a_stated_scaling():
    H = gaussian(100, 4, 1)
    keys, channels = {**KEYS, "channel.model": ["ideal", "lossy"]}, {"ideal": H, "lossy": H / 10}
    with pytest.raises(fama.InputError, match="20.0 dB weaker"):
        fama.run(keys, channels=channels)

    for scaling, loss_db, note in [("none", 20, "the factor 1,"), ("unit-power", 0, "multiplied by")]:
        results = fama.run({**keys, "channel.scaling": scaling}, channels=channels)
        ideal, lossy = (row["value"] for row in results.rows if row["metric"] == "sinr_db_mean")
        assert ideal - lossy == pytest.approx(loss_db, abs=1e-5)
        assert sum(note in each for each in results.notes) == 2


def test_a_channel_function_may_block_the_wanted_link():
    def blocked(batch):
        return np.where(batch.trials % 4 == 0, 0, 1j)[:, None, None] * np.ones((batch.ports, batch.users))

    keys = {**KEYS, "channel.model": "blocked", "antenna.ports": 2, "stop.precision": 0.2}
    rows = {row["metric"]: row for row in fama.run(keys, channels={"blocked": blocked}).rows}
    assert rows["sinr_db_mean"]["value"] == -math.inf and math.isnan(rows["sinr_db_mean"]["ci_high"])
    assert (rows["rate"]["value"], rows["rate"]["trials"]) == (0.75, 128)
