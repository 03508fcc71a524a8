"""The results of a run."""

import csv
import io
import json
import math
import os
import tempfile
import warnings
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _command, _native
from ._loading import library
from ._native import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame

_NAMES = ("method", "model", "metric", "path", "var")  # They stay text even where they look like numbers.
_SEARCHED = ("max_users", "multiplexing_gain")
_PARTIAL = "Partial results: this is one shard, or the run has not ended."
_ESTIMATES = ("value", "ci_low", "ci_high")


class Results:
    """What a scenario measured: one row for each point and metric, as in results.csv.

    Attributes:
        columns: The keys that tell the points apart, and then metric, value, ci_low, ci_high and trials.
        rows: A dict for each row. A key that does not apply is None, and an unknown value or limit is NaN.
            Where max_users has no ci_high, the search ran out of users to try, and only ci_low is known.
        complete: False for a shard, and for a folder whose run was stopped.
        notes: What a reader of the rows should know.
    """

    __module__ = "fama"

    def __init__(self, table: str, report: str) -> None:
        self._table, self._report = table, report
        self.columns, *lines = csv.reader(io.StringIO(table))
        self.rows: list[dict[str, Any]] = [dict(zip(self.columns, map(_cell, self.columns, line))) for line in lines]
        run = json.loads(report)
        self.complete: bool = run.get("complete", True)
        self.notes: list[str] = run.get("notes", [])
        self._inputs = {Path(file["path"]).name for file in run.get("channel_files", []) if "path" in file}

    @classmethod
    def read(cls, folder: str | os.PathLike[str]) -> "Results":
        """Read the folder of a run, such as one that `fama merge` wrote."""
        table, report = Path(folder, "results.csv"), Path(folder, "run.json")
        if not table.is_file():
            raise InputError(f"{folder} holds no results.csv. Name the folder of a run.")
        _native.check(library().fama_outdated(os.fsencode(folder)))
        run = json.loads(report.read_text(encoding="utf-8")) if report.is_file() else {}
        if outdated := _native.message():
            warnings.warn(outdated, stacklevel=2)
            run["notes"] = [outdated, *run.get("notes", [])]
        return cls(table.read_text(encoding="utf-8-sig"), json.dumps(run))

    def to_pandas(self) -> "DataFrame":
        """The rows as a DataFrame with the columns of results.csv. It needs pandas."""
        import pandas

        filled = [[math.nan if cell is None else cell for cell in row.values()] for row in self.rows]
        frame = pandas.DataFrame(filled, columns=self.columns)
        frame.attrs.update(complete=self.complete, notes=list(self.notes))
        self._warn()
        return frame

    def to_csv(self, path: str | os.PathLike[str]) -> None:
        """Write the rows as the command writes results.csv."""
        if Path(path).name in self._inputs and Path(path).exists():
            raise InputError(f"{path} has the name of the run's channel file. Choose another name.")
        Path(path).write_bytes(self._table.encode())
        self._warn()

    def plot(self, y: str | None = None, x: str | None = None, **options: object) -> "Figure":
        """Draw the plot of `fama plot` as a Matplotlib figure, which you can edit and save. It needs Matplotlib.

        Args:
            y: The metric. By default the main one.
            x: The column along the horizontal axis.
            options: Further flags of `fama plot`, with _ for -, such as series="method", y_range=(1e-3, 1),
                where={"users": [4, 8]}, legend={"mine": "Proposed"} or no_intervals=True.
        """
        from ._figure import draw

        return draw(self._chart({"y": y, "x": x, **options}))

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return iter(self.rows)

    def __repr__(self) -> str:
        varying = [name for name in self.columns[:-5] if len({row[name] for row in self.rows}) > 1]
        shown = [*varying, *self.columns[-5:]]
        lines = [shown, *([_shown(name, row) for name in shown] for row in self.rows[:40])]
        widths = [max(map(len, cells)) for cells in zip(*lines)]
        table = "\n".join("  ".join(map(str.rjust, line, widths)) for line in lines)
        more = [f"and {len(self) - 40} more rows"] if len(self) > 40 else []
        return "\n".join([*self._cautions(), table, *more])

    def _cautions(self) -> list[str]:
        return [*([] if self.complete else [_PARTIAL]), *(note for note in self.notes if note.startswith("Outdated results"))]

    def _warn(self) -> None:
        for caution in self._cautions():
            warnings.warn(caution, stacklevel=3)

    def _chart(self, options: Mapping[str, object]) -> Any:
        with tempfile.TemporaryDirectory(prefix="fama-") as folder:
            Path(folder, "results.csv").write_bytes(self._table.encode())
            Path(folder, "run.json").write_text(self._report, encoding="utf-8")
            chart = Path(folder, "chart.json")
            _command.call(["plot", folder], options, chart)
            return json.loads(chart.read_text(encoding="utf-8"))


def _cell(column: str, text: str) -> object:
    if column in _ESTIMATES:
        return float(text or "nan")
    for number in () if column in _NAMES else (int, float):
        try:
            return number(text)
        except ValueError:
            pass
    # The file has an apostrophe before a name that a spreadsheet would take for a formula.
    return text[1:] if text[:1] == "'" and text[1:].lstrip().startswith(tuple("=+-@")) else text or None


def _shown(column: str, row: Mapping[str, Any]) -> str:
    cell = row[column]
    if column == "value" and row["metric"] in _SEARCHED and math.isfinite(row["ci_low"]) and not math.isfinite(row["ci_high"]):
        return f"at least {math.floor(100 * row['ci_low']) / 100:g}"
    return "" if cell is None else f"{cell:.4g}" if column in _ESTIMATES else str(cell)
