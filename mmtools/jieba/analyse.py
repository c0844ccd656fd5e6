"""jieba.analyse: keywords by TF-IDF and by TextRank."""

import os
import statistics
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from typing import Any

from mmtools import bundled, jieba
from mmtools.errors import Error
from mmtools.jieba import posseg
from mmtools.jieba.tokenizer import Mode, Text, as_text
from mmtools.kernel.core.stage import Stage
from mmtools.keywords import EVERY_TERM, ranking_stage
from mmtools.model.lexicon import Lexicon
from mmtools.model.model import Model
from mmtools.pipeline import Analysis
from mmtools.segmenter import OPTIONS, StrPath
from mmtools.streams.encodings import to_bytes
from mmtools.streams.lines import read_lines
from mmtools.terms import TermOptions

ENGLISH_STOP_WORDS = (
    "an and are as at be by for from has have in is it not of on or that the this to was we with you"
)
CANDIDATES = Mode(analysis=Analysis(terms=TermOptions(drop_punctuation=True, min_length=2)))
DAMPING, ROUNDS = 0.85, 10


def _ranked(weights: Iterable[tuple[Any, float]], top: int | None, with_weight: bool) -> list[Any]:
    best = sorted(weights, key=lambda item: -item[1])[: top or None]
    return best if with_weight else [word for word, _ in best]


def _ranking_stages(model: Model, user: Lexicon) -> list[Stage]:
    return [*CANDIDATES.stages(model, user), ranking_stage(model, EVERY_TERM, None)]


class KeywordExtractor:
    """What the two methods share. A keyword has at least two characters, and is no stop word."""

    def __init__(self) -> None:
        self.tokenizer, self.postokenizer = jieba.dt, posseg.dt
        self.stop_words = {*ENGLISH_STOP_WORDS.split(), *bundled.stop_words("zh")}

    def set_stop_words(self, stop_words_path: StrPath) -> None:
        """Add the words of a file, one on each line."""
        self.stop_words.update(line.strip() for line in read_lines(os.path.abspath(stop_words_path), OPTIONS))

    def is_candidate(self, word: str) -> bool:
        """Could it be a keyword?"""
        return len(word.strip()) > 1 and word not in self.stop_words and word.lower() not in self.stop_words


class TFIDF(KeywordExtractor):
    """Without a file of IDF values, a word is as rare as the model's counts say."""

    def __init__(self, idf_path: StrPath | None = None) -> None:
        super().__init__()
        self.idf_freq: dict[str, float] = {}
        self.median_idf = 0.0
        if idf_path:
            self.set_idf_path(idf_path)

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

    def _weights(self, counts: Mapping[Any, int]) -> list[tuple[Any, float]]:
        ranking, total = ranking_stage(self.tokenizer.workers.model, 1, None), sum(counts.values())

        def idf(word: str) -> float:
            return (
                self.idf_freq.get(word, self.median_idf)
                if self.idf_freq
                else ranking.rarity_of(to_bytes(word))
            )

        return [(key, count * idf(getattr(key, "word", key)) / total) for key, count in counts.items()]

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
            weights = self._weights(Counter(p if withFlag else p.word for p in pairs))
        elif self.idf_freq:
            weights = self._weights(
                Counter(filter(self.is_candidate, self.tokenizer.pool(CANDIDATES, text).words(text)))
            )
        else:
            pool, stop_words = self.tokenizer.workers.pool("keywords", _ranking_stages, text), self.stop_words
            weights = [
                item
                for item in pool.weighted(text.replace("\n", "\t"))
                if item[0] not in stop_words and item[0].lower() not in stop_words
            ]
            return weights[: topK or None] if withWeight else [word for word, _ in weights[: topK or None]]
        return _ranked(weights, topK, withWeight)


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
        return _ranked(((node, rank / highest) for node, rank in ranks.items()), topK, withWeight)

    extract_tags = textrank


default_tfidf, default_textrank = TFIDF(), TextRank()
extract_tags = tfidf = default_tfidf.extract_tags
set_idf_path = default_tfidf.set_idf_path
textrank = default_textrank.textrank


def set_stop_words(stop_words_path: StrPath) -> None:
    """For both methods."""
    default_tfidf.set_stop_words(stop_words_path)
    default_textrank.set_stop_words(stop_words_path)
