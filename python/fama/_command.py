"""Calls the fama command that the package carries, for plots."""

import json
import subprocess
import warnings
from collections.abc import Iterable, Mapping
from importlib import import_module
from pathlib import Path

from ._native import InputError

_BAD_INPUT = 2


def call(arguments: Iterable[str], options: Mapping[str, object], out: Path) -> None:
    """Has the command write `out`, in a scratch folder. An option is a flag with _ for -. It replies in Python's words."""
    flags = [flag for name, value in [*options.items(), ("out", out)] for flag in _flags(name.replace("_", "-"), value)]
    reply = out.with_name("reply.jsonl")
    reply.touch()
    # The launcher stands outside the package, where a user's type checker would find it untyped.
    launcher = import_module("_fama_command")
    ended = subprocess.run(
        [launcher.path(), "--reply", reply, "Python", "call", *arguments, *flags],
        env=launcher.environment(), stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", errors="replace",
    )
    said = [json.loads(line) for line in reply.read_bytes().splitlines()]
    errors, cautions = ([line["text"] for line in said if line["kind"] == kind] for kind in ("error", "warning"))
    if ended.returncode:
        raise (InputError if ended.returncode == _BAD_INPUT else OSError)("\n".join([*errors, ended.stderr]).strip())
    for caution in cautions:
        warnings.warn(caution, stacklevel=4)


def _flags(name: str, value: object, prefix: str = "") -> list[str]:
    """A list becomes one value with commas, and a dict a flag that is repeated."""
    if isinstance(value, Mapping):
        return [flag for key, each in value.items() for flag in _flags(name, each, f"{key}=")]
    text = ",".join(map(str, value)) if isinstance(value, (list, tuple, range)) else value
    return [] if value is None or value is False else [f"--{name}" if value is True else f"--{name}={prefix}{text}"]
