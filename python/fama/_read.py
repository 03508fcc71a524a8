"""Channel files."""

import os
import tempfile
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from . import _command


def read(
    path: str | os.PathLike[str],
    var: str | None = None,
    axes: str | Sequence[str] | None = None,
    *,
    user: int | None = None,
    columns: str | Sequence[str] | None = None,
    decimal: str | None = None,
    phase: str | None = None,
    header: bool | None = None,
) -> NDArray[np.complex128]:
    """Read any channel file that the fama command does: .mat, .npy, .npz, HDF5 or text. `fama inspect` lists what one holds.

    Args:
        path: The file.
        var: The array, where the file has several: "H", "c{2}.gain", "sample_*" for many, or "H_re,H_im" for two parts.
        axes: Its axes, in the order of its size or shape, from sample, port, user, subcarrier and reim.
        user: The wanted user, counted from 0, who is moved to the front.
        columns: What a table's columns or a real array's values are, such as "port,user,db,deg" or "db". A real array needs it.
        decimal: For text: "point" or "comma", where the numbers leave the decimal mark open.
        phase: For text: "deg" or "rad", where the heading of a phase gives no unit.
        header: For text: whether a first row of numbers heads the columns.

    Returns:
        The gains as the file has them, unscaled, as (sample, port, user). Several subcarriers add a last axis.

    Raises:
        InputError: The file is missing or damaged, or leaves open how to read it.
    """
    with tempfile.TemporaryDirectory(prefix="fama-") as scratch:
        copy = Path(scratch, "copy.npy")
        names, stated = (words if words is None or isinstance(words, str) else ",".join(words) for words in (axes, columns))
        headed = ("yes" if header else "no") if isinstance(header, bool) else header
        wanted = None if user is None else str(user + 1)
        convert(path, copy, var=var, axes=names, user=wanted, columns=stated, decimal=decimal, phase=phase, header=headed)
        gains: NDArray[np.complex128] = np.load(copy)
    return gains


def convert(path: str | os.PathLike[str], copy: Path, **options: str | None) -> None:
    """Writes a file's gains as an .npy or .npz file."""
    name = os.fspath(path)
    _command.call(["convert", os.path.join(os.curdir, name) if name.startswith("-") else name], {"out": copy, **options})
