"""The word lists that the Chinese teacher consults, and the form in which its text is kept."""

import functools
import re
from collections.abc import Iterator

from mmtools.streams.encodings import InputOptions
from mmtools.streams.lines import read_lines

HAN = re.compile("[一-鿿]+")
WORD_AFTER_PLACE = re.compile(
    "(?<=..)(自治[区州县旗]|特别行政区|街道|地区|开发区)$"
)  # a word, and no mere suffix
FUNCTION_WORDS = set(
    "我你他她它这那很太真最更也都还就才不没别已又再的了着过是在有和与及把被从对到给为要上中地得等吗呢吧啊"
)
Tagged = list[tuple[str, str]]


def rows_of(path: str, separator: str = "\t") -> Iterator[list[str]]:
    return (line.split(separator) for line in read_lines(path, InputOptions()))


def tagged_lines(path: str) -> Iterator[Tagged]:
    """A TAB stands between words, and a space between a word and its tag."""
    for row in rows_of(path):
        yield [item.rpartition(" ")[::2] for item in row]


class WordLists:
    """`folder` has CC-CEDICT, THUOCL and the place names; `jieba` is the path of its dict.txt."""

    def __init__(self, folder: str, jieba: str) -> None:
        self.cedict_rows = list(rows_of(f"{folder}/zh.cedict.tsv.xz"))
        self.dictionary = {row[0] for row in self.cedict_rows}
        self.proper_names = self.dictionary - {row[0] for row in self.cedict_rows if not row[2][:1].isupper()}
        self.surnames = {row[0] for row in self.cedict_rows if len(row[0]) == 1 and row[2][:1].isupper()}
        self.fields = {row[0]: row[2] for row in rows_of(f"{folder}/zh.thuocl.tsv.xz") if row[2] != "poem"}
        divisions = (row[0] for row in rows_of(f"{folder}/zh.divisions.tsv.xz"))
        self.places = {
            name for name in divisions if HAN.fullmatch(name) and not WORD_AFTER_PLACE.search(name)
        }
        jieba_rows = list(rows_of(jieba, " "))
        self.counts = {word: int(count) for word, count, _ in jieba_rows}
        self.tags = {word: tag for word, _, tag in jieba_rows}

    @functools.cached_property
    def idioms(self) -> set[str]:
        return {word for word, field in self.fields.items() if field == "chengyu" and len(word) == 4}
