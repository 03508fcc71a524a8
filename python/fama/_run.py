"""Whole scenarios. The library works on its own threads, and this thread serves it: it calls the user's functions."""

import ctypes
import json
import os
import sys
import tempfile
import warnings
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _batches, _native, _scenario, _versions
from ._arrays import arrange, as_numbers
from ._batches import ChannelBatch, MethodBatch, Need, Request
from ._loading import library
from ._native import InputError
from ._progress import ProgressBar
from ._results import Results

Method = Callable[[MethodBatch], ArrayLike]
Channel = Callable[[ChannelBatch], ArrayLike]


def run(
    scenario: str | os.PathLike[str] | Mapping[str, Any],
    *,
    overrides: Mapping[str, Any] | None = None,
    methods: Mapping[str, Method] | None = None,
    channels: Mapping[str, Channel | ArrayLike] | None = None,
    out: str | os.PathLike[str] | None = None,
    shard: str | tuple[int, int] | None = None,
    fresh: bool = False,
    accept_changes: bool = False,
    threads: int | None = None,
    progress: bool | Callable[[float], object] = True,
) -> Results:
    """Simulate a scenario, as the command `fama run` does. Ctrl-C stops it.

    Your functions are called one at a time, on this thread. What they raise comes out of this call.

    Args:
        scenario: A TOML file, or a dict of its keys, dotted ("link.users") or nested. A list, range or array sweeps a key.
        overrides: Keys that replace the scenario's, in the same form.
        methods: Further values of receiver.method. Each takes a `MethodBatch`, and returns the ports as (sample, chain),
            or switches as (sample, chain, port) that mark the ports which each chain sums.
        channels: Further values of channel.model. Each is an array (sample, port, user[, subcarrier]), which is used as
            a file's would be, with channel.axes and channel.columns, or a function that takes a `ChannelBatch` and
            returns gains as (sample, port, user).
        out: A folder that keeps the work, so that the same call goes on where it stopped. The points of a function are
            redone if its answers, its source or its attribute `fingerprint` have changed since.
        shard: Run only part I of N, as "I/N" or (I, N), with I from 1. `fama merge` joins the parts' folders.
        fresh: Discard the work that `out` holds.
        accept_changes: Keep the points of a function that has changed. The folder's notes then say so.
        threads: All cores by default. The results do not depend on them.
        progress: Whether to show a bar and notes; or a function to tell the share that is done, from 0 to 1.

    Raises:
        InputError: The scenario is refused, a function returned something wrong, or `out` holds another run.
    """
    functions, arrays = _sort_out(methods or {}, channels or {})
    if shard is not None and out is None:
        raise InputError("A shard's work is lost without a folder. Give each shard its own out=.")
    with tempfile.TemporaryDirectory(prefix="fama-") as scratch:
        folder = os.path.join(scratch, "run") if out is None else os.fspath(out)
        call = {
            **_scenario.describe(scenario, overrides),
            "functions": [[kind, name, *(("", "") if out is None else _versions.of(each))] for kind, name, each in functions],
            "arrays": list(arrays),
            "folder": folder,
            "temporary": out is None,
            "shard": "/".join(map(str, shard)) if isinstance(shard, (tuple, list)) else str(shard or "1/1"),
            "fresh": bool(fresh),
            "accept_changes": bool(accept_changes),
        }
        lent: list[NDArray[np.complex128]] = []  # The library reads these until the job is closed.
        with ProgressBar(progress) as bar, _native.job() as job:
            job.plan("run", {"threads": threads, "call": json.dumps(call).replace("\x7f", "\\u007f")}, ())
            job.start()
            _serve(job, functions, arrays, lent, bar)
        return Results.read(folder)


def _sort_out(
    methods: Mapping[str, Method], channels: Mapping[str, Channel | ArrayLike]
) -> tuple[list[tuple[str, str, Callable[[Any], ArrayLike]]], dict[str, NDArray[Any]]]:
    """The functions, each with its kind and name, and the arrays by name."""
    for argument, given in (("methods", methods), ("channels", channels)):
        if not isinstance(given, Mapping) or not all(isinstance(name, str) for name in given):
            raise InputError(f'{argument} takes a dict that gives each one a name, such as {{"mine": function}}.')
    functions: list[tuple[str, str, Callable[[Any], ArrayLike]]] = []
    arrays = {}
    for name, method in methods.items():
        if not callable(method):
            raise InputError(f"The method '{name}' is a {type(method).__name__}. Give a function that takes a batch.")
        functions.append(("method", name, method))
    for name, source in channels.items():
        if callable(source):
            functions.append(("channel", name, source))
            continue
        try:
            arrays[name] = as_numbers(source)
        except InputError as error:
            raise InputError(f"The channel '{name}' must be a function, or numbers as (sample, port, user). {error}") from None
    return functions, arrays


def _serve(
    job: _native.Job,
    functions: list[tuple[str, str, Callable[[Any], ArrayLike]]],
    arrays: Mapping[str, NDArray[Any]],
    lent: list[NDArray[np.complex128]],
    bar: ProgressBar,
) -> None:
    """Does what the library asks for, until the run has ended."""
    request, next_request = Request(), library().fama_next
    while _native.check(next_request(job.handle, _native.WAIT_MILLISECONDS, ctypes.byref(request))) == _native.RUNNING:
        if request.need == Need.STEP:
            bar.report_step(_native.message(), request.progress)
            continue
        bar.report(request.progress)
        if request.need in (Need.PORTS, Need.GAINS):
            _, name, function = functions[request.function]
            _batches.serve(job, request, name, function)
        elif request.need == Need.ARRAY:
            name, axes, columns = _native.message().rsplit("\n", 2)
            lent.append(np.require(arrange(arrays[name], axes or None, columns, name)[0], np.complex128, ["C", "ALIGNED"]))
            _batches.answer(job, np.array([lent[-1].ctypes.data, *lent[-1].shape], np.int64))
        elif request.need == Need.WARNING:
            bar.clear()
            warnings.warn(_native.message(), stacklevel=3)
        elif request.need == Need.NOTE and bar.shown:
            bar.clear()
            print(_native.message(), file=sys.stderr)
    bar.report(1)
