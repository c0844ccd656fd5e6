"""Brings words from SudachiDict to a Japanese model whose dictionary is older.

python recent_words.py choose SUDACHI LEXICON TEACHER   those that fit the model, with their counts
python recent_words.py join CHOSEN < TEACHER            the teacher's text, with each of them whole
"""

import itertools
import math
import re
import sys
from collections import Counter
from collections.abc import Iterable, Iterator

import ahocorasick

from mmtools.model.lexicons.user import read_lexicons
from mmtools.segmenter import Segmenter
from mmtools.streams.encodings import InputOptions
from mmtools.streams.lines import read_lines

LONGEST = 14
KATAKANA = re.compile("[ァ-ヺ][ァ-ー]{2,}")
WRITTEN_IN_JAPANESE = re.compile("[ぁ-ゖァ-ー一-鿿々]{2,}")
# How often the teacher's text may be expected to spell a new word by chance, across its own words.
MOST_BY_CHANCE = {"name": 0.05, "other": 0.5}


def occurrences(words: Iterable[str], teacher: str) -> tuple[Counter[str], Counter[str]]:
    """How often each is some of the teacher's words, and how often it ends inside one of them."""
    automaton = ahocorasick.Automaton()
    for word in words:
        automaton.add_word(word, word)
    automaton.make_automaton()
    whole, crossing = Counter[str](), Counter[str]()
    for line in read_lines(teacher, InputOptions()):
        pieces = line.split()
        cuts = set(itertools.accumulate(map(len, pieces), initial=0))
        for last, word in automaton.iter("".join(pieces)):
            if last + 1 - len(word) in cuts and not cuts.isdisjoint(range(last + 2 - len(word), last + 1)):
                (whole if last + 1 in cuts else crossing)[word] += 1
    return whole, crossing


def fits_standard(word: str, pieces: list[str], is_name: bool) -> bool:
    """Unlike UniDic's, our standards split off numerals, affixes, particles and whole kanji words."""
    if KATAKANA.fullmatch(word):
        return True
    if re.fullmatch("[ぁ-ー]+", word) or (
        re.search("[ぁ-ゖ]$|^[一二三四五六七八九十百千万おご御]", word) and not is_name
    ):
        return False
    return all(len(piece) == 1 or re.search("[ぁ-ゖ]", piece) for piece in pieces)


def choose(sudachi: str, lexicon: str, teacher: str) -> Iterator[str]:
    known = read_lexicons([lexicon], InputOptions(), "plain").entries
    counts = {word: count for word, count in known.items() if count and isinstance(count, int)}
    starting, total = Counter[str](), sum(counts.values())
    for word, count in counts.items():
        starting[word[0]] += count
    is_name: dict[str, bool] = {}
    for word, tag, _ in (line.split("\t") for line in read_lines(sudachi, InputOptions())):
        if (
            word not in known
            and len(word) <= LONGEST
            and WRITTEN_IN_JAPANESE.fullmatch(word)
            and "数詞" not in tag
        ):
            is_name[word] = is_name.get(word, True) and "固有名詞" in tag
    whole, crossing = occurrences(is_name, teacher)
    for word, pieces in zip(is_name, Segmenter(lexicon, merge=False).batch(is_name), strict=True):
        by_chance = math.prod(counts.get(piece, 0) / total for piece in pieces[:-1]) * starting[pieces[-1][0]]
        is_harmless = (
            by_chance < MOST_BY_CHANCE["name" if is_name[word] else "other"]
            or whole[word] > 10 * by_chance
            and KATAKANA.fullmatch(word)
        )
        if fits_standard(word, pieces, is_name[word]) and is_harmless and 4 * crossing[word] <= whole[word]:
            yield f"{word}\t{whole[word]}" if whole[word] else word


def join(chosen: str) -> Iterator[str]:
    words = set(read_lexicons([chosen], InputOptions(), "plain").entries)
    prefixes = {word[:end] for word in words for end in range(1, len(word))}
    for line in read_lines("-", InputOptions()):
        pieces, start = line.split(" "), 0
        while start < len(pieces):
            if pieces[start] in prefixes:
                end = start + 2
                longest = start + 1
                while end <= len(pieces):
                    joined = "".join(pieces[start:end])
                    longest = end if joined in words and pieces[end - 1] else longest
                    if joined not in prefixes:
                        break
                    end += 1
                pieces[start:longest] = ["".join(pieces[start:longest])]
            start += 1
        yield " ".join(pieces)


if __name__ == "__main__":
    lines = choose(*sys.argv[2:]) if sys.argv[1] == "choose" else join(*sys.argv[2:])
    sys.stdout.writelines(f"{line}\n" for line in lines)
