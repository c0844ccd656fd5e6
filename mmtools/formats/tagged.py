"""A sentence on each line, with a tag after each word: 猫/名詞, 我们/r or 我们_PN."""

import re
from collections.abc import Iterable, Iterator

from mmtools.formats.layout import Layout
from mmtools.formats.sentence import Line, Sentence, sentence_of
from mmtools.streams.encodings import to_text
from mmtools.streams.lines import Lines
from mmtools.streams.white_space import WORD

SENTENCE_END = None
TAG = r"[A-Za-z][-+$\w]{0,15}?|[^\W\d]{0,4}(?:詞|記号|特殊|接頭辞|接尾辞|語尾|フィラー|その他|空白)[^/]*"
# KyTea adds a reading, and People's Daily closes a phrase with a bracket and its tag.
TAGGED_WORD = re.compile(rf"(.+?)(?:/({TAG})(?:/[ぁ-ー]+)?|_([A-Z]{{1,5}}))(\][a-z]+)?")
LEAST_SHARE_TAGGED = 0.9


def sentences(lines: Iterable[Line]) -> Iterator[Sentence]:
    """Any white space separates words."""
    for line in lines:
        words, tags = [], []
        for token in WORD.findall(line.text):
            match = TAGGED_WORD.fullmatch(token)
            if match is None:
                raise line.error(f"{token[:40]!r} has no tag; write word/tag, or read the file with -I text")
            words.append(match[1].removeprefix("[") or "[")
            tags.append(match[2] or match[3])
        yield sentence_of(line, words, tags)


def recognises(head: Lines, _: Layout) -> bool:
    """Do nearly all words have a tag? Paths and addresses alone are no evidence."""
    matches = [TAGGED_WORD.fullmatch(token[-80:]) for token in WORD.findall(to_text(head.data[:100_000]))]
    words = [match[1] for match in matches if match]
    return len(words) >= LEAST_SHARE_TAGGED * len(matches) and not "".join(words).isascii()
