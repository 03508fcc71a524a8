"""Runs the commands and samples of the README and the manual as they stand there, and checks their links.

    python .ci/manual.py PAGE       runs one page in the current folder, with `fama` on the PATH and the module installed
    python .ci/manual.py --links

A block after a comment `<!-- not run: why -->` is left out. A TOML block whose first line names a file is saved as that file.
"""
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
from scipy.io import savemat

ROOT = Path(__file__).resolve().parent.parent
BLOCK = re.compile(r"(<!-- not run: .*? -->\n)?^```(\w+)\n((?s:.*?))^```$", re.MULTILINE)

# The examples run with few trials, to keep this short. No job goes to a cluster.
SHELL = """
fama() {
    case "$1 $2" in
        "run examples/"*) command fama "$@" --set stop.trials=32 ;;
        submit*) command fama "$@" --dry-run ;;
        *) command fama "$@" ;;
    esac
}
"""

PROJECT = f"""<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework><ImplicitUsings>enable</ImplicitUsings>
    <EnableDefaultCompileItems>false</EnableDefaultCompileItems>
  </PropertyGroup>
  <ItemGroup>
    <Compile Include="Program.cs;examples/CustomMethod/SegmentSelector.cs" />
    <Using Include="CustomMethod" />
    <Reference Include="{ROOT}/artifacts/bin/Fama.Cli/debug/*.dll" />
  </ItemGroup>
</Project>
"""


def run(*command: str) -> str:
    print("$", command[-1].removeprefix(SHELL), flush=True)
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    if done.returncode != 0:
        sys.exit(done.stdout)
    return done.stdout


def make_the_readers_files() -> None:
    for folder in ["examples", "matlab"]:
        shutil.copytree(ROOT / folder, folder, ignore=shutil.ignore_patterns("bin", "obj"))
    random = np.random.default_rng(1)
    savemat("workspace.mat", {"H": random.normal(size=(64, 4, 100, 2)) @ [1, 1j], "note": "my channels!"})
    savemat("channels.mat", {"H": random.normal(size=(450, 10, 2)) @ [1, 1j]})


def check_console(block: str) -> None:
    command, *shown = block.splitlines()
    printed = run("bash", "-ec", command.removeprefix("$ ")).splitlines()
    if shown != printed:
        sys.exit("\n".join(["The page shows other output than this:", *printed]))


def run_csharp(blocks: list[str]) -> None:
    """C# wants the usings first and the classes last."""
    lines = "".join(sorted(blocks, key=lambda block: block.startswith("sealed class"))).splitlines()
    lines.sort(key=lambda line: not re.fullmatch(r"using [\w.]+;", line))
    Path("Program.cs").write_text("\n".join(lines))
    Path("manual.csproj").write_text(PROJECT)
    run("dotnet", "run", "--project", "manual.csproj")


def run_page(page: Path) -> None:
    make_the_readers_files()
    programs: dict[str, list[str]] = {"python": [], "csharp": [], "matlab": []}
    for skipped, language, block in BLOCK.findall(page.read_text()):
        if skipped:
            continue
        if language == "sh":
            run("bash", "-ec", SHELL + block)
        elif language == "console":
            check_console(block)
        elif language in programs:
            programs[language].append(block)
        elif name := re.match(r"# (\S+\.toml)\n", block):
            Path(name[1]).write_text(block)

    if programs["python"]:
        Path("manual.py").write_text("\n".join(programs["python"]))
        run(sys.executable, "manual.py")
    if programs["matlab"]:
        run("octave", "--no-gui", "--norc", "--quiet", "--no-history", "--eval", "\n".join(programs["matlab"]))
    if programs["csharp"]:
        run_csharp(programs["csharp"])


def anchors(page: Path) -> set[str]:
    headings = re.findall(r"^#+ (.*)$", BLOCK.sub("", page.read_text()), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def broken_links() -> list[str]:
    broken = []
    for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]:
        for link in re.findall(r'(?:\]\(|src=")(?!https:)([^)"]+)', BLOCK.sub("", page.read_text())):
            path, _, anchor = link.partition("#")
            target = page.parent / path if path else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{os.path.relpath(page, ROOT)}: {link}")
    return broken


if sys.argv[1] == "--links":
    sys.exit("\n".join(broken_links()) or 0)
run_page(Path(sys.argv[1]))
