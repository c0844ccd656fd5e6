"""Brings words from SudachiDict to a Japanese model whose dictionary is older.

python recent_words.py choose SUDACHI LEXICON TEACHER IPADIC   those that fit the model, with their counts
python recent_words.py join SUDACHI LEXICON CHOSEN [TEACHER] < TEXT   the text, with each of them whole

With TEACHER, a compound in katakana that recurs there is a word, as it is to MeCab.
"""

import functools
import math
import re
import sys
from collections import Counter
from collections.abc import Collection, Iterable, Iterator

import ahocorasick
from japanese_teacher import cut_at, cuts_of

from mmtools.model.lexicons.loading import read_lexicons
from mmtools.segmenter import Segmenter
from mmtools.streams.encodings import InputOptions
from mmtools.streams.lines import read_lines

LONGEST = 14
KATAKANA = re.compile("[ァ-ヺ][ァ-ー]{2,}")
LONG_KATAKANA = re.compile("[ァ-ー]{6,}")
WRITTEN_IN_JAPANESE = re.compile("[ぁ-ゖァ-ー一-鿿々]{2,}")
# How often the teacher's text may be expected to spell a new word by chance, across its own words.
MOST_BY_CHANCE = {"name": 0.02, "other": 0.1}
EVERYDAY_COUNT = 200
LEAST_COUNT_FOR_COMPOUND = 2
SHREDDED = re.compile(" [ぁぃぅぇぉ]")  # an analyser that met a drawn-out vowel has gone wrong before it too


def occurrences(words: Iterable[str], teacher: str) -> tuple[Counter[str], Counter[str]]:
    """How often each is some of the teacher's words, and how often it ends inside one of them."""
    automaton = ahocorasick.Automaton()
    for word in words:
        automaton.add_word(word, word)
    automaton.make_automaton()
    whole, crossing = Counter[str](), Counter[str]()
    for line in read_lines(teacher, InputOptions()):
        pieces = line.split()
        cuts = cuts_of(pieces)
        for last, word in automaton.iter("".join(pieces)):
            if last + 1 - len(word) in cuts and not cuts.isdisjoint(range(last + 2 - len(word), last + 1)):
                (whole if last + 1 in cuts else crossing)[word] += 1
    return whole, crossing


def is_compound(pieces: list[str], counts: dict[str, int], own_count: int) -> bool:
    """Everyday words side by side, as 炒め 物, which our standards leave apart."""
    return all(counts.get(piece, 0) - own_count >= EVERYDAY_COUNT for piece in pieces)


def is_shredded_kana(word: str, pieces: list[str]) -> bool:
    """An interjection or an adverb in hiragana, which an old dictionary spells from particles."""
    return bool(re.fullmatch("[ぁ-ゖ]{4,}", word)) and len(pieces) > 2 and max(map(len, pieces)) <= 2


def fits_standard(word: str, pieces: list[str], is_name: bool) -> bool:
    """Unlike UniDic's, our standards split off numerals, affixes, particles and whole kanji words."""
    if KATAKANA.fullmatch(word):
        return True
    if re.fullmatch("[ぁ-ー]+", word) or (
        re.search("[ぁ-ゖ]$|^[一二三四五六七八九十百千万おご御]", word) and not is_name
    ):
        return False
    return all(len(piece) == 1 or re.search("[ぁ-ゖ]", piece) for piece in pieces)


def choose(sudachi: str, lexicon: str, teacher: str, ipadic: str) -> Iterator[str]:
    loanwords = set(filter(KATAKANA.fullmatch, read_lexicons([ipadic], InputOptions(), "plain").entries))
    known = read_lexicons([lexicon], InputOptions(), "plain").entries
    counts = {word: count for word, count in known.items() if count and isinstance(count, int)}
    starting, total = Counter[str](), sum(counts.values())
    for word, count in counts.items():
        starting[word[0]] += count
    is_name, spoken = dict[str, bool](), set[str]()
    for word, tag, _ in (line.split("\t") for line in read_lines(sudachi, InputOptions())):
        if (
            word not in known
            and len(word) <= LONGEST
            and WRITTEN_IN_JAPANESE.fullmatch(word)
            and "数詞" not in tag
        ):
            is_name[word] = is_name.get(word, True) and "固有名詞" in tag
            if tag.startswith(("感動詞,一般", "副詞")):
                spoken.add(word)
    whole, crossing = occurrences(is_name, teacher)
    for word, pieces in zip(is_name, Segmenter(lexicon, merge=False).batch(is_name), strict=True):
        by_chance = math.prod(counts.get(piece, 0) / total for piece in pieces[:-1]) * starting[pieces[-1][0]]
        is_spoken = word in spoken and is_shredded_kana(word, pieces)
        is_attested = whole[word] > 10 * by_chance and (is_spoken or KATAKANA.fullmatch(word))
        is_harmless = is_attested or by_chance < MOST_BY_CHANCE["name" if is_name[word] else "other"]
        if not (is_name[word] or is_spoken or word in loanwords) and is_compound(pieces, counts, whole[word]):
            continue
        if (
            (is_spoken or fits_standard(word, pieces, is_name[word]))
            and is_harmless
            and 4 * crossing[word] <= whole[word]
        ):
            yield f"{word}\t{whole[word]}" if whole[word] else word


def is_lumped(word: str, loanwords: Collection[str]) -> bool:
    """MeCab makes one unknown word of a run of katakana, even of words that it knows."""
    return any(
        word[:cut] in loanwords and (word[cut:] in loanwords or is_lumped(word[cut:], loanwords))
        for cut in range(3, len(word) - 2)
    )


def recurring_compounds(teacher: str) -> set[str]:
    counts = Counter(
        word for line in read_lines(teacher, InputOptions()) for word in LONG_KATAKANA.findall(line)
    )
    return {word for word, count in counts.items() if count >= LEAST_COUNT_FOR_COMPOUND}


def join(sudachi: str, lexicon: str, chosen: str, teacher: str | None = None) -> Iterator[str]:
    """A sentence is left out where the teacher is probably wrong, as when it cuts a recent word."""
    known, counts = (read_lexicons([path], InputOptions(), "plain").entries for path in (lexicon, chosen))
    units = {line.partition("\t")[0] for line in read_lines(sudachi, InputOptions())}
    loanwords = {word for word in [*filter(known.get, known), *counts] if KATAKANA.fullmatch(word)}
    counts |= {word: 0 for word in known if word in units and KATAKANA.fullmatch(word)}
    sure = known.keys() | counts.keys() | (recurring_compounds(teacher) if teacher else set())

    @functools.cache
    def is_doubtful(word: str) -> bool:
        return word not in sure and len(word) < 30 and is_lumped(word, loanwords)

    automaton = ahocorasick.Automaton()
    for word in counts:
        automaton.add_word(word, word)
    automaton.make_automaton()
    for line in read_lines("-", InputOptions()):
        pieces = line.split()
        if SHREDDED.search(line) or any(map(is_doubtful, LONG_KATAKANA.findall(line))):
            continue
        text, cuts = "".join(pieces), cuts_of(pieces)
        found = [(last + 1 - len(word), -last - 1) for last, word in automaton.iter(text)]
        for start, end in ((start, -negated) for start, negated in sorted(found)):
            inner = cuts.intersection(range(start + 1, end))
            if start in cuts and end in cuts:
                cuts -= inner
            elif start in cuts and inner and counts[text[start:end]]:
                break
        else:
            yield " ".join(cut_at(text, cuts)) if found else line


if __name__ == "__main__":
    lines = choose(*sys.argv[2:]) if sys.argv[1] == "choose" else join(*sys.argv[2:])
    sys.stdout.writelines(f"{line}\n" for line in lines)
