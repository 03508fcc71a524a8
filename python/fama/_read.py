"""Channel files."""

import os
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from . import _declared, _native


def read(
    path: str | os.PathLike[str],
    var: str | None = None,
    axes: str | Sequence[str] | None = None,
    *,
    user: int | None = None,
    columns: str | Sequence[str] | None = None,
    # The rest, with their help and `keys`, are made from the declarations: see _declared.py.
    decimal: _declared.Decimal | None = None,
    phase: _declared.Phase | None = None,
    header: _declared.Header | bool | None = None,
) -> NDArray[np.complex128]:
    """Read any channel file that the fama command does: .mat, .npy, .npz, HDF5 or text. `fama inspect` lists what one holds.

    Args:
        path: The file.
        var: The array, where the file has several: "H", "c{2}.gain", "sample_*" for many, or "H_re,H_im" for two parts.
        axes: Its axes, in the order of its size or shape, from sample, port, user, subcarrier and reim.
        user: The wanted user, counted from 0, who is moved to the front.
        columns: What a table's columns or a real array's values are, such as "port,user,db,deg" or "db". A real array needs it.

    Other Parameters:
        decimal: A table's decimal mark, where its numbers leave that open.
        phase: The unit of a table's phases.
        header: Whether a first row of numbers heads a table.

    Returns:
        The gains as the file has them, unscaled, as (sample, port, user). Several subcarriers add a last axis.

    Raises:
        InputError: The file is missing or damaged, or leaves open how to read it.
    """
    keys: dict[str, object] = dict(
        columns=columns, decimal=decimal, phase=phase, header=header,
    )
    given: dict[str, object] = {**keys, "var": var, "axes": axes, "user": user}
    options = {name: ",".join(map(str, value)) if isinstance(value, (list, tuple)) else value for name, value in given.items()}
    options["path"] = os.fsencode(path).hex()
    options["var"] = None if var is None else str(options["var"]).encode().hex()
    lengths = np.empty(4, np.int64)
    with _native.job() as job:
        job.plan("read", options, ())
        job.run(lengths)
        gains = np.empty(lengths if lengths[3] > 1 else lengths[:3], np.complex128)
        job.run(gains)
    return gains
