"""Channel draws."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from . import _declared, _native


def draw(
    preset: _declared.Preset | None = None,
    *,
    users: int,
    count: int | None = None,
    seed: int | None = None,
    first_trial: int = 0,
    threads: int | None = None,
    # The rest, with their help and `keys`, are made from the declarations: see _declared.py.
    model: _declared.Model | None = None,
    ports: int | tuple[int, int] | str | None = None,
    size: float | tuple[float, float] | str | None = None,
    rice_factor: float | None = None,
    paths: int | None = None,
    mu2: float | None = None,
    blocks: str | Sequence[float] | None = None,
    m: float | None = None,
    delay_spread_ns: float | None = None,
    azimuth: _declared.Azimuth | None = None,
    bearing_deg: float | None = None,
    interferer_db: float | None = None,
    prbs: int | None = None,
    spacing_khz: float | None = None,
) -> NDArray[np.complex128]:
    """Draw channels. Without a seed they are ones that no run sees, so they are safe to train on.

    Arguments that share a name with a scenario key mean the same. A preset fills in those left out.
    A grid is a pair, as in ports=(150, 3), and its port (k1, k2) is number k1 * N2 + k2.

    Args:
        preset: One of the paper's settings, such as "6ghz-compact".
        users: The wanted transmitter, which is user 0, and the interferers.
        count: The number of draws. Without it there is one, and no sample axis.
        seed: Gives the draws that a scenario with this seed sees in its trials.
        first_trial: The number of the first draw. With or without a seed, the same call always gives the same draws,
            so this is the way to further ones, as for a validation set.
        threads: All cores by default.

    Other Parameters:
        model: The channel model.
        ports: The ports: a line such as 100, or a grid. It is for every model but "file".
        size: The antenna's extent: one number for a line, or a grid. Unit: wavelengths. It is for every model but "independent",
            "awgn" and "file".
        rice_factor: K, the specular wave's power over the rest. Unit: linear. It is for model = "finite-scattering" or "rician".
            The default is 0.
        paths: Np, the number of scattered paths. It is for model = "finite-scattering". The default is 50.
        mu2: μ², the correlation of two ports. Without it, block takes 0.97 and constant goes by antenna.size. It is for model =
            "block" or "constant".
        blocks: The ports in each block, in place of antenna.size. It is for model = "block".
        m: Nakagami's m. 1 is Rayleigh fading, and more fades less. It is for model = "nakagami".
        delay_spread_ns: The rms delay spread. Unit: ns. It is for the cdl models or the tdl models.
        azimuth: Whether all links keep the table's angles, or each is turned at random. It is for the cdl models. The default is
            table.
        bearing_deg: Turns the antenna in azimuth. 90 is the orientation of TR 38.901. Unit: degrees. It is for the cdl models.
            The default is 0.
        interferer_db: Each interferer's mean power over the wanted link's. Unit: dB. The default is 0.
        prbs: The band, in resource blocks of 12 subcarriers. It is for the cdl models or the tdl models.
        spacing_khz: The subcarrier spacing. A slot lasts 15 / spacing ms. Unit: kHz. It is for the cdl models or the tdl models.
            The default is 15.

    Returns:
        Complex gains of shape (sample, port, user). The cdl and tdl models add a last axis of subcarriers.

    Raises:
        InputError: An argument is unknown, missing or out of range.
    """
    keys: dict[str, object] = dict(
        preset=preset, users=users, seed=seed, model=model, ports=ports, size=size, rice_factor=rice_factor, paths=paths, mu2=mu2,
        blocks=blocks, m=m, delay_spread_ns=delay_spread_ns, azimuth=azimuth, bearing_deg=bearing_deg,
        interferer_db=interferer_db, prbs=prbs, spacing_khz=spacing_khz,
    )
    with _native.job() as job:
        shape = job.plan("draw", {**keys, "count": count, "first_trial": first_trial, "threads": threads}, ())
        gains = np.empty(shape, np.complex128)
        job.run(gains)
    return gains.reshape(gains.shape[1 if count is None else 0 : 3 if gains.shape[3] == 1 else 4])
