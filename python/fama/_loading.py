"""Loads the native library, once in each process."""

import ctypes
import os
import shutil
import sys
import tempfile
import threading
from pathlib import Path

from . import _builds

# The runtime reads this when it starts: the address space to reserve for its heap, in hexadecimal.
_HEAP_RANGE = "DOTNET_GCRegionRange"
_LEAST_ADDRESS_SPACE = 512 << 20

# Both by process. A forked process inherits the library's runtime without its threads, and would hang in it.
_loaded: dict[int, ctypes.CDLL] = {}
_locks: dict[int, threading.Lock] = {}


def library() -> ctypes.CDLL:
    process = os.getpid()
    if process in _loaded:
        return _loaded[process]
    with _locks.setdefault(process, threading.Lock()):
        if process not in _loaded:
            heap_range = _heap_range()
            loaded = _load_copy(_path()) if _loaded else ctypes.CDLL(str(_path()))
            _start(loaded, heap_range)
            _loaded[process] = loaded
        return _loaded[process]


def _path() -> Path:
    folder = Path(__file__).with_name("_built")
    paths = [folder / _builds.file_name(build) for build in _builds.runnable(_builds.features())]
    for path in paths:
        if path.exists():
            return path
    raise ImportError(
        f"{folder} has no library for this processor. Build fama-sim from its repository, as docs/install.md says, "
        "without FAMA_INSTRUCTION_SET, and import it from outside its source folder."
    )


def _load_copy(path: Path) -> ctypes.CDLL:
    """Starts the library afresh. The loader knows a library by its file, so that takes another file."""
    if sys.platform == "linux" and hasattr(os, "memfd_create"):
        # In memory, because clusters may forbid running code from /tmp. It stays open, so that its name stays taken.
        with open(os.memfd_create(path.name), "wb", closefd=False) as copy:
            copy.write(path.read_bytes())
            copy.flush()
            return ctypes.CDLL(f"/proc/self/fd/{copy.fileno()}")
    with tempfile.TemporaryDirectory() as folder:
        return ctypes.CDLL(shutil.copy(str(path), folder))


def _heap_range() -> int | None:
    """Under ulimit -v, a third of the address space that is left.

    By itself the runtime reserves half of the whole limit, and ends the process if it cannot. A forked worker never can,
    because it still holds its parent's half.
    """
    if sys.platform != "linux" or _HEAP_RANGE in os.environ:
        return None
    import resource

    limit, _ = resource.getrlimit(resource.RLIMIT_AS)
    if limit == resource.RLIM_INFINITY:
        return None
    left = limit - int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    if left < _LEAST_ADDRESS_SPACE:
        raise MemoryError(
            f"Fama needs {_LEAST_ADDRESS_SPACE >> 20} MiB of address space to start, and ulimit -v leaves {max(left, 0) >> 20}. "
            "Raise that limit."
        )
    return min(left // 3, 256 << 30) >> 26 << 26  # in whole 64 MiB


def _start(loaded: ctypes.CDLL, heap_range: int | None) -> None:
    if heap_range is None:
        return
    os.environ[_HEAP_RANGE] = f"{heap_range:x}"
    try:
        loaded.fama_close(None)  # The first call starts the runtime.
    finally:
        del os.environ[_HEAP_RANGE]
