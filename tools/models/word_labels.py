"""Labels the words of four dictionaries: python word_labels.py JUMANDIC IPADIC UNIDIC SUDACHI > FILE

JUMANDIC is a folder of sources, IPADIC and UNIDIC are lexicons, and SUDACHI is the word list.
A row has a word, a letter for each source that lists it, and its part of speech with a band of its cost.
"""

import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from mmtools.model.lexicons.loading import read_lexicons
from mmtools.streams.encodings import InputOptions
from mmtools.streams.lines import read_lines

# jumandic has its own words and those gathered from the web. Sudachi has words, people and other names.
JUMANDIC, GATHERED, IPADIC, UNIDIC, SUDACHI, PERSON, NAME = SOURCES = "jgiuspn"
WRITTEN_IN_JAPANESE = re.compile("[ぁ-ー㐀-鿿々〆]+")
COST_BAND = 3000


def jumandic_entries(folder: str) -> Iterator[tuple[int, str, str, str]]:
    """The cost, word, tag and source of each."""
    for path in sorted(Path(folder).glob("*.csv")):
        source = GATHERED if path.stem in ("Auto", "Wikipedia") else JUMANDIC
        for line in path.read_text("utf-8", "replace").splitlines():
            word, _, _, cost, pos, subclass, _, form, *_ = line.split(",")
            if WRITTEN_IN_JAPANESE.fullmatch(word):
                yield int(cost), word, f"{pos},{subclass},{form}", source


def labelled_words(jumandic: str, ipadic: str, unidic: str, sudachi: str) -> Iterator[str]:
    sources, tags = defaultdict[str, set[str]](set), dict[str, str]()
    for cost, word, tag, source in sorted(jumandic_entries(jumandic)):
        sources[word].add(source)
        tags.setdefault(word, f"{tag},{cost // COST_BAND}")
    for lexicon, source in ((ipadic, IPADIC), (unidic, UNIDIC)):
        for word in read_lexicons([lexicon], InputOptions(), "plain").entries:
            sources[word].add(source)
    for word, tag, _ in (line.split("\t") for line in read_lines(sudachi, InputOptions())):
        sources[word].add(PERSON if "人名" in tag else NAME if "固有" in tag else SUDACHI)
        tags.setdefault(word, tag)
    for word in sorted(filter(WRITTEN_IN_JAPANESE.fullmatch, sources)):
        yield f"{word}\t{''.join(sorted(sources[word]))}\t{tags.get(word, '*')}\n"


if __name__ == "__main__":
    sys.stdout.writelines(labelled_words(*sys.argv[1:]))
