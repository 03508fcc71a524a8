"""Which ports to measure, and all ports from those measurements."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _declared, _native
from ._arrays import as_numbers
from ._native import InputError

# Measurements whose power is this far from the expected one are likely to be in another unit.
_FAR = 1000


@dataclass(frozen=True, eq=False)
class Reconstruction:
    """The estimated gains at all ports.

    Attributes:
        H: Of the measurements' shape, with all ports in place of the observed ones.
        error_variance: The variance of one link's error at each port, if the prior is true. Fama's receiver selects with
            the noise power raised by the number of users times its mean.
    """

    __module__ = "fama"

    H: NDArray[np.complex128]
    error_variance: NDArray[np.float64]


def ports_to_observe(
    count: int,
    *,
    preset: _declared.Preset | None = None,
    ports: int | tuple[int, int] | str | None = None,
    size: float | tuple[float, float] | str | None = None,
    error_variance: float,
    pattern: _declared.Pattern = "variance",
    prior: Literal["isotropic", "rich-scattering"] = "isotropic",
    link_power: float = 1,
) -> NDArray[np.int64]:
    """The ports that a scenario with these settings observes, ascending and counting from 0.

    Args:
        count: How many.
        pattern: "variance" takes each time the port that the measurements so far say least about. "even" takes even
            steps along a line.

    The other arguments are those of `reconstruct`.

    Raises:
        InputError: An argument is missing or out of range.
    """
    options = dict(preset=preset, ports=ports, size=size, error_variance=error_variance, prior=prior, link_power=link_power)
    with _native.job() as job:
        observed = np.empty(job.plan("observe", {**options, "count": count, "pattern": pattern}, ())[0], np.int64)
        job.run(observed)
    return observed


def reconstruct(
    measurements: ArrayLike,
    observed: ArrayLike,
    *,
    preset: _declared.Preset | None = None,
    ports: int | tuple[int, int] | str | None = None,
    size: float | tuple[float, float] | str | None = None,
    error_variance: float,
    prior: Literal["isotropic", "rich-scattering"] = "isotropic",
    link_power: float = 1,
    axis: int | None = None,
    threads: int | None = None,
) -> Reconstruction:
    """Estimate every port of each link as R[:, O] @ inv(R[O, O] + error_variance / link_power * I) @ y.

    Args:
        measurements: The noisy gains y at the observed ports, of shape (observed port), (observed port, user),
            (sample, observed port, user) or (sample, observed port, user, subcarrier).
        observed: Those ports O, counting from 0, in the order of the measurements.
        preset: One of the paper's settings, which fills in the ports and the size.
        ports: All the ports: a line, 100, or a grid, (150, 3). Port (k1, k2) is number k1 * N2 + k2.
        size: The antenna's extent in wavelengths: 2, or (3, 1.6).
        error_variance: That of one measurement. It is the noise power over the number of pilot symbols.
        prior: The correlation R between the ports: "isotropic" or "rich-scattering".
        link_power: A link's mean power, in the unit of the squared gains. For links that differ in it, call once for each.
        axis: The axis of the observed ports, for measurements of another shape.
        threads: All cores by default.

    Raises:
        InputError: An argument is missing or out of range, the shapes do not fit, or a measurement is not finite.
    """
    options = dict(preset=preset, ports=ports, size=size, error_variance=error_variance, prior=prior, link_power=link_power)
    listed, y = as_numbers(observed, "observed", 0), as_numbers(measurements, "measurements", 0)
    whole = listed.dtype.kind != "c" and np.all((listed == np.round(listed)) & (abs(listed) < 2**31))
    if not whole or listed.size not in listed.shape:
        raise InputError("observed must be one list of whole port numbers, which all samples share.")
    if y.dtype.kind != "c":
        raise InputError("measurements is real, and may hold decibels or powers. Give complex gains; add 0j to real ones.")
    if axis is None:
        axis = 0 if y.ndim < 3 else 1
    if not -y.ndim <= axis < y.ndim or y.shape[axis] != listed.size:
        raise InputError(
            f"measurements has shape {y.shape}, and axis {axis} should run over the {listed.size} observed ports. "
            "Give it as (sample, observed port, user), or name the axis."
        )

    before, after = y.shape[: axis % y.ndim], y.shape[axis % y.ndim + 1 :]
    y = np.require(y, np.complex128, ["C", "ALIGNED"])
    with _native.job() as job:
        count = job.plan("reconstruct", {**options, "threads": threads}, (math.prod(before), listed.size, math.prod(after)))[0]
        result = Reconstruction(np.empty((*before, count, *after), np.complex128), np.empty(count))
        job.run(np.ascontiguousarray(listed, np.int64), y, result.H, result.error_variance)

    # The estimate would weigh the measurements against a noise in another unit. One or two of them may just be in a deep fade.
    far = _FAR ** max(1, 3 / max(1, y.size))
    expected = float(link_power) + float(error_variance)
    if error_variance and y.any() and not 1 / far < (power := np.vdot(y, y).real / y.size) / expected < far:
        raise InputError(
            f"The measurements have a mean power of {power:.3g}, and link_power and error_variance add up to {expected:.3g}. "
            "Give both in the unit of the squared measurements."
        )
    return result
