"""Tells one version of a user's function from another, so that a stored run is never continued with other code by mistake.

A fingerprint covers the function's code, and all that it reaches: its defaults, the variables that it names, the user's own
functions and classes among them, and the contents of objects such as a trained model. Installed libraries count by name.
"""

import functools
import hashlib
import os
import site
import sys
import sysconfig
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any

import numpy as np

_PLAIN = (type(None), type(...), bool, int, float, complex, str, range, slice)

# A function that counts its calls is another after a run. This maps what a run made of a function to what it began as.
_began_as: dict[tuple[int, str], str] = {}


@contextmanager
def taken(functions: Sequence[object]) -> Iterator[list[str]]:
    """The fingerprints for one run."""
    now = [fingerprint(function) for function in functions]
    marks = [_began_as.get((_identity(function), mark), mark) for function, mark in zip(functions, now)]
    try:
        yield marks
    finally:
        _began_as.update({(_identity(function), fingerprint(function)): mark for function, mark in zip(functions, marks)})


def fingerprint(function: object) -> str:
    """A hash of the function, or of its attribute `fingerprint` if that is a text."""
    stated = getattr(function, "fingerprint", None)
    return _hash(stated if isinstance(stated, str) else function, ())


def _hash(root: object, open_sets: tuple[int, ...]) -> str:
    digest = hashlib.sha256()
    seen: dict[int, tuple[int, object]] = {}  # It holds each object, so that no other gets its id.
    waiting = [root]
    while waiting:
        value = waiting.pop()
        if isinstance(value, (bytes, bytearray)):
            digest.update(value)
        elif type(value) in _PLAIN:
            digest.update(f"{value!r}\n".encode())
        elif id(value) in seen and not isinstance(value, (tuple, frozenset)):
            digest.update(f"again {seen[id(value)][0]}\n".encode())
        else:
            if not isinstance(value, (tuple, frozenset)):
                seen[id(value)] = len(seen), value
            parts = _parts(value, open_sets)
            waiting += [*parts, len(parts), type(value).__name__]
    return digest.hexdigest()[:32]


def _identity(function: object) -> int:
    return id(function.__self__ if isinstance(function, MethodType) else function)


def _parts(value: Any, open_sets: tuple[int, ...]) -> list[object]:
    if isinstance(value, (list, tuple)):
        return list(value)
    if isinstance(value, dict):
        return list(value.items())
    if isinstance(value, (set, frozenset)):
        # A set's order differs between processes, so its members are hashed apart. One of them may lead back to the set.
        return [] if id(value) in open_sets else [*sorted(_hash(each, (*open_sets, id(value))) for each in value)]
    if isinstance(value, (np.ndarray, np.generic)):
        return _array_parts(np.asarray(value))
    if isinstance(value, FunctionType):
        return _function_parts(value)
    if isinstance(value, CodeType):
        return [value.co_code, value.co_consts, value.co_names]
    if isinstance(value, MethodType):
        return [value.__func__, value.__self__]
    if isinstance(value, property):
        return [value.fget]
    if isinstance(value, ModuleType):
        return [value.__name__]
    if isinstance(value, type):
        members = vars(value).items()
        own = [(name, each) for name, each in members if not name.startswith(("__", "_abc")) or isinstance(each, FunctionType)]
        return [value.__qualname__, *([*value.__bases__, *own] if _is_own_module(sys.modules.get(value.__module__)) else [])]
    return [type(value), *_object_parts(value)]


def _array_parts(array: Any) -> list[object]:
    if array.dtype.names:
        return [array[name] for name in array.dtype.names]  # The bytes between a record's fields are arbitrary.
    if array.dtype.hasobject:
        return [array.shape, array.tolist()]
    contents = np.ascontiguousarray(array).reshape(-1).view(np.uint8)
    return [array.dtype.str, array.shape, hashlib.sha256(contents.data).digest()]


def _function_parts(function: FunctionType) -> list[object]:
    enclosed = []
    for cell in function.__closure__ or ():
        try:
            enclosed.append(cell.cell_contents)
        except ValueError:  # The variable has no value yet.
            pass
    if _is_library(function.__code__.co_filename):
        # A library's wrapper, such as np.vectorize or a decorator, may hold the user's own function.
        return [function.__qualname__, *(each for each in enclosed if isinstance(each, FunctionType))]

    names = _names(function.__code__)
    named = [function.__globals__[name] for name in names if name in function.__globals__]
    modules = [each for each in named + enclosed if _is_own_module(each)]
    members = [vars(module)[name] for module in modules for name in names if name in vars(module)]
    return [function.__code__, function.__defaults__, function.__kwdefaults__, *enclosed, *named, *members]


def _object_parts(value: Any) -> list[object]:
    if hasattr(type(value), "__wrapped__") or "__wrapped__" in getattr(value, "__dict__", ()):
        return [value.__wrapped__]
    try:
        if hasattr(type(value), "__dlpack__"):  # A tensor, whose pickle would hold its address.
            return [np.array(value.tolist())]
        reduced = value.__reduce_ex__(4)
    except Exception:  # What cannot be pickled, such as an open file, counts by its type.
        return []
    return [reduced] if isinstance(reduced, str) else [*reduced[:3], *(list(items or ()) for items in reduced[3:5])]


def _names(code: CodeType) -> list[str]:
    inner = [name for constant in code.co_consts if isinstance(constant, CodeType) for name in _names(constant)]
    return sorted({*code.co_names, *inner})


def _is_own_module(value: object) -> bool:
    if not isinstance(value, ModuleType):
        return False
    return value.__name__ == "__main__" or not _is_library(getattr(value, "__file__", None) or "<frozen>")


@functools.cache
def _is_library(file: str) -> bool:
    homes = [sysconfig.get_path("stdlib"), *site.getsitepackages(), site.getusersitepackages(), os.path.dirname(np.__file__)]
    return file.startswith(("<frozen", *(os.path.join(home, "") for home in homes)))
