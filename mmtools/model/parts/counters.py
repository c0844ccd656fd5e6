"""Compiles the table of counters, whose own first lines give its format, for the kernel's Numerals."""

import re

from mmtools.model.container import Section
from mmtools.model.lexicon import trie_sections
from mmtools.model.model import Model
from mmtools.model.parts.text_source import Row, TextSource
from mmtools.report import Reporter

ENDINGS = "123456789十百千万何0"  # the last is for any other numeral
ENDINGS_IN_N = "34千万何"
DOUBLING = "っ"  # as a numeral's reading, it takes the place of the last kana
DIFFERENCE = re.compile(f"([{ENDINGS}ん]|[全月][0-9]{{1,2}})=([ぁ-ゖ]*)\\|([ぁ-ゖー]*)")
# For a counter's first kana, the endings that double its consonant.
DOUBLED = {"かきくけこはひふへほぱぴぷぺぽ": "168十百", "さしすせそたちつてと": "18十"}
H_TO_P = str.maketrans("はひふへほ", "ぱぴぷぺぽ")


def _readings(row: Row) -> dict[str, tuple[str, str]]:
    """By the numeral's ending: what it becomes, if anything, and the counter's reading."""
    _, reading, differences = [*row.fields, ""][:3]
    doubled = next((endings for kana, endings in DOUBLED.items() if reading[0] in kana), "")
    readings = dict.fromkeys(ENDINGS, ("", reading))
    readings |= dict.fromkeys(doubled, (DOUBLING, reading[0].translate(H_TO_P) + reading[1:]))
    for difference in differences.split():
        if not (match := DIFFERENCE.fullmatch(difference)):
            raise row.error(f"{difference[:40]!r} is not WHEN=NUMERAL|COUNTER; fix the row")
        for key in ENDINGS_IN_N if match[1] == "ん" else [match[1]]:
            readings[key] = match[2], match[3] or reading
    return readings


def compile_counters(source: TextSource, _model: Model, _reporter: Reporter) -> dict[str, Section]:
    """A table replaces the one before it."""
    values, text = dict[str, int](), bytearray(b"\0")
    for row in source.rows():
        if len(row.fields) not in (2, 3) or not re.fullmatch("[ぁ-ゖー]+", row.fields[1]):
            raise row.error("expected counters, a TAB and their reading in hiragana; fix the row")
        for key, (numeral, counter) in _readings(row).items():
            values |= {f"{key}|{word}": len(text) for word in row.fields[0].split()}
            text += f"{numeral}\0{counter}\0".encode()
    trie = trie_sections("counters", values, values.values(), [1] * len(values), exact=True)
    return {"counters.readings": bytes(text), **trie}
