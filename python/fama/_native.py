"""The calls into the native library, whose side of them is src/Fama.Native/Exports.cs."""

import ctypes
import struct
import warnings
from collections.abc import Mapping
from typing import Any, cast

from numpy.typing import NDArray

from ._declared import SEPARATORS
from ._loading import library

RUNNING, _WARNED = 1, 6
# Python sees Ctrl-C only between calls.
WAIT_MILLISECONDS = 50


class InputError(ValueError):
    """Input that Fama refuses. The message names the cause and the fix."""

    __module__ = "fama"


_ERRORS: dict[int, type[Exception]] = {2: InputError, 3: MemoryError, 4: RuntimeError, 5: OSError}
_Sizes = ctypes.c_int64 * 4


class Job:
    """One batch of work. `plan` checks the options and gives the sizes of the results; `run` fills the arrays."""

    def __init__(self) -> None:
        self.handle = ctypes.c_void_p()
        self._library = library()
        self._arrays: tuple[NDArray[Any], ...] = ()

    def __enter__(self) -> "Job":
        return self

    def __exit__(self, *_: object) -> None:
        self._library.fama_close(self.handle)

    def plan(self, call: str, options: Mapping[str, object], shape: tuple[int, ...]) -> list[int]:
        """Plans a call on input of this shape, and returns the four sizes that it may write."""
        lengths, sizes = struct.pack(f"{len(shape)}q", *shape), _Sizes()
        check(self._library.fama_plan(call.encode(), _encode(options), lengths, sizes, ctypes.byref(self.handle)))
        return sizes[:]

    def start(self, *arrays: NDArray[Any]) -> int:
        self._arrays = arrays  # After Ctrl-C, the library uses them until the job is closed.
        pointers = struct.pack(f"{len(arrays)}P", *map(address, arrays))
        return check(self._library.fama_start(self.handle, pointers, len(arrays)))

    def run(self, *arrays: NDArray[Any]) -> None:
        """Does the work, and issues its warnings to whoever called the module."""
        status = self.start(*arrays)
        while status == RUNNING:
            status = check(self._library.fama_wait(self.handle, WAIT_MILLISECONDS))
        for warning in message().splitlines() if status == _WARNED else ():
            warnings.warn(warning, stacklevel=3)


job = Job


def address(array: NDArray[Any]) -> int:
    """The first way is three times as fast, but needs entries in C order that may be written."""
    if array.flags.carray and array.size:
        return ctypes.addressof(ctypes.c_char.from_buffer(cast(bytearray, array)))
    return array.ctypes.data


def _encode(options: Mapping[str, object]) -> bytes:
    lines = []
    for name, value in options.items():
        if value is None:
            continue
        if type(value) in (int, float):
            lines.append(f"{name}={value}")
            continue
        joiner = SEPARATORS.get(name)
        text = joiner.join(map(str, value)) if joiner and isinstance(value, (tuple, list)) else str(value)
        if not text.isprintable() or text.startswith(("[", "(", "range(")):
            raise InputError(f"{name} takes one value, not {value!r}. Call once for each.")
        lines.append(f"{name}={text}")
    return "\n".join(lines).encode()


def check(status: int) -> int:
    if status in _ERRORS:
        raise _ERRORS[status](message())
    return status


def message() -> str:
    buffer = ctypes.create_string_buffer(8192)
    length = library().fama_message(buffer, len(buffer))
    return buffer.raw[:length].decode()
