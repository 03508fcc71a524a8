"""What a user's function is given, and the checks on what it returns. The library's side is src/Fama.Native/Request.cs."""

import ctypes
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._loading import library
from ._native import InputError


@dataclass(frozen=True, eq=False)
class MethodBatch:
    """Some trials for a method to choose ports in. Which trials come together varies, so treat each sample on its own.

    The arrays are the method's own copies, which it may change or keep.

    Attributes:
        H: What the receiver knows, as (sample, port, user). User 0 is the wanted one. A wideband channel adds
            a last axis with the subcarriers that selection looks at. Under sounding it is the reconstruction; without a
            prior, the ports that were not observed hold 0 and cannot be chosen.
        rf_chains: The number of chains to wire.
        noise_power: The linear noise at each port. Under sounding or a CSI error it includes the error of H.
        positions: Each port's place in wavelengths, as (port, 2). None where the scenario has no antenna.size.
        trials: Each sample's trial, from 0.
        seeds: A seed for each sample, for `np.random.default_rng`. Use no other randomness, or results will not repeat.
        observed: Under sounding, the ports that were measured; else None.
        measurements: Under sounding, their noisy gains as (sample, observed port, user); else None.
        min_spacing: The least distance between two chosen ports, in wavelengths: receiver.min_spacing, or 0.
    """

    __module__ = "fama"

    H: NDArray[np.complex128]
    rf_chains: int
    noise_power: float
    positions: NDArray[np.float64] | None
    trials: NDArray[np.int64]
    seeds: NDArray[np.int64]
    observed: NDArray[np.int64] | None
    measurements: NDArray[np.complex128] | None
    min_spacing: float


@dataclass(frozen=True, eq=False)
class ChannelBatch:
    """Some trials for a channel to draw. Which trials come together varies, so draw each sample from its own seed.

    Attributes:
        ports: The number of ports.
        users: The wanted transmitter, which is user 0, and the interferers.
        positions: Each port's place in wavelengths, as (port, 2). None where the scenario has no antenna.size.
        trials: Each sample's trial, from 0.
        seeds: A seed for each sample, for `np.random.default_rng`.
    """

    __module__ = "fama"

    ports: int
    users: int
    positions: NDArray[np.float64] | None
    trials: NDArray[np.int64]
    seeds: NDArray[np.int64]


class Need:
    NOTE, WARNING, PORTS, GAINS, STEP, ARRAY = range(1, 7)


class Request(ctypes.Structure):
    _fields_ = [
        *((name, ctypes.c_double) for name in ("progress", "noise_power", "min_spacing")),
        *((name, ctypes.c_int64) for name in ("need", "function", "samples", "ports", "users", "subcarriers")),
        *((name, ctypes.c_int64) for name in ("rf_chains", "observed", "measured_subcarriers", "has_positions")),
    ]


def serve(job: _native.Job, request: Request, name: str, function: Callable[[Any], ArrayLike]) -> None:
    """Calls a function on the batch that the library asks about, and hands back its checked answer."""
    trials, seeds = np.empty(request.samples, np.int64), np.empty(request.samples, np.int64)
    places, observed = np.empty((request.ports, 2)), np.empty(request.observed, np.int64)
    _native.check(library().fama_describe(job.handle, *map(_address, (trials, seeds, places, observed))))
    positions = places if request.has_positions else None
    if request.need == Need.GAINS:
        gains = function(ChannelBatch(request.ports, request.users, positions, trials.copy(), seeds))
        answer(job, _checked_gains(gains, request, f"The channel '{name}'", trials))
        return

    ports_and_subcarriers = request.ports * request.subcarriers + request.observed * request.measured_subcarriers
    known = np.empty(request.samples * request.users * ports_and_subcarriers, np.complex128)
    _native.check(library().fama_copy_gains(job.handle, _address(known), known.size))
    chosen = function(_method_batch(known, request, positions, trials.copy(), seeds, observed))
    answer(job, _checked_chains(chosen, request, f"The method '{name}'", trials))


def answer(job: _native.Job, array: NDArray[Any]) -> None:
    _native.check(library().fama_answer(job.handle, _address(array), ctypes.c_int64(array.nbytes), int(array.dtype == bool)))


def as_chains(array: NDArray[Any], switches: bool, name_of: Callable[[int], str]) -> NDArray[Any]:
    """Ports as whole numbers, or switches as booleans, in C order. `name_of` names a sample, the first axis, in a message."""
    if switches and array.dtype != bool:
        _refuse_any((array != 0) & (array != 1), array, name_of, "A switch is True or False, 1 or 0.")
    elif not switches and array.dtype.kind not in "iu":
        with np.errstate(invalid="ignore"):
            bad = ~(abs(array) < 2**31) | (array != np.floor(array.real.astype(float))) | (array.dtype.kind != "f")
        _refuse_any(bad, array, name_of, "A port is a whole number, counted from 0.")
    return np.ascontiguousarray(array.real, bool if switches else np.int64)


def _refuse_any(bad: NDArray[np.bool_], array: NDArray[Any], name_of: Callable[[int], str], rule: str) -> None:
    if bad.any():
        first = np.unravel_index(bad.argmax(), bad.shape)
        raise InputError(f"{name_of(int(first[0]))} {str(array[first]).replace('nan', 'NaN')}. {rule}")


def _address(array: NDArray[Any]) -> ctypes.c_void_p:
    return ctypes.c_void_p(array.ctypes.data)


def _method_batch(
    gains: NDArray[np.complex128],
    request: Request,
    positions: NDArray[np.float64] | None,
    trials: NDArray[np.int64],
    seeds: NDArray[np.int64],
    observed: NDArray[np.int64],
) -> MethodBatch:
    def shaped(part: NDArray[np.complex128], ports: int, subcarriers: int) -> NDArray[np.complex128]:
        turned = part.reshape(request.samples, subcarriers, request.users, ports).transpose(0, 3, 2, 1)
        return turned[..., 0] if subcarriers == 1 else turned

    known = request.samples * request.ports * request.users * request.subcarriers
    H = shaped(gains[:known], request.ports, request.subcarriers)
    measurements = shaped(gains[known:], request.observed, request.measured_subcarriers) if request.observed else None
    sounded = observed if request.observed else None
    chains, noise = request.rf_chains, request.noise_power
    return MethodBatch(H, chains, noise, positions, trials, seeds, sounded, measurements, request.min_spacing)


def _checked_chains(returned: object, request: Request, who: str, trials: NDArray[np.int64]) -> NDArray[Any]:
    ports, switches = (request.samples, request.rf_chains), (request.samples, request.rf_chains, request.ports)
    wanted = f"the ports as (sample, chain), here {ports}, or switches as (sample, chain, port), here {switches}"
    array = _numbers(returned, (ports, switches), who, trials, wanted)
    return as_chains(array, array.ndim == 3, lambda sample: f"{who} chose badly in trial {trials[sample]}: it returned")


def _checked_gains(returned: object, request: Request, who: str, trials: NDArray[np.int64]) -> NDArray[np.complex128]:
    shape = (request.samples, request.ports, request.users)
    array = _numbers(returned, (shape,), who, trials, f"gains as (sample, port, user), here {shape}")
    if array.dtype.kind != "c":
        raise InputError(
            f"{who} returned real numbers, which may be decibels or powers. Return complex gains; add 0j to real ones."
        )
    return np.require(array, np.complex128, ["C", "ALIGNED"])


def _numbers(
    returned: object, shapes: tuple[tuple[int, ...], ...], who: str, trials: NDArray[np.int64], wanted: str
) -> NDArray[Any]:
    try:
        array = np.asarray(returned)
        what = f"shape {array.shape}" if array.dtype.kind in "biufc" else "None" if returned is None else "no array of numbers"
        if isinstance(returned, np.ma.MaskedArray) and np.any(returned.mask):
            what = "masked entries"
        elif array.dtype.kind in "biufc" and array.shape in shapes:
            return array
    except ValueError:
        what = "rows of unequal lengths"
    raise InputError(f"{who} returned {what} for the batch of trial {trials[0]} to trial {trials[-1]}. Return {wanted}.")
