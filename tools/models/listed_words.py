"""What IPADIC and SudachiDict list: the readings and the parts of speech of words that no text may have."""

from collections import defaultdict
from typing import NamedTuple

from kanji_readings import HIRAGANA, TO_HIRAGANA, KanjiReadings

from mmtools.model.mecab.lattice import read_mecab
from mmtools.streams.encodings import InputOptions
from mmtools.streams.lines import read_lines


class Listing(NamedTuple):
    tag: str  # the first four features
    reading: str  # in hiragana


class ListedWords:
    def __init__(self, ipadic_folder: str, sudachi_list: str) -> None:
        self.ipadic = defaultdict[str, list[Listing]](list)  # the cheapest first
        self.sudachi = defaultdict[str, list[Listing]](list)
        entries = read_mecab(ipadic_folder, InputOptions(), whole=True).entries
        for entry in sorted(entries, key=lambda entry: entry.cost):
            fields = entry.features.split(",")
            self.ipadic[entry.surface].append(Listing(",".join(fields[:4]), fields[7].translate(TO_HIRAGANA)))
        for line in read_lines(sudachi_list, InputOptions()):
            word, tag, reading = line.split("\t")
            self.sudachi[word].append(Listing(",".join(tag.split(",")[:4]), reading.translate(TO_HIRAGANA)))
        self.ipadic.default_factory = self.sudachi.default_factory = None

    def listings(self, word: str) -> list[Listing]:
        return self.ipadic.get(word, []) + self.sudachi.get(word, [])

    def readings(self, word: str) -> list[str]:
        """The likeliest first: those that both give, and those of common words before those of names."""
        old, new = (
            {listing.reading for listing in each.get(word, ())} for each in (self.ipadic, self.sudachi)
        )
        ranked = sorted(
            self.listings(word), key=lambda listing: (listing.reading not in old & new, "固有" in listing.tag)
        )
        return list(dict.fromkeys(filter(HIRAGANA.fullmatch, (listing.reading for listing in ranked))))

    def kanji_readings(self) -> KanjiReadings:
        return KanjiReadings(
            (word, listing.reading)
            for each in (self.ipadic, self.sudachi)
            for word, listings in each.items()
            for listing in listings
        )
