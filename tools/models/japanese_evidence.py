"""Counts what other sources say of the tagger's words: python japanese_evidence.py OWN IPADIC GOLD

OWN and IPADIC are analyses of the same lines, and GOLD is a corpus in the tagger's own standard. A row of the
output has a count, a kind of evidence, what it says, a word and its features, and the word's context.
"""

import itertools
import re
import sys
from collections import Counter
from collections.abc import Iterator

from japanese_teacher import TO_HIRAGANA, analyses

from mmtools.streams.encodings import InputOptions
from mmtools.streams.lines import read_lines

# The contexts of a reading, as the kernel's tagger marks them before a word.
AFTER_NUMERAL, AFTER_NOUN, ALONE = "=", "+", ""
KANJI = re.compile("[一-鿿々]")
LINE_STEP = 3  # more lines change little
Row = tuple[str, str]  # a word and its features


def context_after(word: str, features: str, own_context: str) -> str:
    """A number with its counter makes no compound with what follows, as 前 in 十年前 and in 紀元前 shows."""
    if features.startswith("名詞,数詞"):
        return AFTER_NUMERAL
    if own_context == AFTER_NUMERAL:
        return ALONE
    is_nominal = features.startswith(("名詞,", "接頭辞,", "接尾辞,名詞性"))
    return AFTER_NOUN if is_nominal and KANJI.match(word[-1:]) else ALONE


def with_contexts(lines: list[str]) -> Iterator[tuple[str, str, str]]:
    context = ALONE
    for line in lines:
        word, _, features = line.rstrip("\n").partition("\t")
        yield word, ",".join(features.split(",")[:6]), context
        context = context_after(word, features, context)


def evidence_in(own: list[str], ipadic: list[str]) -> Iterator[tuple[str, ...]]:
    theirs = [line.rstrip("\n").partition("\t")[::2] for line in ipadic]
    numbers = {
        cut: n for n, cut in enumerate(itertools.accumulate((len(word) for word, _ in theirs), initial=0))
    }
    end = 0
    for word, features, context in with_contexts(own):
        start, end = end, end + len(word)
        if start not in numbers or end not in numbers or features.startswith(("助詞", "特殊")):
            continue
        pieces = theirs[numbers[start] : numbers[end]]
        fields = [piece.split(",") for _, piece in pieces]
        if "".join(piece for piece, _ in pieces) != word or min(map(len, fields)) < 9:
            continue
        if KANJI.search(word):
            yield "reading", "".join(row[7] for row in fields).translate(TO_HIRAGANA), word, features, context
        elif features.startswith("動詞") and fields[0][0] == "動詞":
            yield "lemma", fields[0][6], word, features, ALONE
        if len(word) < 4 and not KANJI.search(word):
            is_interjection = len(pieces) == 1 and fields[0][0] in ("感動詞", "フィラー")
            yield "interjection", str(is_interjection), word, features, ALONE


def main(own: str, ipadic: str, gold: str) -> Iterator[str]:
    counts = Counter[tuple[str, ...]]()
    for pair in itertools.islice(zip(analyses(own), analyses(ipadic), strict=True), 0, None, LINE_STEP):
        counts.update(evidence_in(*pair))
    for is_end, lines in itertools.groupby(read_lines(gold, InputOptions()), lambda line: line == "EOS"):
        for word, features, context in with_contexts([] if is_end else list(lines)):
            for reading in features.split(",")[-1].split("/") if KANJI.search(word) else ():
                counts["gold", reading, word, features, context] += 1
    return ("\t".join([str(count), *key]) for key, count in sorted(counts.items()))


if __name__ == "__main__":
    sys.stdout.writelines(f"{line}\n" for line in main(*sys.argv[1:]))
