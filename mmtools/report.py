"""Warnings and progress, for whoever is listening."""

import sys
import time

from mmtools.lean import Any

SECONDS_BEFORE_BAR = 2.0
ESCAPES = {point: f"\\x{point:02x}" for point in [*range(32), *range(127, 160)] if point != ord("\t")}


def printable(text: str) -> str:
    """A terminal would obey a control character in a user's text, so each is shown as an escape."""
    return text.translate(ESCAPES)


class Progress:
    """A bar that appears once the work has proved long, so short runs never import it."""

    def __init__(self, shown: bool, title: str, total: int | None, unit: str) -> None:
        self._due = time.monotonic() + SECONDS_BEFORE_BAR if shown else None
        self._settings = {
            "desc": printable(title),
            "total": total,
            "unit": unit,
            "unit_scale": True,
            "leave": False,
        }
        self._done = 0
        self._bar: Any = None

    def advance(self, amount: int = 1) -> None:
        """Count more of the work as done."""
        self._done += amount
        if self._bar is not None:
            self._bar.update(amount)
        elif self._due is not None and time.monotonic() > self._due:
            from tqdm import tqdm

            self._bar = tqdm(initial=self._done, **self._settings)

    def __enter__(self) -> "Progress":
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar is not None:
            self._bar.close()


class Reporter:
    """With a command's name it writes to standard error; without, it raises Python warnings."""

    def __init__(self, command: str | None = None, quiet: bool = False) -> None:
        self._command = command
        self._quiet = quiet

    def say(self, message: str) -> None:
        """Warn, unless asked to be quiet."""
        if self._quiet:
            return
        if self._command is None:
            import warnings

            warnings.warn(message, stacklevel=2)
        elif sys.stderr is not None:
            print(f"{self._command}: {printable(message)}", file=sys.stderr, flush=True)

    def note(self, message: str) -> None:
        """Tell a command's user of something that is too ordinary for a Python warning."""
        if self._command is not None:
            self.say(message)

    def progress(self, title: str, total: int | None = None, unit: str = "") -> Progress:
        """A bar, which shows only at a terminal."""
        shown = self._command is not None and not self._quiet and sys.stderr is not None
        return Progress(shown and sys.stderr.isatty(), title, total, unit)


def counted(count: int, noun: str, plural: str = "") -> str:
    """A number and its noun."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"
