"""Port selection."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _declared, _native
from ._arrays import arrange, as_option, layout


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
    method: _declared.Method = "ips",
    snr_db: float | None = None,
    *,
    noise_power: float | None = None,
    user: int = 0,
    axes: str | Sequence[str] | None = None,
    columns: str | Sequence[str] | None = None,
    skip_subcarriers: str | Iterable[int] | None = None,
    threads: int | None = None,
    # The rest, with their help and `keys`, are made from the declarations: see _declared.py.
    objective: _declared.Objective | None = None,
    max_sets: float | None = None,
    rho: float | None = None,
    max_ports: int | None = None,
    effort: float | None = None,
    chain_ports: _declared.ChainPorts | None = None,
    min_spacing: float | None = None,
    combiner: _declared.Combiner | None = None,
    size: float | tuple[float, float] | str | None = None,
    ports: int | tuple[int, int] | str | None = None,
    seed: int | None = None,
) -> Selection:
    """Choose ports and IRC weights for one channel or a batch. Ctrl-C stops a long search.

    min_spacing and the method "fixed" go by where the ports are: size=2 for a line, or ports=(150, 3) and size=(3, 1.6).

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
        threads: All cores by default. The result does not depend on them.

    Other Parameters:
        objective: What one set of ports maximises over the subcarriers. The default is rate.
        max_sets: The most sets of ports in one search. It is for "eps". The default is 1e11.
        rho: ρ, the share of the largest gain at which a port joins a sum. It is for "cuma" and "greedy-sum". The default is 0.2.
        max_ports: Nmax, the most ports in one sum. It is for "cuma" and "greedy-sum". The default is 80.
        effort: How hard a search tries, as a multiple of the usual. It is for "multistart" and "greedy-sum". The default is 1.
        chain_ports: Whether the sums may share a port, or must be kept apart. It is for "greedy-sum". The default is shared.
        min_spacing: The least distance between two chosen ports. Without it any ports may be chosen. Unit: wavelengths.
        combiner: How the chains are weighted and added up. The default is irc.
        size: The antenna's extent: one number for a line, or a grid. Unit: wavelengths.
        ports: The ports: a line such as 100, or a grid.
        seed: Every random number follows from it. The default is 1.

    Raises:
        InputError: An argument is out of range, or a gain is not finite.
    """
    keys: dict[str, object] = dict(
        method=method, rf_chains=rf_chains, objective=objective, max_sets=max_sets, rho=rho, max_ports=max_ports, effort=effort,
        chain_ports=chain_ports, min_spacing=min_spacing, combiner=combiner, size=size, ports=ports, snr_db=snr_db, seed=seed,
    )
    skipped = skip_subcarriers
    if skipped is not None and isinstance(skipped, Iterable) and not isinstance(skipped, str):
        skipped = ",".join(map(str, skipped))
    options = keys | {"noise_power": noise_power, "user": user, "skip_subcarriers": None if skipped == "" else skipped}
    gains, batch, band, across = arrange(H, axes, columns)
    options |= {"columns": as_option(columns), "ports_across": across, "threads": threads}
    with _native.job() as job:
        chains, ports_each, _, _ = job.plan("select", options, layout(gains))
        summed = np.empty((*batch, chains, ports_each), np.int64)
        weights = np.empty((*batch, chains, *band), np.complex128)
        sinr, rate, noise = np.empty(batch), np.empty(batch), np.array([math.nan])
        job.run(summed, weights, sinr, rate, noise)
    return Selection(weights, sinr[()], rate[()], float(noise[0]), summed, gains.shape[1])
