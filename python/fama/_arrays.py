"""A user's array of channels, laid out as the library takes it."""

import functools
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._native import InputError

_AXES = ("sample", "port", "user", "subcarrier")
_READ_IN_PLACE = (np.dtype(np.complex128), np.dtype(np.complex64))
_DEFAULT_AXES = {1: _AXES[1:2], 2: _AXES[1:3], 3: _AXES[:3], 4: _AXES}

Words = str | Sequence[str] | None
Shape = tuple[int, ...]


class _Form(NamedTuple):
    """All of an array but its values."""

    shape: tuple[int, ...]
    strides: tuple[int, ...]
    dtype: np.dtype[Any]


def arrange(H: ArrayLike, axes: Words, columns: Words, channel: str | None = None) -> tuple[NDArray[Any], Shape, Shape, int]:
    """H's complex gains as (sample, port, user, subcarrier), the shapes of its samples and its band in a result,
    and N2 where two axes of ports make an N1 × N2 grid, or else 1. The gains are a view of H where they can be.

    For an array that is a scenario's `channel`, messages speak of that and of the scenario's keys.
    """
    array, stated = as_numbers(H), _split(columns)
    name, axes_are = ("H", "axes=") if channel is None else (f"the channel '{channel}'", "channel.axes = ")
    named = axes if axes is None or isinstance(axes, str) else ",".join(_split(axes))
    form = _Form(array.shape, array.strides, array.dtype)
    order, shape, batch, band, across, in_parts = _axes(form, named, len(stated), name, axes_are)
    gains = _gains(array.transpose(order), name, stated, in_parts, in_scenario=channel is not None)
    return gains.reshape(shape), batch, band, across


def layout(gains: NDArray[Any]) -> Shape:
    """What the library needs to read arranged gains where they lie."""
    return (*gains.shape, *gains.strides, gains.itemsize, _native.address(gains))


def as_numbers(given: ArrayLike, name: str = "H", least_axes: int = 1) -> NDArray[Any]:
    if isinstance(given, np.ma.MaskedArray) and np.any(given.mask):
        raise InputError(f"{name} has masked entries. Fill them, or leave their samples out.")
    try:
        array = np.asarray(given)
    except ValueError as error:
        raise InputError(f"{name} must be an array of numbers: {error}") from error
    if array.dtype.kind not in "iufc" or array.ndim < least_axes:
        raise InputError(f"{name} must be an array of numbers, and it has dtype {array.dtype} and shape {array.shape}.")
    return array if array.ndim else array.reshape(1)


def as_option(words: Words) -> str | None:
    return None if words is None else ",".join(_split(words)) or None


def _split(words: Words) -> list[str]:
    listed = words.replace(",", " ").split() if isinstance(words, str) else words or ()
    return [str(word).strip().lower() for word in listed]


@functools.lru_cache(64)
def _axes(array: _Form, axes: str | None, words: int, name: str, axes_are: str) -> tuple[Shape, Shape, Shape, Shape, int, bool]:
    """The order of the axes, the shapes that `arrange` gives, and whether there are parts. It is kept for calls in loops."""
    names = _name_axes(array, name, axes, in_parts=array.dtype.kind != "c" and words == 2)
    if axes is None:
        _refuse_transposed(array, name, names, axes_are)

    places = [[place for place, each in enumerate(names) if each == axis] for axis in (*_AXES, "reim")]
    sizes = [tuple(array.shape[place] for place in group) for group in places[:4]]
    order, merged = tuple(place for group in places for place in group), tuple(math.prod(group) for group in sizes)
    sides = [length for length in sizes[1] if length > 1]
    return order, merged, sizes[0], merged[3:] if sizes[3] else (), sides[1] if len(sides) == 2 else 1, "reim" in names


def _name_axes(array: _Form, name: str, axes: Words, in_parts: bool) -> list[str]:
    """Two words for the values, as in "db,deg", speak of a last axis of length 2, unless another is named reim."""
    ndim = len(array.shape)
    ends_in_parts = in_parts and ndim > 1 and array.shape[-1] == 2
    names = list(_DEFAULT_AXES.get(ndim - ends_in_parts, ())) if axes is None else _split(axes)
    if ends_in_parts and len(names) < ndim and "reim" not in names:
        names.append("reim")
    if len(names) != ndim or "port" not in names or not set(names) <= {*_AXES, "reim"}:
        raise InputError(
            f"{name} has shape {array.shape}, so axes needs {ndim} names from {', '.join(_AXES)} and reim, "
            f"port among them. It is {axes!r}."
        )
    parts = [length for axis, length in zip(names, array.shape) if axis == "reim"]
    if parts and (parts != [2] or array.dtype.kind == "c"):
        raise InputError(f"{name} is {array.dtype} of shape {array.shape}. reim names one axis of length 2 in a real array.")
    return names


def _refuse_transposed(array: _Form, name: str, names: list[str], axes_are: str) -> None:
    """An array from MATLAB, or a transposed one, is not in C order. More users than ports then show that it lies another way."""
    lengths = dict(zip(names, array.shape))
    steps = [abs(step) for step, length in zip(array.strides, array.shape) if length > 1 and step != 0]
    if lengths.get("user", 1) > lengths["port"] and steps != sorted(steps, reverse=True):
        likely = "port,user,sample" if "sample" in names else "user,port"
        raise InputError(
            f"{name} has shape {array.shape}, which as ({', '.join(names)}) is {lengths['port']} ports "
            f"and {lengths['user']} users, and it is not in C order. Name its axes in the order of that shape, "
            f'as in {axes_are}"{likely}" or {axes_are}"{",".join(names)}".'
        )


def _gains(values: NDArray[Any], name: str, stated: list[str], in_parts: bool, in_scenario: bool) -> NDArray[Any]:
    """The gains that the values stand for. Those in parts have them on the last axis."""
    form = "Pair" if in_parts else "Complex" if values.dtype.kind == "c" else "Real"
    if form == "Complex" and not stated:
        return values if values.dtype in _READ_IN_PLACE else values.astype(np.complex128)
    with _native.job() as job:
        options = {"form": form, "columns": as_option(stated), "name": name, "in_scenario": int(in_scenario)}
        job.plan("gains", options, (values.size // (1 + in_parts),))
        if in_parts:
            gains = np.array(values, np.float64, order="C").view(np.complex128)
        else:
            gains = np.array(values, np.complex128, order="C")
        job.run(gains)
    return gains
