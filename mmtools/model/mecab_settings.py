"""MeCab's files of settings: a dictionary's dicrc, and a mecabrc."""

import os

from mmtools.errors import file_error
from mmtools.lean import Iterator
from mmtools.report import Reporter
from mmtools.streams.encodings import to_text

# These change MeCab's answers. It reads no setting from a file whose option has a default, such as nbest.
NOT_FOLLOWED = ("userdic", "unk-feature", "partial", "all-morphs")


def _settings(path: str) -> Iterator[tuple[int, str, str]]:
    try:
        with open(path, "rb") as file:
            lines = to_text(file.read()).split("\n")
    except FileNotFoundError:
        return
    except OSError as error:
        raise file_error(path, error) from None
    for number, line in enumerate(lines, 1):
        name, is_setting, value = line.removesuffix("\r").partition("=")
        if is_setting and not name.startswith((";", "#")):
            yield number, name.strip(), value.lstrip(" \t")


def read_settings(path: str) -> dict[str, str]:
    """As in MeCab, the first line with a name wins. A missing file has none."""
    return {name: value for _, name, value in reversed([*_settings(path)])}


def warn_of_settings(folder: str, reporter: Reporter) -> None:
    """Of those in its dicrc that the commands do not follow."""
    path = os.path.join(folder, "dicrc")
    for number, name, value in _settings(path):
        if name in NOT_FOLLOWED and value.strip() not in ("", "0"):
            advice = "give its words with -u" if name == "userdic" else "expect some differences"
            reporter.say(f"{path}:{number}: {name} changes MeCab's answers but not ours; {advice}")
