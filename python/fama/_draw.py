"""Channel draws."""

import numpy as np
from numpy.typing import NDArray

from . import _native


def draw(
    preset: str | None = None,
    *,
    users: int,
    count: int | None = None,
    seed: int | None = None,
    first_trial: int = 0,
    model: str | None = None,
    ports: int | tuple[int, int] | str | None = None,
    size: float | tuple[float, float] | str | None = None,
    rice_factor: float | None = None,
    paths: int | None = None,
    mu2: float | None = None,
    blocks: list[int] | tuple[int, ...] | str | None = None,
    m: float | None = None,
    delay_spread_ns: float | None = None,
    azimuth: str | None = None,
    prbs: int | None = None,
    spacing_khz: float | None = None,
    interferer_db: float | None = None,
    threads: int | None = None,
) -> NDArray[np.complex128]:
    """Draw channels. Without a seed they are ones that no run sees, so they are safe to train on.

    Arguments that share a name with a scenario key mean the same. A preset fills in those left out.

    Args:
        preset: One of the paper's settings, such as "6ghz-compact".
        users: The wanted transmitter, which is user 0, and the interferers.
        count: The number of draws. Without it there is one, and no sample axis.
        seed: Gives the draws that a scenario with this seed sees in its trials.
        first_trial: The number of the first draw. With or without a seed, the same call always gives the same draws,
            so this is the way to further ones, as for a validation set.
        model: Such as "finite-scattering", "rich-scattering" or "cdl-c".
        ports: A line, 100, or a grid, (150, 3). Port (k1, k2) is number k1 * N2 + k2.
        size: The antenna's extent in wavelengths: 2, or (3, 1.6).
        rice_factor: K of "finite-scattering" and "rician", linear.
        paths: The scattered paths of "finite-scattering".
        mu2: The correlation of two ports in "block" and "constant".
        blocks: The ports in each block of "block", such as [40, 39, 19, 2], in place of the size.
        m: The m of "nakagami".
        delay_spread_ns: For the cdl and tdl models.
        azimuth: For the cdl models: "table" or "random".
        prbs: For the cdl and tdl models: the band, in resource blocks of 12 subcarriers.
        spacing_khz: For the cdl and tdl models: the subcarrier spacing.
        interferer_db: Each interferer's mean power over the wanted link's, which is 1.
        threads: All cores by default.

    Returns:
        Complex gains of shape (sample, port, user). The cdl and tdl models add a last axis of subcarriers.

    Raises:
        InputError: An argument is unknown, missing or out of range.
    """
    options = dict(locals())
    with _native.job() as job:
        gains = np.empty(job.plan_draw(options), np.complex128)
        job.run(gains)
    return gains.reshape(gains.shape[1 if count is None else 0 : 3 if gains.shape[3] == 1 else 4])
