"""jieba.analyse: keywords by TF-IDF and by TextRank."""

import importlib.util
import os
import statistics
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from typing import Any, NoReturn

from mmtools import bundled, jieba
from mmtools.errors import Error
from mmtools.jieba import posseg
from mmtools.jieba.tokenizer import Text, as_text, request_for
from mmtools.kernel.terms.ranking import Keywords
from mmtools.model.model import Model
from mmtools.pipeline.keywords import ranked, ranking_stage
from mmtools.segmenter.arguments import OPTIONS, StrPath
from mmtools.stand_ins import not_offered
from mmtools.streams.encodings import to_bytes
from mmtools.streams.lines import read_lines

ENGLISH_STOP_WORDS = (
    "an and are as at be by for from has have in is it not of on or that the this to was we with you"
)
CANDIDATES = request_for(drop_punctuation=True, min_length=2)
DAMPING, ROUNDS = 0.85, 10


def _best(heaviest_first: list[tuple[Any, float]], top: int | None, with_weight: bool) -> list[Any]:
    best = heaviest_first[: top or None]
    return best if with_weight else [word for word, _ in best]


class KeywordExtractor:
    """What the two methods share. A keyword has at least two characters, and is no stop word."""

    STOP_WORDS = {*ENGLISH_STOP_WORDS.split(), *bundled.stop_words("zh")}

    def __init__(self) -> None:
        self.tokenizer, self.postokenizer = jieba.dt, posseg.dt
        self.stop_words = set(self.STOP_WORDS)

    def __getattr__(self, name: str) -> NoReturn:
        raise not_offered(type(self).__name__, name)

    def set_stop_words(self, stop_words_path: StrPath) -> None:
        """Add the words of a file, one on each line."""
        self.stop_words.update(line.strip() for line in read_lines(os.path.abspath(stop_words_path), OPTIONS))

    def is_candidate(self, word: str) -> bool:
        """Could it be a keyword?"""
        return len(word.strip()) > 1 and word not in self.stop_words and word.lower() not in self.stop_words


class TFIDF(KeywordExtractor):
    """Without a file of IDF values, a word is as rare as the model's counts say."""

    _rankings: Mapping[Model, Keywords] = {}  # is replaced and never changed, and no pickle holds it

    def __init__(self, idf_path: StrPath | None = None) -> None:
        super().__init__()
        self.idf_freq: dict[str, float] = {}
        self.median_idf = 0.0
        if idf_path:
            self.set_idf_path(idf_path)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_rankings"}

    def set_idf_path(self, idf_path: StrPath) -> None:
        """Each line has a word, a space and its IDF. Other words get the median."""
        values = {}
        for number, line in enumerate(read_lines(os.path.abspath(idf_path), OPTIONS), 1):
            try:
                if line.strip():
                    word, value = line.rsplit(None, 1)
                    values[word] = float(value)
            except ValueError:
                raise Error(
                    f"{idf_path}:{number}: expected a word, a space and a number; fix the line"
                ) from None
        if not values:
            raise Error(f"{idf_path}: the file is empty; give each word and its IDF a line")
        self.idf_freq, self.median_idf = values, statistics.median_high(values.values())

    def _ranking(self, words: Iterable[str]) -> Keywords:
        """Scripts change idf_freq in place, so it is read for each text."""
        model = self.tokenizer.pools.model
        if self.idf_freq:
            known = {word: self.idf_freq[word] for word in words if word in self.idf_freq}
            return ranking_stage(model, rarities=(known, self.median_idf))
        if model not in self._rankings:
            self._rankings = {model: ranking_stage(model)}
        return self._rankings[model]

    def _weighted(self, candidates: Iterable[Any]) -> list[tuple[Any, float]]:
        counts = Counter(candidates)
        keys, words = list(counts), [getattr(key, "word", key) for key in counts]
        rows = list(zip(map(to_bytes, words), counts.values(), strict=True))
        return [(keys[index], weight) for index, weight in ranked(self._ranking(words), rows)]

    def extract_tags(
        self,
        sentence: Text,
        topK: int | None = 20,
        withWeight: bool = False,
        allowPOS: Collection[str] = (),
        withFlag: bool = False,
    ) -> list[Any]:
        """The heaviest words. With `allowPOS` and `withFlag`, each is a pair."""
        text = as_text(sentence)
        if allowPOS:
            allowed = frozenset(allowPOS)
            pairs = (
                p for p in self.postokenizer.lcut(text) if p.flag in allowed and self.is_candidate(p.word)
            )
            weights = self._weighted(p if withFlag else p.word for p in pairs)
        elif self.idf_freq:
            words = self.tokenizer.pools.pool(CANDIDATES, text).words(text)
            weights = self._weighted(filter(self.is_candidate, words))
        else:
            pool, stop_words = self.tokenizer.pools.pool(CANDIDATES, text, self._ranking(())), self.stop_words
            weights = [
                item
                for item in pool.weighted(text.replace("\n", "\t"))
                if item[0] not in stop_words and item[0].lower() not in stop_words
            ]
        return _best(weights, topK, withWeight)


class TextRank(KeywordExtractor):
    """PageRank over the words that stand within `span` of each other (Mihalcea and Tarau, 2004)."""

    def __init__(self) -> None:
        super().__init__()
        self.span = 5

    def textrank(
        self,
        sentence: Text,
        topK: int | None = 20,
        withWeight: bool = False,
        allowPOS: Collection[str] = ("ns", "n", "vn", "v"),
        withFlag: bool = False,
    ) -> list[Any]:
        """The best connected words. The first has the weight 1."""
        allowed, links = frozenset(allowPOS), defaultdict[Any, Counter[Any]](Counter)
        nodes = [
            (p if withFlag else p.word) if p.flag in allowed and self.is_candidate(p.word) else None
            for p in self.postokenizer.lcut(sentence)
        ]
        for place, node in enumerate(nodes):
            for other in filter(None, nodes[place + 1 : place + self.span]) if node else ():
                links[node][other] += 1
                links[other][node] += 1
        ranks, totals = dict.fromkeys(links, 1.0), {node: others.total() for node, others in links.items()}
        for _ in range(ROUNDS):
            ranks = {
                node: 1
                - DAMPING
                + DAMPING * sum(ranks[other] * count / totals[other] for other, count in others.items())
                for node, others in links.items()
            }
        highest = max(ranks.values(), default=1.0)
        weights = sorted(((node, rank / highest) for node, rank in ranks.items()), key=lambda item: -item[1])
        return _best(weights, topK, withWeight)

    extract_tags = textrank


default_tfidf, default_textrank = TFIDF(), TextRank()
extract_tags = tfidf = default_tfidf.extract_tags
set_idf_path = default_tfidf.set_idf_path
textrank = default_textrank.textrank


def set_stop_words(stop_words_path: StrPath) -> None:
    """For both methods."""
    default_tfidf.set_stop_words(stop_words_path)
    default_textrank.set_stop_words(stop_words_path)


def __getattr__(name: str) -> object:
    """As in jieba, ChineseAnalyzer is there only if Whoosh is."""
    if name != "ChineseAnalyzer":
        raise not_offered(__name__, name)
    if importlib.util.find_spec("whoosh") is None:
        raise AttributeError("ChineseAnalyzer needs Whoosh; install it with pip")
    return importlib.import_module(f"{__name__}.analyzer").ChineseAnalyzer
