"""Counts a hidden Markov model of tags from the teacher's text, and writes it as the tagger's dictionary.

python chinese_dictionary.py WORDS JIEBA TEACHER VARIANTS

A state is a tag, or one of the commonest words with its tag. It serves as both context ids of an entry.
"""

import itertools
import math
import re
import sys
from array import array
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from chinese_lists import HAN, Tagged, WordLists, rows_of, tagged_lines
from pinyin import Pinyin

from mmtools.model.mecab.entries import MecabDictionary, MecabEntry, packed_class
from mmtools.model.parts.dictionary_text import dictionary_lines

COST_SCALE = 300  # for each unit of a negative natural logarithm
COST_STEP = 16  # finer costs decide nothing, and do not compress
WORDS_WITH_STATES = 400
SMOOTHING = 30  # a state's own counts weigh as much as its tag's once it has so many
MOST_COUNT_OF_RARE_WORD = 5  # such words show what unknown ones are like
LONGEST_UNIT = 3
MOST_UNSEEN = 3  # as in the kernel's tagger
EDGE = ("", "")
LAC_TAGS = {"": "n", "PER": "nr", "LOC": "ns", "ORG": "nt", "TIME": "t", "nw": "nz", "w": "x", "xc": "y"}
AMOUNT_TAGS = {"?m": "m", "?TIME": "t"}
PARTICLES = {"的": "uj", "了": "ul", "着": "uz", "过": "ug", "地": "uv", "得": "ud"}
JIEBA_TAGS = {
    "nrt": "nr",
    "nrfg": "nr",
    "ng": "n",
    "vg": "v",
    "ag": "a",
    "tg": "t",
    "dg": "d",
    "mq": "m",
    "z": "a",
    "b": "a",
}
OPEN_TAGS = ("n", "nr", "ns", "nt", "nz", "v", "vn", "a", "d", "m", "t", "s", "i")
NUMERAL = re.compile("第?[0-9０-９零〇一二两三四五六七八九十百千万亿几.,．%％]+")
CATEGORIES = {
    "x": "",
    "n": "[々〇㐀-䶿一-鿿豈-龎]",
    "m": "[0-9０-９]",
    "eng": "[A-Za-zＡ-Ｚａ-ｚÀ-ÖØ-öø-ɏ]",
}
State = tuple[str, str]  # a tag, and a word or nothing


def cost_of(chance: float) -> int:
    return COST_STEP * round(-COST_SCALE * math.log(chance) / COST_STEP)


def guess_keys(word: str) -> tuple[str, str]:
    """As the tagger looks up a word that it lacks: by its last character, and by its first."""
    unseen = "?" * min(len(word) - 1, MOST_UNSEEN)
    return unseen + word[-1], re.sub(r"\d", "0", word[0]) + unseen


class Corpus:
    """The teacher's text with tags as jieba spells them."""

    def __init__(self, lists: WordLists, path: str) -> None:
        self._lists = lists
        lines = [[(sys.intern(word), sys.intern(tag)) for word, tag in line] for line in tagged_lines(path)]
        self._sure: dict[str, Counter[str]] = defaultdict(Counter)
        for (word, tag), count in Counter(itertools.chain(*lines)).items():
            if not tag.startswith("?"):
                self._sure[word][tag] += count
        respelled = {pair: (pair[0], self._tag(*pair)) for pair in set(itertools.chain(*lines))}
        self.lines: list[Tagged] = [[respelled[pair] for pair in line] for line in lines]
        # Our standard divides 一个 and 5月, but the tagger is also given other segmenters' words.
        self.amounts: dict[str, Counter[str]] = defaultdict(Counter)
        for line, respelled_line in zip(lines, self.lines, strict=True):
            for place in range(1, len(line)):
                (number, _), (unit, own_tag) = line[place - 1 : place + 1]
                if own_tag not in AMOUNT_TAGS or not NUMERAL.fullmatch(number):
                    continue
                if HAN.fullmatch(unit):
                    self.amounts[number + unit][AMOUNT_TAGS[own_tag]] += 1
                # LAC joins a number and its unit, so it has seen 元 alone only as a dynasty.
                if respelled_line[place][1][0] in "nvt" and len(unit) <= LONGEST_UNIT:
                    respelled_line[place] = unit, "q"
        self.tag_counts: dict[str, Counter[str]] = defaultdict(Counter)
        for (word, tag), count in Counter(itertools.chain(*self.lines)).items():
            self.tag_counts[word][tag] += count

    def listed_tag(self, word: str) -> str:
        """What the word lists say, if anything."""
        if word in self._lists.idioms:
            return "i"
        tag = "ns" if word in self._lists.places else self._lists.tags.get(word, "")
        tag = JIEBA_TAGS.get(tag, tag)
        is_doubtful_name = (
            tag in ("nr", "ns", "nt", "nz")
            and word in self._lists.dictionary
            and word not in self._lists.proper_names
        )
        return tag if tag in OPEN_TAGS and not is_doubtful_name else ""

    def _tag(self, word: str, tag: str) -> str:
        if not HAN.search(word):
            return next((name for name in ("m", "eng") if re.match(CATEGORIES[name], word)), "x")
        if word in self._lists.idioms:
            return "i"
        if tag.startswith("?"):  # LAC cut it otherwise, so its tag is that of another word
            if NUMERAL.fullmatch(word):
                return "m"
            if word in self._sure and tag[1:] not in self._sure[word]:
                tag = self._sure[word].most_common(1)[0][0]
            elif word not in self._sure:
                tag = self.listed_tag(word) or tag
            elif tag in ("?PER", "?LOC", "?ORG", "?TIME", "?m", "?nz", "?nw", "?n"):
                tag = self._sure[word].most_common(1)[0][0]
        tag = LAC_TAGS.get(tag.lstrip("?"), tag.lstrip("?"))
        return PARTICLES.get(word, tag) if tag in ("u", "y") else "n" if tag == "x" else tag


class MarkovModel:
    def __init__(self, corpus: Corpus) -> None:
        self._corpus = corpus
        totals = Counter(
            {
                word: tags.total()
                for word, tags in corpus.tag_counts.items()
                if HAN.search(word) or not word.isalnum()
            }
        )
        common = {word for word, _ in totals.most_common(WORDS_WITH_STATES)}
        self._own = {
            (tag, word)
            for word in common
            for tag, count in corpus.tag_counts[word].items()
            if count >= SMOOTHING
        }
        self._pairs = Counter(
            pair
            for line in corpus.lines
            for pair in itertools.pairwise([EDGE, *(self._state(*word) for word in line), EDGE])
        )
        self._counts = Counter[State]()
        for (state, _), count in self._pairs.items():
            self._counts[state] += count
        self._ids = {
            state: number
            for number, state in enumerate(dict.fromkeys([EDGE, *dict(self._counts.most_common())]))
        }

    def _state(self, word: str, tag: str) -> State:
        return (tag, word) if (tag, word) in self._own else (tag, "")

    def matrix(self) -> bytes:
        """The chance of a state after another, smoothed towards that of their tags."""
        tag_pairs, tag_counts, total = Counter[tuple[str, str]](), Counter[str](), self._counts.total()
        for (before, after), count in self._pairs.items():
            tag_pairs[before[0], after[0]] += count
            tag_counts[before[0]] += count
        costs = array("h", [len(self._ids)] * 2)
        for after, before in itertools.product(self._ids, repeat=2):
            by_tags = (tag_pairs[before[0], after[0]] + tag_counts[after[0]] / total) / (
                tag_counts[before[0]] + 1
            )
            prior = by_tags * self._counts[after] / tag_counts[after[0]]
            weight = 10 * SMOOTHING
            costs.append(
                cost_of((self._pairs[before, after] + weight * prior) / (self._counts[before] + weight))
            )
        return costs.tobytes()

    def entry(self, word: str, tag: str, count: float, reading: str = "") -> MecabEntry:
        state = self._state(word, tag)
        cost = cost_of(min(count / self._counts[state], 1))
        return MecabEntry(word, self._ids[state], self._ids[state], cost, f"{tag},{reading or '*'}")

    def guesses(self) -> tuple[list[MecabEntry], Counter[str]]:
        """Entries such as ??市 and 张?? for words that the dictionary lacks, and the tags of them all."""
        ends, starts, overall = (
            defaultdict[str, Counter[str]](Counter),
            defaultdict[str, Counter[str]](Counter),
            Counter[str](),
        )
        for word, tags in self._corpus.tag_counts.items():
            if len(word) > 1 and HAN.match(word[-1]) and tags.total() <= MOST_COUNT_OF_RARE_WORD:
                by_end, by_start = guess_keys(word)
                for counts in (ends[by_end], starts[by_start], overall):
                    counts.update(tag for tag in tags if tag in OPEN_TAGS)
        for word, tags in self._corpus.amounts.items():
            (by_end, by_start), (tag, _) = guess_keys(word), tags.most_common(1)[0]
            ends[by_end][tag] += 1
            starts[by_start][tag] += 1
        shares = {tag: count / overall.total() for tag, count in overall.items()}
        entries = [
            self.entry(key, tag, tags[tag] + shares[tag])
            for key, tags in ends.items()
            for tag in shares
            if tags.total() > 1 and (tags[tag] or shares[tag] > 0.1)
        ]
        started = sum(starts.values(), Counter[str]())
        for key, tags in starts.items():
            for tag in shares if tags.total() > 1 else ():
                lift = (tags[tag] * started.total() / started[tag] + 2) / (tags.total() + 2)
                if tags[tag] or shares[tag] > 0.1:
                    entries.append(self.entry(key, tag, 1)._replace(cost=cost_of(lift)))
        return entries, overall


def character_classes() -> bytes:
    """A run of digits or letters is one unknown word, and any other character is one by itself."""
    classes = [packed_class(length=1) | 1] * 0x10000
    for number, (name, pattern) in enumerate(CATEGORIES.items()):
        for match in re.finditer(pattern, "".join(map(chr, range(0x10000)))) if pattern else ():
            classes[match.start()] = packed_class(category=number, length=1, groups=name != "n") | 1 << number
    return array("I", classes).tobytes()


def word_tags(corpus: Corpus, words: Iterable[str]) -> Iterator[tuple[str, str, float]]:
    """Each word's likely tags with their counts. The lists' tag counts for one occurrence."""
    for word in words:
        counts = Counter(corpus.tag_counts.get(word, {})) + corpus.amounts.get(word, Counter())
        if listed := corpus.listed_tag(word):
            counts[listed] += 1
        for tag, count in (counts or Counter("n")).most_common():
            if count >= 0.005 * counts.total():
                yield word, tag, count


def main(folder: str, jieba: str, teacher: str, variants: str) -> Iterator[str]:
    lists = WordLists(folder, jieba)
    corpus = Corpus(lists, teacher)
    model, pinyin = MarkovModel(corpus), Pinyin(lists.cedict_rows, corpus.tag_counts)
    simplified = {ord(row[0]): row[1] for row in rows_of(variants) if len(row) == 2}
    words = {
        word
        for word, tags in corpus.tag_counts.items()
        if tags.total() > 1 and (HAN.search(word) or len(word) == 1)
    }
    words |= {word for word, tags in corpus.amounts.items() if tags.total() > 1 and HAN.fullmatch(word)}
    words |= {word for word in lists.dictionary | lists.idioms | lists.places if HAN.search(word)}
    # The dictionary reads Traditional as Simplified, so spellings that differ only in that share an entry.
    by_key = {
        word.translate(simplified): word
        for word in sorted(words, key=lambda w: (w in lists.dictionary, w == w.translate(simplified), w))
    }
    entries, uses = [], {}
    for word, tag, count in word_tags(
        corpus, (w for w in by_key.values() if "?" not in w and not w.isspace())
    ):
        entries.append(model.entry(word, tag, count, pinyin.reading(word, tag) if HAN.search(word) else ""))
        uses[word, entries[-1].features] = int(count)
    guesses, unseen_tags = model.guesses()
    unknown = [model.entry("n", tag, count / 1000) for tag, count in unseen_tags.most_common(5)]
    unknown += [model.entry(tag, tag, 1) for tag in ("x", "m", "eng")]
    dictionary = MecabDictionary(
        entries + guesses, model.matrix(), list(CATEGORIES), character_classes(), unknown
    )
    return dictionary_lines(
        dictionary, {key: count for key, count in uses.items() if count > 1}, {e.surface for e in guesses}, 1
    )


if __name__ == "__main__":
    sys.stdout.writelines(f"{line}\n" for line in main(*sys.argv[1:]))
