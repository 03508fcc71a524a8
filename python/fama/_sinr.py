"""The SINR of given ports."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arrays import arrange, as_option, layout
from ._batches import as_chains
from ._native import InputError


def sinr(
    H: ArrayLike,
    ports: ArrayLike,
    snr_db: float | None = None,
    *,
    noise_power: float | None = None,
    user: int = 0,
    axes: str | Sequence[str] | None = None,
    columns: str | Sequence[str] | None = None,
    threads: int | None = None,
) -> NDArray[np.float64]:
    """The linear SINR that given ports achieve with IRC weights, one for each sample.

    Over many subcarriers it is the effective SINR, 2**rate - 1. The other arguments are those of `select`.

    Args:
        ports: The port of each chain, from 0, as (sample, chain); or booleans as (sample, chain, port), which mark the
            ports that each chain sums. Without the sample axis, all samples have the same.

    Raises:
        InputError: A port is repeated or does not exist, the shapes do not fit, or a gain in use is not finite.
    """
    gains, batch, _, _ = arrange(H, axes, columns)
    try:
        given = np.asarray(ports)
    except ValueError as error:
        raise InputError("ports has rows of unequal lengths. For sums, give switches as (sample, chain, port).") from error
    given = given if given.ndim else given.reshape(1)
    switches = given.dtype == bool or given.ndim == len(batch) + 2
    each = given.shape[-2:] if switches else given.shape[-1:]
    fits = given.shape[: -len(each)] in ((), batch) and (not switches or each[1:] == gains.shape[1:2])
    if given.dtype.kind not in "biuf" or not fits:
        raise InputError(
            f"ports has dtype {given.dtype} and shape {given.shape}, and H has {len(gains)} samples of {gains.shape[1]} ports. "
            "Give ports as (sample, chain), or switches as (sample, chain, port)."
        )

    if given.shape != batch + each:
        given = np.broadcast_to(given, batch + each)
    rows = given.reshape(len(gains), *each)
    chains = as_chains(rows, switches, lambda sample: f"Sample {sample}: ports holds")
    options = {"snr_db": snr_db, "noise_power": noise_power, "user": user, "threads": threads, "columns": as_option(columns)}
    with _native.job() as job:
        job.plan("sinr", {**options, "chains": each[0], "switches": int(switches)}, layout(gains))
        result = np.empty(batch)
        job.run(chains, result)
    return result[()]
