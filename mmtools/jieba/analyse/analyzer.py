"""jieba.analyse.ChineseAnalyzer, for the search library Whoosh."""

from collections.abc import Callable, Collection, Iterator
from typing import Any

from whoosh import analysis
from whoosh.lang import porter

from mmtools import jieba

STOP_WORDS = frozenset({*analysis.STOP_WORDS, "的", "了", "和"})


class ChineseTokenizer(analysis.Tokenizer):  # type: ignore[misc]
    """The words of search mode, without single characters other than Han. A word's position is its start."""

    def __call__(self, text: str, **_: Any) -> Iterator[Any]:
        """As in Whoosh's own tokenizers, one Token is filled again and again."""
        token = analysis.Token()
        for word, start, end in jieba.tokenize(text, mode="search"):
            if len(word) > 1 or "\u4e00" <= word <= "\u9fff":
                token.text = token.original = word
                token.pos, token.startchar, token.endchar = start, start, end
                yield token


def ChineseAnalyzer(
    stoplist: Collection[str] = STOP_WORDS,
    minsize: int = 1,
    stemfn: Callable[[str], str] = porter.stem,
    cachesize: int = 50000,
) -> Any:
    """Chinese words, and the stems of English ones in lower case."""
    analyzer = ChineseTokenizer() | analysis.LowercaseFilter() | analysis.StopFilter(stoplist, minsize)
    return analyzer | analysis.StemFilter(stemfn, cachesize=cachesize)
