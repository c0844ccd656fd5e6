"""Error-driven learning of lexicalized rules (Sassano 2014, section 3)."""

import itertools
import re
from array import array
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

import ahocorasick

from mmtools.evaluate.scores import Counts, spans_at_cuts
from mmtools.kernel.training.rule_trial import LengthIndex, Trial, places_by_key
from mmtools.kernel.training.symbols import Symbols
from mmtools.learn.support import Support, trust_in_model
from mmtools.model.lexicon import CUT, MAX_ENTRY, OPENING, Lexicon
from mmtools.report import Reporter
from mmtools.streams.encodings import lines_to_bytes, to_text

FIRST_ROUND_CANDIDATES = 5_000  # the common errors go first, or most candidates would repeat their cures
ROUND_GROWTH = 4
MOST_CANDIDATES = 600_000
SYMBOLS_TO_JUDGE = 1_000_000
LONGEST_RULE = 32  # atoms; a longer one would never be met again

STRETCH_START = re.compile(r"(?:^|(?<=\s\s)|(?<=[^\S ]))(?=\S)")

Proposal = tuple[str, bytes]  # symbols, and a byte for each that is 1 where a word starts


def _lines(symbols: str, cuts: bytes) -> Iterator[Proposal]:
    start = 0
    for key in symbols.split("\n")[:-1]:
        yield key, cuts[start : start + len(key)]
        start += len(key) + 1


def _index_of(entries: Iterable[Proposal]) -> LengthIndex:
    index = LengthIndex()
    for key, entry in entries:
        index.put(key, entry)
    return index


def with_openings(lines: Iterable[str]) -> list[str]:
    """Segmented lines, with the opening mark as a word at the start of each and after its white space."""
    return [STRETCH_START.sub(f"{OPENING} ", line) for line in lines]


def _one_word(key: str) -> bytes:
    return b"\1".ljust(len(key), b"\0")


class RuleLearner:
    """Works on symbols, one for each atom, so that it cuts exactly as the kernel will."""

    def __init__(
        self, base: Lexicon, lines: Sequence[str], aliases: dict[int, int], reporter: Reporter
    ) -> None:
        self._reporter = reporter
        self._symbols, self._aliases = Symbols(), aliases
        spellings = [spelling.replace(CUT, " ") for spelling in base.spellings()]
        symbols, cuts, _, _ = self._symbols.read(lines_to_bytes(spellings), runs_across_cuts=True)
        entries = list(_lines(self._aliased(symbols), cuts))
        self._index = _index_of(entries)
        symbols, self._gold, offsets, self._source = self._symbols.read(lines_to_bytes(lines))
        self._text, self._offsets = self._aliased(symbols), memoryview(offsets).cast("I")
        self._support = self._support_of(base, entries)
        self._words = self._add_corpus_words()
        self._trial = Trial(self._index, self._text, self._gold)
        self._rules: dict[str, int] = {}  # for each, a place where the corpus cuts it rightly
        self._replaced: dict[str, bytes | None] = {}
        self._rejected: dict[Proposal, int] = {}

    def _aliased(self, symbols: str) -> str:
        return symbols.translate(self._aliases) if self._aliases else symbols

    def _support_of(self, base: Lexicon, entries: list[Proposal]) -> Support | None:
        """A plain word list has learned nothing that could be forgotten."""
        if not any(isinstance(value, str) for value in base.entries.values()):
            return None
        text, gold = self._text, self._gold
        cuts = bytes(Trial(self._index, text, gold).cuts[:-1])
        sample = slice(0, SYMBOLS_TO_JUDGE)
        trust = trust_in_model(
            Counts.of(spans_at_cuts(gold[sample], text), spans_at_cuts(cuts[sample], text))
        )
        counted = {word: count for word, count in base.entries.items() if count and isinstance(count, int)}
        keys = self._aliased(self._symbols.read(lines_to_bytes(counted))[0]).split("\n")
        return (
            Support(_index_of(entries), dict(zip(keys, counted.values(), strict=False)), trust)
            if trust
            else None
        )

    def _extra_gain(self, key: str, entry: bytes) -> int:
        return self._support.extra_gain(key, entry) if self._support else 0

    def _add_corpus_words(self) -> dict[str, int]:
        """One that would displace common cuts of the model is left to prove itself as a rule must."""
        places: dict[str, int] = {}
        starts = itertools.compress(itertools.count(), self._gold)
        for start, end in itertools.pairwise(starts):
            places.setdefault(self._text[start:end], start)
        places.pop("\n", None)
        places.pop(OPENING, None)
        words = {
            word: start
            for word, start in places.items()
            if word not in self._index
            and self._fits(start, len(word))
            and not self._extra_gain(word, _one_word(word))
        }
        for word in words:
            self._index.put(word, _one_word(word))
        return words

    def _spelled(self, start: int, end: int) -> str:
        return to_text(self._source[self._offsets[start] : self._offsets[end]])

    def _fits(self, start: int, length: int) -> bool:
        offsets = self._offsets
        is_short = offsets[start + length] - offsets[start] <= MAX_ENTRY
        return is_short or len(self._spelled(start, start + length)) <= MAX_ENTRY

    def _candidates(self) -> list[tuple[Proposal, int, int]]:
        """With h = f·(n+m) and a place for each, best first."""
        text, gold, cuts, entry_starts = self._text, self._gold, self._trial.cuts, self._trial.entry_starts
        scores: Counter[Proposal] = Counter()
        places: dict[Proposal, int] = {}
        for start, end in self._trial.wrong_spans():
            words = gold.count(1, start, end) + cuts.count(1, start, end)
            lefts, rights = [start], [end]
            if start and text[start - 1] != "\n":
                lefts.append(gold.rfind(1, 0, start))
                # Beyond Sassano: a rule cannot fire inside another, so also start where that one does.
                covering = entry_starts.rfind(1, 0, start + 1)
                if covering < lefts[1] and gold[covering]:
                    lefts.append(covering)
            if text[end] != "\n":
                rights.append(gold.find(1, end + 1))
            for left in lefts:
                for right in rights:
                    if right - left <= LONGEST_RULE:
                        candidate = text[left:right], gold[left:right]
                        scores[candidate] += words
                        places.setdefault(candidate, left)
        fresh = [(c, h, places[c]) for c, h in scores.items() if h > self._rejected.get(c, 0)]
        return sorted(fresh, key=lambda row: (-row[1], len(row[0][0]), row[2]))

    def _occurrences(self, keys: list[str]) -> dict[str, "array[int]"]:
        if not keys:
            return {}
        automaton = ahocorasick.Automaton(ahocorasick.STORE_INTS)
        for number, key in enumerate(keys):
            automaton.add_word(key, number)
        automaton.make_automaton()
        return dict(zip(keys, places_by_key(automaton.iter(self._text), keys), strict=True))

    def rounds(self, least_gain: int, most_rules: int | None) -> Iterator[None]:
        """Learn until no candidate helps, pausing after each round."""
        limit = FIRST_ROUND_CANDIDATES
        while len(self._rules) != most_rules and (candidates := self._candidates()[:limit]):
            occurrences = self._occurrences(list(dict.fromkeys(key for (key, _), _, _ in candidates)))
            with self._reporter.progress("trying rules", len(candidates)) as progress:
                for (key, entry), score, place in candidates:
                    progress.advance()
                    if len(self._rules) == most_rules:
                        break
                    if not self._try_rule(key, entry, place, occurrences[key], least_gain, score):
                        self._rejected[key, entry] = score
            limit = min(limit * ROUND_GROWTH, MOST_CANDIDATES)
            yield

    def _try_rule(
        self, key: str, entry: bytes, place: int, occurrences: "array[int]", least_gain: int, score: int
    ) -> bool:
        earlier = self._index.put(key, None)
        self._index.put(key, earlier)
        hopeless = -4 * score - 20  # far more harm than the errors that proposed it could make up for
        if not (
            self._fits(place, len(key))
            and self._trial.try_entry(
                key, entry, occurrences, least_gain + self._extra_gain(key, entry), hopeless
            )
        ):
            return False
        self._replaced.setdefault(key, earlier)
        self._rules[key] = place
        return True

    def drop_useless_rules(self) -> None:
        """Those that later ones have left without a gain."""
        for key, occurrences in self._occurrences(sorted(self._rules, key=len, reverse=True)).items():
            if self._trial.try_entry(key, self._replaced[key], occurrences, 0, -20):
                del self._rules[key]

    def believed_cuts(self, lines: Sequence[str]) -> tuple[bytes, bytes, str]:
        """The right cuts of other segmented text, the cuts that the lexicon now makes, and the symbols."""
        symbols, gold, _, _ = self._symbols.read(lines_to_bytes(lines))
        return gold, bytes(Trial(self._index, self._aliased(symbols), gold).cuts[:-1]), symbols

    @property
    def rule_count(self) -> int:
        """The rules that are kept so far."""
        return len(self._rules)

    def learned(self) -> Lexicon:
        """In the corpus's own characters."""
        lexicon = Lexicon()
        for word, start in sorted(self._words.items()):
            if word not in self._rules:
                lexicon.add(self._spelled(start, start + len(word)))
        for key, start in self._rules.items():
            edges = [i for i in range(start, start + len(key)) if self._gold[i]] + [start + len(key)]
            words = [self._spelled(*span) for span in itertools.pairwise(edges)]
            lexicon.add("".join(words), CUT.join(words) if len(words) > 1 else 0)
        return lexicon
