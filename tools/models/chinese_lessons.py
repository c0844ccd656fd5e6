"""Turns the Chinese teacher's text into what the models learn from.

python chinese_lessons.py lexicon WORDS JIEBA TEACHER   the words of zh-general, with their counts
python chinese_lessons.py general WORDS JIEBA TEACHER   its corpus: the text, varied, and bare words
python chinese_lessons.py overlaps WORDS JIEBA TEACHER MODEL   overlapping words that the model welds
python chinese_lessons.py ud WORDS JIEBA TEACHER MODEL GOLD   lines that mend the non-words of zh
"""

import itertools
import random
import sys
from collections import Counter
from collections.abc import Iterator

from chinese_lists import FUNCTION_WORDS, HAN, Tagged, WordLists, rows_of, tagged_lines
from chinese_overlaps import Overlaps, verbs_after_names
from japanese_teacher import cut_at, cuts_of

from mmtools.segmenter import Segmenter

LONGEST_WORD = 8
LEAST_COUNT_FOR_NEW_WORD = 8
DICTIONARY_COUNT = 8  # the least for a word of CC-CEDICT, which sets it above those of the looser lists
NAME_COPIES = 2
NAMES_BEFORE_VERBS = 0.3
# The text has hardly any kana, Greek, Cyrillic, Arabic, Thai or Hangul.
ALPHABETS = [
    [chr(point) for point in range(ord(first), ord(last) + 1)]
    for first, last in ("あん", "アン", "αω", "ая", "بغ", "กฮ", "가힣")
]
SWAPPED_LINES, SWAPPED_WORDS = 0.4, 0.4
LONGEST_UD_LESSON = 40
LINES_FOR_SHORT_NAME, SHORT_NAME_COPIES = 3, 2
# The occurrences of a lump that are taught: none of a rare one, and more of a common one.
TAUGHT_LUMPS = (20, 50, 100, 200, 400, 800)
TAGS_OF_FIELDS = {"chengyu": "i", "diming": "LOC", "lishimingren": "PER"}
SWAPPED_TAGS = {"n": "n", "nz": "nz", "ns": "LOC", "v": "v", "vn": "vn", "a": "a", "i": "i", "nrt": "PER"}


def is_phrase(lists: WordLists, word: str) -> bool:
    """Is it only in the looser lists, and made of words that a dictionary has?"""
    if (
        word in lists.dictionary
        or word in lists.idioms
        or word in lists.places
        or lists.tags.get(word, "")[:2] in ("nr", "i")
    ):
        return False
    if len(word) == 3:
        return (word[0] in FUNCTION_WORDS and word[1:] in lists.dictionary) or (
            word[2] in FUNCTION_WORDS and word[:2] in lists.dictionary
        )
    return any(
        word[:cut] in lists.dictionary and word[cut:] in lists.dictionary for cut in range(2, len(word) - 1)
    )


def word_counts(lists: WordLists, teacher: list[Tagged]) -> dict[str, int]:
    """The lists' words, without those that the teacher takes for phrases, and with its own common ones."""
    whole, split = Counter[str](), Counter[str]()
    for words in ([word for word, _ in line] for line in teacher):
        whole.update(words)
        split.update(map("".join, itertools.pairwise(words)))
        split.update(map("".join, zip(words, words[1:], words[2:], strict=False)))
    counts = dict.fromkeys(lists.fields, 1) | dict.fromkeys(lists.places, DICTIONARY_COUNT) | lists.counts
    for word in lists.dictionary:
        counts[word] = max(counts.get(word, 0), DICTIONARY_COUNT)
    for word, count in whole.items():
        if word in counts or (count >= LEAST_COUNT_FOR_NEW_WORD and HAN.fullmatch(word)):
            counts[word] = max(counts.get(word, 0), count)
    return {
        word: count
        for word, count in counts.items()
        if HAN.search(word)
        and word.isalpha()
        and len(word) <= LONGEST_WORD
        and (whole[word] or not is_phrase(lists, word))
        and split[word] <= 3 * whole[word] + (2 if word in lists.dictionary else 0)
    }


def with_other_letters(words: list[str], place: int, generator: random.Random) -> list[str]:
    """A few words around this place, with one or two made-up words in other alphabets."""
    alphabets = generator.sample(
        ALPHABETS[1:] if generator.random() < 0.3 else ALPHABETS[:1] + ALPHABETS[2:], generator.randint(1, 2)
    )
    before = words[: place + generator.randrange(2)][-3:]
    made_up = ["".join(generator.choices(letters, k=generator.randint(1, 4))) for letters in alphabets]
    return [*before, *made_up, *words[place:][1:3]]


class Variation:
    """Puts new people's names and the lists' rare words where the text has words of their kind."""

    def __init__(self, lists: WordLists, teacher: list[Tagged]) -> None:
        self._random, self._idioms = random.Random(0), lists.idioms
        names = {word for line in teacher for word, tag in line if tag == "PER"}
        names |= {word for word, field in lists.fields.items() if field == "lishimingren"}
        full_names = sorted(
            name for name in names if len(name) == 3 and name[0] in lists.surnames and HAN.fullmatch(name)
        )
        self._surnames = [name[0] for name in full_names]
        self._given = [character for name in full_names for character in name[1:]]
        self._verbs = verbs_after_names(lists.tags, lists.counts, self._given)
        self._alike: dict[str, list[str]] = {}
        seen = Counter(word for line in teacher for word, _ in line)
        for word in sorted(word_counts(lists, teacher)):
            is_trusted = word in lists.dictionary or word in lists.places or word in lists.idioms
            tag = TAGS_OF_FIELDS.get(lists.fields.get(word, "")) or SWAPPED_TAGS.get(
                lists.tags.get(word, "n")
            )
            if is_trusted and tag and len(word) > 1 and seen[word] < 3:
                self._alike.setdefault("LOC" if word in lists.places else tag, []).append(word)

    def _new_name(self) -> str:
        given = self._random.choices(self._given, k=1 if self._random.random() < 0.2 else 2)
        return self._random.choice(self._surnames) + "".join(given)

    def _swapped(self, word: str, tag: str) -> str:
        alike = self._alike.get("i" if word in self._idioms else tag)
        is_swapped = alike and len(word) > 1 and self._random.random() < SWAPPED_WORDS
        return self._random.choice(alike) if alike and is_swapped else word

    def lines(self, line: Tagged) -> Iterator[list[str]]:
        for place, (word, tag) in enumerate(line):
            if (tag == "PER" and len(word) < 4) or (word in "他她" and self._random.random() < 0.1):
                before, after = ([w for w, _ in part] for part in (line[:place][-4:], line[place + 1 :][:4]))
                yield from ([*before, self._new_name(), *after] for _ in range(NAME_COPIES))
                if self._random.random() < NAMES_BEFORE_VERBS:
                    verb, rest = self._random.choice(self._verbs), after[: self._random.randrange(3)]
                    yield [*before, self._new_name()[: self._random.choice([2, 2, 3])], verb, *rest]
            elif word.isascii() and word.isalpha() and self._random.random() < 0.05:
                yield with_other_letters([w for w, _ in line], place, self._random)
        if self._random.random() < SWAPPED_LINES:
            yield [self._swapped(word, tag) for word, tag in line]

    def bare_words(self) -> Iterator[str]:
        """A query has no context, and must be cut as the word is in a sentence."""
        yield from itertools.chain.from_iterable(self._alike.values())
        yield from (self._new_name() for _ in self._surnames)


def general_lessons(lists: WordLists, teacher: list[Tagged]) -> Iterator[str]:
    variation, generator = Variation(lists, teacher), random.Random(0)
    for line in teacher:
        words = [word for word, _ in line]
        yield " ".join(words)
        yield from map(" ".join, variation.lines(line))
        if generator.random() < 0.3:  # and a query of two words is two words
            yield " ".join(words[generator.randrange(len(words)) :][:2])
    counts = Counter(word for line in teacher for word, _ in line)
    yield from (word for word, count in counts.items() if count > 1 and HAN.search(word))
    yield from variation.bare_words()


class ShortWords:
    """The words of the treebank's model, mended where they are pieces of a listed word, or lumps."""

    def __init__(self, lists: WordLists, model: str, gold: str) -> None:
        self._lists, self._segment = lists, Segmenter(model, merge=False)
        sentences = list(rows_of(gold, " "))
        self._whole = Counter(itertools.chain.from_iterable(sentences))
        self._split = Counter("".join(pair) for words in sentences for pair in itertools.pairwise(words))

    def _is_fragmented(self, word: str, tag: str, pieces: list[str]) -> bool:
        """UD itself divides a person's name, and many a place's."""
        if (
            len(pieces) == 1
            or self._split[word]
            or word not in self._lists.dictionary
            or tag == "PER"
            or (tag[0] == "?" and tag[1:].isupper())
        ):
            return False
        if len(word) == 2:
            return word in self._lists.proper_names and tag in ("ORG", "nz", "nw")
        return not all(len(p) == 1 or p in self._lists.dictionary or p in self._whole for p in pieces)

    def _is_lump(self, pieces: list[str]) -> bool:
        """A phrase that only jieba's list takes for a word, as 我会."""
        word = "".join(pieces)
        is_listed = word in self._lists.dictionary or word in self._whole
        return len(pieces) > 1 and not is_listed and all(piece in self._whole for piece in pieces)

    def _join_fragments(self, line: Tagged, text: str, cuts: set[int]) -> tuple[set[int], list[str]]:
        start, joined = 0, []
        for word, tag in line:
            inside, edges = set(range(start + 1, start + len(word))), {start, start + len(word)}
            if HAN.fullmatch(word) and self._is_fragmented(word, tag, cut_at(text, inside & cuts | edges)):
                cuts = cuts - inside | edges
                joined.append(word)
            start += len(word)
        return cuts, joined

    def _divide_lumps(self, line: Tagged, text: str, cuts: set[int]) -> tuple[set[int], list[str]]:
        theirs, lumps = cuts_of(word for word, _ in line), []
        for start, end in itertools.pairwise(sorted(cuts)):
            if end - start > 1 and {start, end} <= theirs and text[start:end] in self._lists.counts:
                inside = theirs.intersection(range(start, end + 1))
                if self._is_lump(cut_at(text, inside)):
                    cuts = cuts | inside
                    lumps.append(text[start:end])
        return cuts, lumps

    def mended(self, line: Tagged) -> tuple[list[str], list[str], list[str]]:
        """The line's words, those of them that were joined, and the lumps that were divided."""
        text = "".join(word for word, _ in line)
        cuts, joined = self._join_fragments(line, text, cuts_of(self._segment(text)))
        cuts, lumps = self._divide_lumps(line, text, cuts)
        return cut_at(text, cuts), joined, lumps


def ud_lessons(teacher: list[Tagged], short_words: ShortWords) -> Iterator[str]:
    """Only the first few lines in which each word is mended. More text would blur the treebank's standard."""
    seen, generator = Counter[str](), random.Random(0)
    for number, line in enumerate(teacher):
        words, mended, lumps = short_words.mended(line)
        seen.update(lumps)
        # Both characters of a short name are words, so it takes more evidence to keep them together.
        is_needed = any(seen[word] < (LINES_FOR_SHORT_NAME if len(word) == 2 else 1) for word in mended)
        if len(words) < LONGEST_UD_LESSON and is_needed:
            seen.update(mended)
            yield from [" ".join(words)] * (SHORT_NAME_COPIES if min(map(len, mended)) == 2 else 1)
        elif any(seen[lump] in TAUGHT_LUMPS for lump in lumps):
            yield " ".join(words)
        elif number % 400 == 0 and words:
            yield " ".join(with_other_letters(words, generator.randrange(len(words)), generator))


def main(action: str, words: str, jieba: str, path: str, *others: str) -> Iterator[str]:
    lists = WordLists(words, jieba)
    teacher = [[(sys.intern(w), sys.intern(tag)) for w, tag in line] for line in tagged_lines(path)]
    if action == "lexicon":
        yield from (f"{word}\t{count}" for word, count in sorted(word_counts(lists, teacher).items()))
    elif action == "general":
        yield from general_lessons(lists, teacher)
    elif action == "overlaps":
        overlaps = Overlaps(word_counts(lists, teacher), teacher)
        yield from map(" ".join, overlaps.lessons(Segmenter(others[0], merge=False)))
    else:
        yield from ud_lessons(teacher, ShortWords(lists, *others))


if __name__ == "__main__":
    sys.stdout.writelines(f"{line}\n" for line in main(*sys.argv[1:]))
