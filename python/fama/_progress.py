"""Shows how far a run has come."""

import math
import sys
import time
from collections.abc import Callable

_WIDTH = 24
_QUIET_SECONDS = 0.3


class ProgressBar:
    """A bar with the time remaining in a terminal or a notebook, and a plain line now and then in a log."""

    def __init__(self, progress: bool | Callable[[float], object]) -> None:
        self._listener = progress if callable(progress) else None
        self.shown = bool(progress) and self._listener is None

        # A notebook paints standard error red.
        notebook = _in_notebook()
        self._stream = sys.stdout if notebook else sys.stderr
        self._live = notebook or (self._stream is not None and self._stream.isatty())
        self._began = time.monotonic()
        self._due = _QUIET_SECONDS if self._live else 5.0
        self._first = self._last = math.nan
        self._width = 0

    def __enter__(self) -> "ProgressBar":
        return self

    def __exit__(self, *_: object) -> None:
        self.clear()

    def report(self, share: float) -> None:
        """Takes the share that is done, or NaN before the trials begin."""
        if math.isnan(share):
            return
        if self._listener is not None and share != self._last:
            self._listener(share)
        self._last = share
        if math.isnan(self._first):
            self._first = share  # An earlier run's work says nothing of the pace.
        seconds = time.monotonic() - self._began
        state = f"{int(100 * share)}%"
        if share > self._first and seconds > 1:
            state += f", {_duration(seconds * (1 - share) / (share - self._first))} left"
        self._show(share, state)

    def report_step(self, label: str, share: float) -> None:
        """Takes the share that is done of a long step before the trials."""
        self._show(share, f"{int(100 * share)}% of {label}")

    def clear(self) -> None:
        if self._width:
            self._overwrite("")
            print(end="\r", file=self._stream, flush=True)

    def _show(self, share: float, state: str) -> None:
        seconds = time.monotonic() - self._began
        if not self.shown or seconds < self._due:
            return
        if self._live:
            self._overwrite(f"[{'#' * int(_WIDTH * share):-<{_WIDTH}}] {state}")
        else:
            print(f"fama.run: {state}", file=self._stream, flush=True)
        self._due = seconds + (0.2 if self._live else min(max(seconds / 2, 5), 300))

    def _overwrite(self, line: str) -> None:
        print(f"\r{line:<{self._width}}", end="", file=self._stream, flush=True)
        self._width = len(line)


def _in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


def _duration(seconds: float) -> str:
    if seconds < 120:
        return f"{math.ceil(seconds)} s"
    return f"{seconds / 60:.0f} min" if seconds < 7200 else f"{seconds / 3600:.1f} h"
