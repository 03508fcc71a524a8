"""Builds the wheel and the sdist. The wheel gets the native library, once for each instruction set, and the command.

FAMA_INSTRUCTION_SET=native builds the library only for this processor, as an editable install does.
"""

import os
import runpy
import shutil
import subprocess
import sysconfig
from pathlib import Path
from xml.etree import ElementTree

from setuptools import setup
from setuptools.command.build_py import build_py
from setuptools.command.sdist import sdist

HERE = Path(__file__).resolve().parent
# An sdist carries what it needs of the repository in a folder of this name.
CARRIED = "repository"
ROOT = HERE / CARRIED if (HERE / CARRIED).is_dir() else HERE.parent
NEEDED = [
    "src", "docs/python.md", "Directory.Build.props", "Directory.Packages.props", "global.json", ".editorconfig",
    "README.md", "LICENSE", "THIRD-PARTY-NOTICES.txt",
]
WORK = ROOT / "artifacts" / "python"
BUILDS = runpy.run_path(str(HERE / "fama" / "_builds.py"))


def publish(project: str, output: Path, *options: str) -> None:
    dotnet = shutil.which("dotnet")
    if dotnet is None:
        raise SystemExit("error: dotnet is not on PATH. Building the wheel needs the .NET 10 SDK; using it does not.")
    shutil.rmtree(output, ignore_errors=True)
    command = [dotnet, "publish", str(ROOT / "src" / project), "-o", str(output), "--use-current-runtime", *options]
    command += ["-p:RunAnalyzers=false", f"-p:ArtifactsPath={WORK / 'dotnet'}"]
    # No build server stays behind after pip.
    environment = {"MSBUILDDISABLENODEREUSE": "1", "UseSharedCompilation": "false", **os.environ}
    subprocess.run(command, check=True, env=environment)


def instruction_sets(editable: bool) -> list[str]:
    known = list(BUILDS["for_this_architecture"]())
    wanted = os.environ.get("FAMA_INSTRUCTION_SET") or ("native" if editable else "all")
    if wanted not in ("all", "native", *known):
        raise SystemExit(f"error: FAMA_INSTRUCTION_SET is {wanted!r}. Use all, native or one of {', '.join(known)}.")
    if wanted == "native":
        wanted = BUILDS["runnable"](BUILDS["features"]())[0]
    return known if wanted == "all" else [wanted]


def platform_tag(files: list[Path]) -> str:
    """The library is called through ctypes, so one wheel serves every Python on its platform."""
    return str(BUILDS["wheel_platform"](sysconfig.get_platform(), BUILDS["architecture"](), files))


class BuildWithDotNet(build_py):
    def run(self) -> None:
        editable = bool(self.editable_mode)
        package = (HERE if editable else Path(self.build_lib)) / "fama"
        builds = instruction_sets(editable)
        shutil.rmtree(package / "_built" if editable else package, ignore_errors=True)
        super().run()

        publish("Fama.Cli", package / "_built" / "command", f"-p:Precompile={not editable}")
        for build in builds:
            publish("Fama.Native", WORK / build, f"-p:IlcInstructionSet={build}")
            name = BUILDS["file_name"](build)
            shutil.copy(WORK / build / f"Fama.Native{Path(name).suffix}", package / "_built" / name)

        # Only the built files tell which glibc they need.
        if not editable:
            files = [file for file in (package / "_built").rglob("*") if file.is_file()]
            self.distribution.get_command_obj("bdist_wheel").plat_name = platform_tag(files)


class SdistWithDotNet(sdist):
    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        super().make_release_tree(base_dir, files)
        for name in NEEDED:
            target = Path(base_dir, CARRIED, name)
            target.parent.mkdir(parents=True, exist_ok=True)
            if (ROOT / name).is_dir():
                shutil.copytree(ROOT / name, target, ignore=shutil.ignore_patterns("bin", "obj"))
            else:
                shutil.copy(ROOT / name, target)


WORK.mkdir(parents=True, exist_ok=True)
setup(
    version=ElementTree.parse(ROOT / "Directory.Build.props").findtext(".//Version", ""),
    long_description=(ROOT / "docs" / "python.md").read_text(encoding="utf-8"),
    long_description_content_type="text/markdown",
    packages=["fama"],
    py_modules=["_fama_command"],
    package_data={"fama": ["py.typed"]},
    cmdclass={"build_py": BuildWithDotNet, "sdist": SdistWithDotNet},
    options={
        "build": {"build_base": os.path.relpath(WORK / "build")},
        "bdist_wheel": {"plat_name": platform_tag([])},
    },
)
