"""The native builds, and which of them this processor can run.

A build's instruction set is fixed when it is compiled, and loading one that the processor lacks ends the process.
"""

import importlib
import platform
import re
import sys
from collections.abc import Iterable
from pathlib import Path

_V2 = {"SSE3", "SSSE3", "SSE41", "SSE42", "POPCNT"}
_V3 = _V2 | {"AVX", "AVX2", "FMA3", "F16C", "BMI", "BMI2", "LZCNT", "MOVBE"}
_V4 = _V3 | {"AVX512F", "AVX512BW", "AVX512CD", "AVX512DQ", "AVX512VL"}

# By architecture, the fastest first: the compiler's name for each build, and what it needs in NumPy's names.
_BUILDS: dict[str, dict[str, set[str]]] = {
    "x86_64": {"x86-64-v4": _V4, "x86-64-v3": _V3, "x86-64-v2": _V2},
    "arm64": {"armv8-a": set()},
}

# NumPy reports these only from version 2.4. Linux has its own names for them.
_LINUX_NAMES = {"BMI": "bmi1", "BMI2": "bmi2", "LZCNT": "abm", "MOVBE": "movbe"}


def architecture() -> str:
    machine = platform.machine().lower()
    return {"amd64": "x86_64", "aarch64": "arm64"}.get(machine, machine)


def for_this_architecture() -> dict[str, set[str]]:
    if architecture() not in _BUILDS:
        raise ImportError(f"Fama runs on x86-64 and 64-bit Arm, and this machine is {architecture()}.")
    return _BUILDS[architecture()]


def file_name(build: str) -> str:
    return f"libfama-{build}" + {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so")


def wheel_platform(python_platform: str, machine: str, files: Iterable[Path] = ()) -> str:
    """The wheel's platform tag. It describes the native files, whatever the Python that made them was built for."""
    # .NET 10 compiles for macOS 12 and for one architecture. Python's own tag may be macosx-10.9-universal2.
    if python_platform.startswith("macosx"):
        return f"macosx_12_0_{machine}"
    # A tag such as linux_x86_64 promises nothing, so pip would install the wheel where its libraries cannot load (PEP 600).
    minor = max((minor for file in files for minor in _glibc_minors(file.read_bytes())), default=None)
    return python_platform if minor is None else f"manylinux_2_{minor}_{python_platform.removeprefix('linux-')}"


def features() -> set[str]:
    """What the processor has and the operating system has turned on, as NumPy read it from CPUID."""
    core = "_core" if int(importlib.import_module("numpy").__version__.split(".")[0]) >= 2 else "core"
    try:
        known: dict[str, bool] = importlib.import_module(f"numpy.{core}._multiarray_umath").__cpu_features__
    except (ImportError, AttributeError):
        return set(_V2)  # The table is private to NumPy. Without it, take the least that .NET runs on.
    found = {name for name, present in known.items() if present}
    unknown = _LINUX_NAMES.keys() - known.keys()
    if unknown and sys.platform == "linux":
        flags = _linux_flags()
        return found | {name for name in unknown if _LINUX_NAMES[name] in flags}
    return found | unknown  # Every processor with AVX2 was made with them.


def runnable(found: set[str]) -> list[str]:
    """The builds that a processor with these features can run, the fastest first."""
    builds = [build for build, needs in for_this_architecture().items() if needs <= found]
    if not builds:
        raise ImportError(f"Fama needs a processor with SSE4.2 and POPCNT. This one lacks {', '.join(sorted(_V2 - found))}.")
    return builds


def _glibc_minors(binary: bytes) -> list[int]:
    """The versions 2.x of glibc that a program or library asks for. ABI_DT_RELR came with 2.36."""
    if not binary.startswith(b"\x7fELF"):
        return []
    return [int(minor or 36) for minor in re.findall(rb"\0GLIBC_(?:2\.(\d+)|ABI_DT_RELR)", binary)]


def _linux_flags() -> list[str]:
    try:
        with Path("/proc/cpuinfo").open(encoding="utf-8", errors="replace") as lines:
            return next((line.split() for line in lines if line.startswith("flags")), [])
    except OSError:
        return []
