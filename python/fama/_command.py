"""Calls the fama command that the package carries, for what needs the whole .NET runtime: file formats and plots."""

import json
import subprocess
import warnings
from collections.abc import Iterable, Mapping
from importlib import import_module
from pathlib import Path

from ._native import InputError

_BAD_INPUT = 2


def call(arguments: Iterable[str], options: Mapping[str, object], out: Path, in_scenario: bool = False) -> None:
    """Has the command write `out`, in a scratch folder. An option is a flag with _ for -. It replies in Python's words."""
    flags = []
    for name, value in [*options.items(), ("out", out)]:
        for each in value if isinstance(value, list) else [value]:
            if each is not None and each is not False:
                flags.append(f"--{name.replace('_', '-')}" + ("" if each is True else f"={each}"))
    reply = out.with_name("reply.jsonl")
    reply.touch()
    # The launcher stands outside the package, where a user's type checker would find it untyped.
    launcher = import_module("_fama_command")
    ended = subprocess.run(
        [launcher.path(), "--reply", reply, "Python", "scenario" if in_scenario else "call", *arguments, *flags],
        env=launcher.environment(), stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", errors="replace",
    )
    said = [json.loads(line) for line in reply.read_bytes().splitlines()]
    errors, cautions = ([line["text"] for line in said if line["kind"] == kind] for kind in ("error", "warning"))
    if ended.returncode:
        raise (InputError if ended.returncode == _BAD_INPUT else OSError)("\n".join([*errors, ended.stderr]).strip())
    for caution in cautions:
        warnings.warn(caution, stacklevel=4)
