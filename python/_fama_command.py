"""Starts the fama command that the wheel carries. It stands outside the package so that the command need not wait for NumPy."""

import os
import signal
import sys
from importlib.util import find_spec


def path() -> str:
    """The command's executable, which has its own .NET runtime beside it."""
    package = find_spec("fama")
    folder = os.path.dirname(package.origin) if package and package.origin else "fama"
    return os.path.join(folder, "_built", "command", "fama.exe" if sys.platform == "win32" else "fama")


def main() -> None:
    command = [path(), *sys.argv[1:]]
    if not os.path.exists(command[0]):
        sys.exit(f"error: {command[0]} is missing. Install the package again with pip.")
    if sys.platform == "win32":
        import subprocess

        # Windows cannot replace a process. The command gets Ctrl-C too, and saves before it ends.
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        sys.exit(subprocess.call(command))
    os.execv(command[0], command)
