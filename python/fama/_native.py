"""The calls into the native library, whose side of them is src/Fama.Native/Exports.cs."""

import ctypes
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from numpy.typing import NDArray

from ._declared import SEPARATORS
from ._loading import library

RUNNING = 1
# Python sees Ctrl-C only between calls.
WAIT_MILLISECONDS = 50


class InputError(ValueError):
    """Input that Fama refuses. The message names the cause and the fix."""

    __module__ = "fama"


_ERRORS: dict[int, type[Exception]] = {2: InputError, 3: MemoryError, 4: RuntimeError, 5: OSError}


class Job:
    """One batch of work. `plan` checks the options and gives the sizes of the results; `run` fills the arrays."""

    def __init__(self) -> None:
        self.handle = ctypes.c_void_p()
        self._arrays: tuple[NDArray[Any], ...] = ()

    def plan(self, call: str, options: Mapping[str, object], shape: tuple[int, ...]) -> list[int]:
        """Plans a call on input of this shape, and returns the four sizes that it may write."""
        lengths, sizes = (ctypes.c_int64 * len(shape))(*shape), (ctypes.c_int64 * 4)()
        check(library().fama_plan(call.encode(), _encode(options), lengths, sizes, ctypes.byref(self.handle)))
        return list(sizes)

    def start(self, *arrays: NDArray[Any]) -> None:
        self._arrays = arrays  # After Ctrl-C, the library uses them until the job is closed.
        pointers = (ctypes.c_void_p * len(arrays))(*(array.ctypes.data for array in arrays))
        check(library().fama_start(self.handle, pointers, len(arrays)))

    def run(self, *arrays: NDArray[Any]) -> None:
        """Does the work, and issues its warnings to whoever called the module."""
        self.start(*arrays)
        while check(library().fama_wait(self.handle, WAIT_MILLISECONDS)) == RUNNING:
            pass
        check(library().fama_warnings(self.handle))
        for warning in message().splitlines():
            warnings.warn(warning, stacklevel=3)


@contextmanager
def job() -> Iterator[Job]:
    close, opened = library().fama_close, Job()
    try:
        yield opened
    finally:
        close(opened.handle)


def _encode(options: Mapping[str, object]) -> bytes:
    lines = []
    for name, value in options.items():
        if value is None:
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
