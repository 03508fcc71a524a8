"""Calls the fama command that the package carries, for what needs the whole .NET runtime: file formats and plots."""

import re
import subprocess
import warnings
from collections.abc import Iterable, Mapping
from importlib import import_module

from ._native import InputError

_BAD_INPUT = 2


def call(arguments: Iterable[str], options: Mapping[str, object]) -> None:
    """Runs the command. An option is a flag with _ for -. Its errors are raised, and its warnings issued, in Python's words."""
    flags = []
    for name, value in options.items():
        for each in value if isinstance(value, list) else [value]:
            if each is not None and each is not False:
                flags.append(f"--{name.replace('_', '-')}" + ("" if each is True else f"={each}"))
    # The launcher stands outside the package, where a user's type checker would find it untyped.
    launcher = import_module("_fama_command")
    ended = subprocess.run(
        [launcher.path(), *arguments, *flags],
        env=launcher.environment(), stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", errors="replace",
    )
    lines = [_reword(line, options) for line in ended.stderr.splitlines()]
    if ended.returncode:
        start = next((i for i, line in enumerate(lines) if line.startswith("error: ")), 0)
        raise (InputError if ended.returncode == _BAD_INPUT else OSError)("\n".join(lines[start:]).removeprefix("error: "))
    for line in lines:
        if line.startswith("warning: "):
            warnings.warn(line.removeprefix("warning: "), stacklevel=4)


def _reword(line: str, options: Iterable[str]) -> str:
    """Turns --axes port,user into axes="port,user", and --user 1 into user=0."""
    def spell(match: re.Match[str]) -> str:
        return f'{match[1]}="{match[2] or match[3]}"' if match[1] in options else match[0]

    if "user" in options:
        line = re.sub(r"--user (\d+)", lambda match: f"user={int(match[1]) - 1}", line)
    line = line.replace("Give --axes,", "Give axes,")
    return re.sub(r"--(var|axes|columns|decimal|phase|header) (?:'([^']*)'|([\w,./:-]*\w))", spell, line)
