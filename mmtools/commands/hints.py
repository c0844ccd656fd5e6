"""One-line hints for calls that are probably mistakes."""

import os
from collections.abc import Iterator

from mmtools.report import Reporter
from mmtools.streams.pump import Task


def is_plainly_chinese(sample: bytes) -> bool:
    """Hardly any kana, and characters that Japanese does not use."""
    text = sample[:3000].decode("utf-8", "ignore")
    han = sum("\u4e00" <= character <= "\u9fff" for character in text)
    if han < 8 or 50 * sum("ぁ" <= character <= "ヺ" for character in text) > han:
        return False
    foreign = sum(
        c in "這們麼嗎沒" or not c.encode("cp932", "ignore") for c in text if "\u4e00" <= c <= "\u9fff"
    )
    return foreign >= 2 and 100 * foreign >= han


def with_language_hint(tasks: Iterator[Task], reporter: Reporter) -> Iterator[Task]:
    """The same tasks, after a warning if the first text beyond ASCII is Chinese."""
    for task in tasks:
        is_telling = not task.lines.data.isascii()
        if is_telling and is_plainly_chinese(task.lines.data):
            reporter.say(f"{task.lines.name}: this looks like Chinese, and the model is Japanese; try -m zh")
        yield task
        if is_telling:
            break
    yield from tasks


def hint_at_dictionary_folder(delimiter: str, reporter: Reporter) -> None:
    """MeCab's -d names a dictionary, and ours a delimiter."""
    if any(os.path.exists(os.path.join(delimiter, name)) for name in ("dicrc", "sys.dic", "matrix.def")):
        advice = f"compile it with mm-build-dict {delimiter} --method lattice -o my.mm, and give -m my.mm"
        reporter.say(f"-d is the delimiter between words, but names a MeCab dictionary; {advice}")
