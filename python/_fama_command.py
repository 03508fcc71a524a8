"""Starts the fama command that the wheel carries. It stands outside the package so that the command need not wait for NumPy."""

import os
import signal
import sys
from importlib.util import find_spec

# The address space for the runtime's code, the plots and a hundred threads.
_BESIDE_HEAP = 700 << 20


def path() -> str:
    """The command's executable, which has its own .NET runtime beside it."""
    package = find_spec("fama")
    folder = os.path.dirname(package.origin) if package and package.origin else "fama"
    return os.path.join(folder, "_built", "command", "fama.exe" if sys.platform == "win32" else "fama")


def environment() -> dict[str, str]:
    """The command's variables, with those that let .NET start under ulimit -v."""
    if sys.platform != "linux":
        return dict(os.environ)
    import resource

    limit, _ = resource.getrlimit(resource.RLIMIT_AS)
    if limit == resource.RLIM_INFINITY:
        return dict(os.environ)
    # By default glibc reserves 64 MiB for each thread, and .NET half of the limit for its heap.
    heap = min(limit // 2, max(limit - _BESIDE_HEAP, limit // 4), 256 << 30) >> 24 << 24
    return {"DOTNET_GCRegionRange": f"{heap:x}", **os.environ, "MALLOC_ARENA_MAX": "1"}


def main() -> None:
    command = [path(), *sys.argv[1:]]
    if not os.path.exists(command[0]):
        sys.exit(f"error: {command[0]} is missing. Build fama-sim again from its repository, as docs/install.md says.")
    if sys.platform == "win32":
        import subprocess

        # Windows cannot replace a process. The command gets Ctrl-C too, and saves before it ends.
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        sys.exit(subprocess.call(command))
    os.execve(command[0], command, environment())
