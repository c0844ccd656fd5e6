"""One-line hints for calls that are probably mistakes."""

import os

from mmtools.kernel.formats.read_text import TextReader
from mmtools.lean import Callable, Iterator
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


def _with_hint(
    tasks: Iterator[Task], applies: Callable[[Task], bool], say: Callable[[str], None]
) -> Iterator[Task]:
    for task in tasks:
        is_telling = not task.lines.data.isascii()
        if is_telling and applies(task):
            say(task.lines.name)
        yield task
        if is_telling:
            break
    yield from tasks


def say_chinese(name: str, reporter: Reporter) -> None:
    """Warn that the default model does not suit this file."""
    reporter.say(f"{name}: this looks like Chinese, and the model is Japanese; try -m zh-general")


def with_language_hint(tasks: Iterator[Task], reporter: Reporter) -> Iterator[Task]:
    """The same tasks, after a warning if the first text beyond ASCII is Chinese."""
    return _with_hint(
        tasks,
        lambda task: is_plainly_chinese(task.lines.data),
        lambda name: say_chinese(name, reporter),
    )


def is_plainly_unsegmented(sample: bytes) -> bool:
    """Most kana and Han stand in runs that are too long for words, or that hold a full stop or a comma."""
    runs = [
        (sum("ぁ" <= c <= "\u9fff" and not "゠" <= c <= "ヿ" for c in run), run)
        for run in sample[:3000].decode("utf-8", "ignore").split()
    ]
    unsegmented = sum(
        size for size, run in runs if size > 8 or (size > 2 and any(mark in run for mark in "。、，！？"))
    )
    return 2 * unsegmented > sum(size for size, _ in runs)


def with_unsegmented_hint(tasks: Iterator[Task], reporter: Reporter) -> Iterator[Task]:
    """The same tasks, after a warning if the first plain text beyond ASCII has not been cut."""
    advice = "pipe it through mm-segment first, or use mm-segment --tags"
    return _with_hint(
        tasks,
        lambda task: isinstance(task.reader, TextReader) and is_plainly_unsegmented(task.lines.data),
        lambda name: reporter.say(f"{name}: this text does not look segmented; {advice}"),
    )


def hint_at_dictionary_folder(delimiter: str, reporter: Reporter) -> None:
    """MeCab's -d names a dictionary, and ours a delimiter."""
    if any(os.path.exists(os.path.join(delimiter, name)) for name in ("dicrc", "sys.dic", "matrix.def")):
        advice = f"give -m {delimiter} --method lattice, or first compile its sources with mm-build-dict"
        reporter.say(f"-d is the delimiter between words, but names a MeCab dictionary; {advice}")
