"""Shows how far long work has come."""

from __future__ import annotations

import sys
import time

_QUIET_SECONDS = 1.0
_WIDTH = 60


class Progress:
    """One line on standard error that is rewritten and then cleared, in a terminal or a notebook."""

    def __init__(self) -> None:
        self._start = time.monotonic()
        self._is_shown = False

    def show(self, stage: str, done: int, total: int) -> None:
        seconds = time.monotonic() - self._start
        if seconds >= _QUIET_SECONDS and ("ipykernel" in sys.modules or (sys.stderr and sys.stderr.isatty())):
            share = f" {done / total:.0%}" if total else ""
            self._write(f"{stage}{share}, {seconds:.0f} s")
            self._is_shown = True

    def clear(self) -> None:
        if self._is_shown:
            self._write("")
            sys.stderr.write("\r")

    def _write(self, line: str) -> None:
        sys.stderr.write("\r" + line.ljust(_WIDTH))
        sys.stderr.flush()
