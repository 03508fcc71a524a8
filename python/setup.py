"""Builds the wheel: compiles src/Fama.Native ahead of time, once for each instruction set, into the package."""

import os
import runpy
import shutil
import subprocess
import sysconfig
from pathlib import Path
from xml.etree import ElementTree

from setuptools import setup
from setuptools.command.build_py import build_py

ROOT = Path(__file__).resolve().parent.parent
WORK = ROOT / "artifacts" / "python"
BUILDS = runpy.run_path(str(ROOT / "python" / "fama" / "_builds.py"))


def compile_native(build: str, package: Path) -> None:
    dotnet = shutil.which("dotnet")
    if dotnet is None:
        raise SystemExit("error: dotnet is not on PATH. Building the wheel needs the .NET 10 SDK; using it does not.")
    output = WORK / build
    options = ["--use-current-runtime", f"-p:IlcInstructionSet={build}", "-p:RunAnalyzers=false"]
    options.append(f"-p:ArtifactsPath={WORK / 'dotnet'}")
    # No build server stays behind after pip.
    environment = {"MSBUILDDISABLENODEREUSE": "1", "UseSharedCompilation": "false", **os.environ}
    subprocess.run([dotnet, "publish", ROOT / "src" / "Fama.Native", "-o", output, *options], check=True, env=environment)
    name = BUILDS["file_name"](build)
    shutil.copy(output / f"Fama.Native{Path(name).suffix}", package / name)
    for notice in output.glob("*.txt"):
        shutil.copy(notice, package)


class BuildWithNative(build_py):
    def run(self) -> None:
        package = Path(self.build_lib) / "fama"
        shutil.rmtree(package, ignore_errors=True)
        super().run()
        for build in BUILDS["for_this_architecture"]():
            compile_native(build, package)


WORK.mkdir(parents=True, exist_ok=True)
setup(
    version=ElementTree.parse(ROOT / "Directory.Build.props").findtext(".//Version", ""),
    long_description=(ROOT / "docs" / "python.md").read_text(encoding="utf-8"),
    long_description_content_type="text/markdown",
    packages=["fama"],
    package_data={"fama": ["py.typed"]},
    cmdclass={"build_py": BuildWithNative},
    options={
        "build": {"build_base": os.path.relpath(WORK / "build")},
        # The library is called through ctypes, so one wheel serves every Python on its platform.
        "bdist_wheel": {"plat_name": sysconfig.get_platform().replace("universal2", BUILDS["architecture"]())},
    },
)
