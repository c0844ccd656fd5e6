"""Counts a hidden Markov model of tags from the teacher's text, and writes it as the tagger's dictionary.

python chinese_dictionary.py WORDS JIEBA TEACHER VARIANTS SEGMENTER CPP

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
from pinyin import Pinyin, spelled
from polyphones import Polyphones, Tagger

from mmtools.kernel.workers.string_worker import WorkerPool
from mmtools.model.lexicon import Lexicon
from mmtools.model.mecab.entries import MecabDictionary, MecabEntry, packed_class
from mmtools.model.mecab.lattice import compile_lattice
from mmtools.model.model import Model, aliases_in
from mmtools.model.opening import open_model
from mmtools.model.parts.dictionary_text import dictionary_lines
from mmtools.pipeline.request import Request
from mmtools.pipeline.stages import for_text
from mmtools.pipeline.user import User
from mmtools.streams.encodings import InputOptions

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
    "l": "i",
}
FIELD_TAGS = {
    "diming": "ns",
    "lishimingren": "nr",
    "medical": "n",
    "food": "n",
    "animal": "n",
    "law": "n",
    "IT": "n",
}
PLACES_FOR_A_PERSON = 4
LEAST_LISTED_COUNT = 10  # of a word that only jieba has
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


def as_simplified(line: Tagged) -> Tagged:
    """Traditional text writes 著 for the particle 着 too, which no table of characters can convert."""
    return [("着", "u") if word == "著" and tag.lstrip("?") == "u" else (word, tag) for word, tag in line]


class Corpus:
    """The teacher's text with tags as jieba spells them."""

    def __init__(self, lists: WordLists, path: str) -> None:
        self._lists = lists
        lines = [
            [(sys.intern(word), sys.intern(tag)) for word, tag in as_simplified(line)]
            for line in tagged_lines(path)
        ]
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
                if respelled_line[place][1][0] in "nvtdp" and len(unit) <= LONGEST_UNIT:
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
        if tag in ("", "nr", "nz"):  # jieba calls much a name that it does not know
            tag = FIELD_TAGS.get(self._lists.fields.get(word, ""), tag)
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
        if word == "第":  # LAC joins it to its number
            return "m"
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

    def entry(self, word: str, tag: str, count: float) -> MecabEntry:
        state = self._state(word, tag)
        cost = cost_of(min(count / self._counts[state], 1))
        return MecabEntry(word, self._ids[state], self._ids[state], cost, f"{tag},*")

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
    """Each word's likely tags, counted. The lists' tag counts for one occurrence, or a place's for more."""
    for word in words:
        counts = Counter(corpus.tag_counts.get(word, {})) + corpus.amounts.get(word, Counter())
        listed = corpus.listed_tag(word)
        if listed == "ns":  # LAC takes many a foreign place for a person
            counts[listed] += 1 + PLACES_FOR_A_PERSON * counts["nr"]
        elif listed and not (listed == "nr" and counts):
            counts[listed] += 1
        for tag, count in (counts or Counter("n")).most_common():
            if count >= 0.005 * counts.total():
                yield word, tag, count


def known_words(lists: WordLists, corpus: Corpus, guesses: list[MecabEntry]) -> set[str]:
    words = {
        word
        for word, tags in corpus.tag_counts.items()
        if tags.total() > 1 and (HAN.search(word) or len(word) == 1)
    }
    words |= {word for word, tags in corpus.amounts.items() if tags.total() > 1 and HAN.fullmatch(word)}
    words |= {word for word in lists.dictionary | lists.idioms | lists.places if HAN.search(word)}
    # Of the looser lists, only those words are worth their room that a guess could take for a person.
    by_key = defaultdict[str, list[MecabEntry]](list)
    for entry in guesses:
        by_key[entry.surface].append(entry)
    personal = {
        key
        for key, group in by_key.items()
        if min(group, key=lambda entry: entry.cost).features.startswith("nr")
    }
    loose = {*lists.fields, *(word for word, count in lists.counts.items() if count >= LEAST_LISTED_COUNT)}
    return words | {
        word
        for word in loose
        if 1 < len(word) < 6
        and HAN.fullmatch(word)
        and corpus.listed_tag(word) not in ("", "nr")
        and (guess_keys(word)[0] not in by_key or not personal.isdisjoint(guess_keys(word)))
    }


def traditional_twins(lists: WordLists, simplified: dict[int, str]) -> dict[str, str]:
    """For a Traditional word that does not become its Simplified form character by character, that form."""
    twins = {row[1].translate(simplified): row[0] for row in lists.cedict_rows}
    return {
        key: word for key, word in twins.items() if key != word.translate(simplified) and HAN.fullmatch(key)
    }


def tagger_of(segmenter: str, dictionary: MecabDictionary) -> Tagger:
    sections = dict(open_model(segmenter, InputOptions()).sections)
    model = Model(segmenter, sections | compile_lattice(dictionary, None, aliases_in(sections))[0])
    pool = WorkerPool(for_text(model, User(Lexicon(), model), Request(merge=True, tags=True)).stages)
    return lambda text: [word[:4] for word in pool.tagged(text, tuple)]


def with_reading(entry: MecabEntry, syllables: list[str]) -> MecabEntry:
    return entry._replace(features=f"{entry.features.split(',')[0]},{spelled(syllables) or '*'}")


def marked_characters(
    characters: Iterable[str], polyphones: Polyphones, like: MecabEntry
) -> Iterator[MecabEntry]:
    """As the tagger looks up a character inside a word that it lacks, and one that starts a person's name."""
    for character in characters:
        inside, as_surname = (polyphones.in_new_word(character, is_surname) for is_surname in (False, True))
        yield with_reading(like._replace(surface=f"+{character}"), inside)
        if as_surname != inside:
            yield with_reading(like._replace(surface=f"^{character}"), as_surname)


def main(folder: str, jieba: str, teacher: str, variants: str, segmenter: str, cpp: str) -> Iterator[str]:
    lists = WordLists(folder, jieba)
    corpus = Corpus(lists, teacher)
    model, pinyin = MarkovModel(corpus), Pinyin(lists.cedict_rows, corpus.tag_counts)
    simplified = {ord(row[0]): row[1] for row in rows_of(variants) if len(row) == 2}
    guesses, unseen_tags = model.guesses()
    words = known_words(lists, corpus, guesses)
    # The dictionary reads Traditional as Simplified, so spellings that differ only in that share an entry.
    by_key = {
        word.translate(simplified): word
        for word in sorted(words, key=lambda w: (w in lists.dictionary, w == w.translate(simplified), w))
    }
    rows = list(
        word_tags(corpus, (word for word in by_key.values() if "?" not in word and not word.isspace()))
    )
    unknown = [model.entry("n", tag, count / 1000) for tag, count in unseen_tags.most_common(5)]
    unknown += [model.entry(tag, tag, 1) for tag in ("x", "m", "eng")]
    bare = [model.entry(*row) for row in rows]
    dictionary = MecabDictionary(
        bare + guesses, model.matrix(), list(CATEGORIES), character_classes(), unknown
    )
    polyphones = Polyphones(pinyin)
    polyphones.learn(cpp, tagger_of(segmenter, dictionary))

    twins = {
        key: word for key, word in traditional_twins(lists, simplified).items() if key not in lists.dictionary
    }
    twins |= {
        word: word[:-1] + "着"
        for word in words
        if word[1:] == "著" and word not in lists.dictionary and word not in twins
    }
    by_word, uses = defaultdict[str, list[MecabEntry]](list), {}
    for (word, tag, count), entry in zip(rows, bare, strict=True):
        by_word[word].append(
            with_reading(entry, polyphones.syllables(twins.get(word, word), tag) if HAN.search(word) else [])
        )
        uses[word, by_word[word][-1].features] = int(count)
    for key, word in [*twins.items(), ("著", "着")]:
        if key not in by_key or key == "著":
            by_word[key] += [
                entry._replace(surface=key)
                for entry in by_word.get(word, [])
                if key != "著" or entry.features[0] == "u"
            ]
            uses |= {(key, entry.features): uses[word, entry.features] for entry in by_word.get(word, [])}
    readings = Counter(
        word
        for word, _ in {(row[0], row[2].lower()) for row in lists.cedict_rows}
        if HAN.fullmatch(word) and len(word) == 1
    )
    hidden = guesses + list(
        marked_characters(
            sorted(c for c, count in readings.items() if count > 1 and ord(c) not in simplified),
            polyphones,
            unknown[0],
        )
    )
    return dictionary_lines(
        dictionary._replace(entries=[*itertools.chain(*by_word.values()), *hidden]),
        {key: count for key, count in uses.items() if count > 1},
        {entry.surface for entry in hidden},
        1,
    )


if __name__ == "__main__":
    sys.stdout.writelines(f"{line}\n" for line in main(*sys.argv[1:]))
