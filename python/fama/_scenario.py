"""A scenario as the library takes it: a path, or keys with their values as text."""

import os
from collections.abc import Iterable, Iterator, Mapping
from numbers import Real
from typing import Any

import numpy as np

from ._declared import GRIDS
from ._native import InputError

# A key, and each of its values with whether it is a number.
_Entry = tuple[str, list[tuple[str, bool]]]


def describe(scenario: str | os.PathLike[str] | Mapping[str, Any], overrides: Mapping[str, Any] | None) -> dict[str, object]:
    if not isinstance(overrides or {}, Mapping):
        raise InputError('overrides takes a dict, such as {"link.snr_db": 20}.')
    if not isinstance(scenario, (str, os.PathLike, Mapping)):
        raise InputError(f"The scenario is a {type(scenario).__name__}. Give the path of a TOML file, or a dict of keys.")
    return {
        "path": None if isinstance(scenario, Mapping) else os.fspath(scenario),
        "keys": list(_entries(scenario)) if isinstance(scenario, Mapping) else [],
        "overrides": list(_entries(overrides or {})),
    }


def _entries(keys: Mapping[str, Any], section: str = "") -> Iterator[_Entry]:
    for name, value in keys.items():
        key = f"{section}{name}"
        if isinstance(value, Mapping):
            yield from _entries(value, f"{key}.")
        elif value is not None:
            value = value.tolist() if isinstance(value, np.ndarray) else value
            single = isinstance(value, str) or not isinstance(value, Iterable) or _is_grid(key, value)
            values = [value] if single else sorted(value, key=str) if isinstance(value, (set, frozenset)) else value
            yield key, [_item(key, each) for each in values]


def _is_grid(key: str, value: object) -> bool:
    """A tuple is one grid, as in fama.draw, and a list is a sweep."""
    return key.lower() in GRIDS and isinstance(value, tuple) and len(value) == 2 and all(isinstance(n, Real) for n in value)


def _item(key: str, value: Any) -> tuple[str, bool]:
    if _is_grid(key, value):
        return "x".join(map(str, value)), False
    if isinstance(value, (bool, np.bool_)):
        return str(value).lower(), False
    if isinstance(value, (str, os.PathLike)):
        return os.fspath(value), False
    if isinstance(value, Real):
        return str(value), True
    if callable(value):
        raise InputError(f'{key} takes names. Give the function a name, as in methods={{"mine": function}}, and use that.')
    raise InputError(f'{key} takes a number, a text or a flat list of them, not {value!r}. Write a grid as "150x3".')
