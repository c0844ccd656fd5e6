"""A gigabyte through each method and stage: is memory flat, and is every character still there?"""

import math

from bench.running import WORK, megabytes, read_lines, shell, timed, write_lines
from bench.tables import Results, Row, Table, at_most

CHECKSUM = "tr -d ' \\t\\n' | cksum"
WORDS_OF_ROWS = "grep -av '^EOS$' | cut -f1"
# A command, its text, and what turns its output back into that text; None if it is meant to leave some out.
JOBS = [
    ("mm-segment --merge", "ja", "cat"),
    ("mm-segment -m ja-inflected", "ja", "cat"),
    ("mm-segment -m ja-ipadic --method lattice", "ja", "cat"),
    ("mm-segment -m zh-general", "zh", "cat"),
    ("mm-segment -m zh", "zh", "cat"),
    ("mm-segment | mm-tag -O mecab", "ja", WORDS_OF_ROWS),
    ("mm-segment -m zh-general -O mecab", "zh", WORDS_OF_ROWS),
    ("mm-segment -I csv --field 1", "csv", "cat"),
    ("mm-segment --search --lower --normalize --stop-words ja", "ja", None),
    ("mm-segment | mm-count", "ja", None),
    ("mm-keywords", "ja", None),
]


def _row(command: str, language: str, restore: str | None) -> tuple[Row, bool]:
    text = f"spaced.{language}"
    source = f"for _ in $(seq {math.ceil(1000 / megabytes(text))}); do cat {text}; done"
    once = timed(f"cat {text} | {command}", cores=2)
    whole = timed(
        f"{source} | {command}" + (f" | {restore} | {CHECKSUM} > checksum" if restore else ""), cores=2
    )
    is_whole = not restore or (WORK / "checksum").read_text() == shell(f"{source} | {CHECKSUM}")
    verdict = "by design" if not restore else "none" if is_whole else "**some**"
    return (f"`{command}`", round(once.megabytes), round(whole.megabytes), verdict), is_whole


def results() -> Results:
    for language in ("ja", "zh"):  # with plain spaces only, which tr can remove
        write_lines(f"spaced.{language}", (" ".join(line.split()) for line in read_lines(f"all.{language}")))
    cells = (line.replace('"', "") for line in read_lines("spaced.ja"))
    write_lines("spaced.csv", (f'"文{cell}",x' for cell in cells))
    rows, verdicts = zip(*(_row(*job) for job in JOBS), strict=True)
    yield Table("scale", ("Command", "Peak MB on the raw text", "Peak MB on 1 GB", "Characters lost"), rows)
    yield at_most("Commands that lose a character in a gigabyte", verdicts.count(False), 0)
