"""Port selection."""

import math
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arrays import arrange
from ._native import InputError


@dataclass(frozen=True, eq=False)
class Selection:
    """The ports chosen for each sample, their IRC weights and what they achieve.

    Each array starts with H's sample axes, if it has any.

    Attributes:
        weights: w = h†Φ⁻¹, of shape (sample, chain), with a last axis of subcarriers if H has one.
            The symbol is estimated as sum(w * r) / sum(w * h), with no further conjugate.
        sinr: Linear. Over many subcarriers it is the effective SINR, 2**rate - 1.
        rate: The mean over subcarriers of log2(1 + SINR), in bit/s/Hz.
        noise_power: The noise power at each port, as given or as it follows from snr_db.
    """

    __module__ = "fama"

    weights: NDArray[np.complex128]
    sinr: NDArray[np.float64]
    rate: NDArray[np.float64]
    noise_power: float
    _summed: NDArray[np.int64] = field(repr=False)  # (sample, chain, ports of the chain), padded with -1
    _port_count: int = field(repr=False)

    @property
    def ports(self) -> NDArray[np.int64]:
        """The port of each chain, ascending and counting from 0, of shape (sample, chain). For sums, see `switches`."""
        if self._summed.shape[-1] > 1:
            raise AttributeError("A chain of cuma or greedy-sum sums many ports. Use switches, which marks them for each chain.")
        return self._summed[..., 0]

    @property
    def switches(self) -> NDArray[np.bool_]:
        """Whether a chain is wired to a port, of shape (sample, chain, port). `switches @ H` is what the chains receive."""
        # The padding marks a spare last column.
        wired = np.zeros((*self._summed.shape[:-1], self._port_count + 1), np.bool_)
        np.put_along_axis(wired, self._summed, True, axis=-1)
        return wired[..., :-1]

    @property
    def sinr_db(self) -> NDArray[np.float64]:
        """`sinr` in dB."""
        with np.errstate(divide="ignore"):
            return cast(NDArray[np.float64], 10 * np.log10(self.sinr))

    def __repr__(self) -> str:
        chosen = f"ports={self.ports}, " if self._summed.shape[-1] == 1 else ""
        return f"Selection({chosen}sinr_db={np.round(self.sinr_db, 2)})"


def select(
    H: ArrayLike,
    rf_chains: int,
    method: str = "ips",
    snr_db: float | None = None,
    *,
    noise_power: float | None = None,
    user: int = 0,
    axes: str | Sequence[str] | None = None,
    columns: str | Sequence[str] | None = None,
    skip_subcarriers: str | Iterable[int] | None = None,
    objective: str | None = None,
    effort: float | None = None,
    max_sets: float | None = None,
    rho: float | None = None,
    max_ports: int | None = None,
    min_spacing: float | None = None,
    size: float | tuple[float, float] | str | None = None,
    ports: int | tuple[int, int] | str | None = None,
    seed: int = 1,
    threads: int | None = None,
    **further: float | str | None,
) -> Selection:
    """Choose ports and IRC weights for one channel or a batch. Ctrl-C stops a long search.

    Args:
        H: Gains of shape (port, user), (sample, port, user) or (sample, port, user, subcarrier).
        rf_chains: The number of RF chains.
        method: A method of the fama command, such as "ips", "dps", "eps" or "multistart".
        snr_db: Sets the noise against the mean power of H's entries in use. The default is 35.
        noise_power: The linear noise power at each port, in place of snr_db.
        user: The wanted transmitter. The others interfere.
        axes: Names H's axes in another order, such as "port,user,subcarrier". A name given twice merges its axes,
            the later one running fastest; sample axes are kept apart in the result. An array that is not in C order
            needs it if it would have more users than ports.
        columns: What a real H holds, which must be stated: "gain", "amplitude", "power", "db" or "loss_db"; or two
            words such as "re,im" or "db,deg" for a last axis of length 2.
        skip_subcarriers: Subcarriers to leave out, as [0, 64] or as the command takes them, "0:5,64". Those that
            are zero or NaN in every sample are left out too, with a warning. Their weights are 0.
        objective: What one set of ports maximises over the subcarriers: "rate", the default, or "sinr".
        effort: For "multistart" and "greedy-sum": how hard it tries, as a multiple of its default.
        max_sets: For "eps": raises the limit on the port sets of one search.
        rho: For "cuma": the share of the largest gain at which a port joins a sum.
        max_ports: For "cuma" and "greedy-sum": the most ports in one sum.
        min_spacing: The least distance between two chosen ports, in wavelengths.
        size: For min_spacing: the antenna's extent in wavelengths, 2 for a line or (3, 1.6) for a grid.
        ports: For min_spacing on a grid: its ports, such as (150, 3).
        seed: For the random choices of "cuma", "multistart" and "greedy-sum".
        threads: All cores by default. The result does not depend on them.
        further: Any other option of the method, named as its scenario key ends.

    Raises:
        InputError: An argument is unknown or out of range, or a gain is not finite.
    """
    options = {name: value for name, value in locals().items() if name not in ("H", "axes", "columns", "further")} | further
    if snr_db is not None and noise_power is not None:
        raise InputError("snr_db and noise_power exclude each other. Keep one of them.")
    if skip_subcarriers is not None and not isinstance(skip_subcarriers, str):
        several = isinstance(skip_subcarriers, Iterable)
        options["skip_subcarriers"] = ",".join(map(str, skip_subcarriers)) if several else str(skip_subcarriers)
    gains, batch, band = arrange(H, axes, columns)
    with _native.job() as job:
        chains, ports_each = job.plan_select(options, gains.shape)
        summed = np.empty((*batch, chains, ports_each), np.int64)
        weights = np.empty((*batch, chains, *band), np.complex128)
        sinr, rate, noise = np.empty(batch), np.empty(batch), np.full(1, math.nan)
        job.run(gains, summed, weights, sinr, rate, noise)
        for warning in job.warnings():
            warnings.warn(warning, stacklevel=2)
    return Selection(weights, sinr[()], rate[()], float(noise[0]), summed, gains.shape[1])
