"""A sweep's progress, on one line of a terminal."""

import sys
import time

_INTERVAL = 0.2


class Progress:
    """With `shown` as None, it is shown if standard error is a terminal."""

    def __init__(self, name: str, total: int, shown: bool | None) -> None:
        self._name, self._total = name, total
        self._shown = sys.stderr is not None and (sys.stderr.isatty() if shown is None else shown)
        self._started = time.monotonic()
        self._next = self._started
        self._width = 0

    def update(self, done: int) -> None:
        now = time.monotonic()
        if self._shown and now >= self._next:
            self._next = now + _INTERVAL
            line = f"{self._name}: {100 * done // self._total}% of {self._total:,} inputs"
            if now - self._started > 1:
                line += f", about {(now - self._started) * (self._total - done) / done:.0f} s left"
            self._write(line)

    def clear(self) -> None:
        if self._width:
            self._write("")

    def _write(self, line: str) -> None:
        # Spaces, since not every terminal takes an escape to erase.
        print(f"\r{line:{self._width}}\r", end="", file=sys.stderr, flush=True)
        self._width = len(line)
