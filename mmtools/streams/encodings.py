"""The options for reading a file, and the way between UTF-8 and str that keeps invalid bytes."""

from mmtools.lean import Iterable, Literal, NamedTuple
from mmtools.report import Reporter

ErrorPolicy = Literal["pass", "replace", "strict"]
MAX_LINE_BYTES = 256 * 1024 * 1024


class InputOptions(NamedTuple):
    """How files are read."""

    reporter: Reporter = Reporter()
    encoding: str | None = None
    errors: ErrorPolicy = "pass"
    max_line_bytes: int = MAX_LINE_BYTES
    encoding_if_unclear: str | None = None
    encoding_flag: str = "-e"  # what an error advises
    jobs: int = 1  # threads that take turns at reading
    is_text: bool = False  # the user says so, whatever the first bytes look like


def to_text(data: bytes) -> str:
    """Invalid bytes become lone surrogates."""
    return data.decode("utf-8", "surrogateescape")


def to_bytes(text: str) -> bytes:
    """The reverse of to_text."""
    return text.encode("utf-8", "surrogateescape")


def lines_to_bytes(lines: Iterable[str]) -> bytes:
    """Each line with an LF after it."""
    return to_bytes("\n".join([*lines, ""]))


def as_valid_text(text: str) -> str:
    """With U+FFFD for invalid bytes, for a format that cannot hold them."""
    return to_bytes(text).decode("utf-8", "replace")
