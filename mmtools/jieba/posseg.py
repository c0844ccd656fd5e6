"""jieba.posseg: words with their parts of speech."""

from collections.abc import Iterator
from typing import Any, NoReturn

from mmtools import jieba
from mmtools.jieba.tokenizer import Text, Tokenizer, as_text, request_for
from mmtools.jieba.unoffered import warn_once
from mmtools.kernel.workers.pair import pair as pair
from mmtools.stand_ins import not_offered

_WITH_TAGS = {finds_new_words: request_for(finds_new_words, tags=True) for finds_new_words in (False, True)}


class POSTokenizer:
    """Tags the words of a Tokenizer, whose other methods it offers too."""

    def __init__(self, tokenizer: Tokenizer | None = None) -> None:
        self.tokenizer = tokenizer or Tokenizer()

    def __repr__(self) -> str:
        return f"<POSTokenizer tokenizer={self.tokenizer!r}>"

    def __getattr__(self, name: str) -> Any:
        if name in ("cut_for_search", "lcut_for_search", "tokenize"):
            raise NotImplementedError(f"{name} gives no tags; call it on the Tokenizer")
        return getattr(object.__getattribute__(self, "tokenizer"), name)

    def lcut(self, sentence: Text, HMM: bool = True) -> list[pair]:
        """White space is among the words, with the tag x."""
        text, pools = as_text(sentence), self.tokenizer.pools
        pool = pools.pool(_WITH_TAGS[bool(HMM)], text)
        return pool.pairs(
            text, self.tokenizer.user_word_tag_tab, pools.listed_tags
        )  # scripts write to the first

    def cut(self, sentence: Text, HMM: bool = True) -> Iterator[pair]:
        """As lcut, as a generator."""
        yield from self.lcut(sentence, HMM)


dt = POSTokenizer(jieba.dt)
initialize = jieba.initialize


def lcut(sentence: Text, HMM: bool = True, use_paddle: bool = False) -> list[pair]:
    """The words of the default tokenizer, with their tags."""
    if use_paddle:
        warn_once("there is no paddle mode; zh-general cuts and tags instead")
    return dt.lcut(sentence, HMM)


def cut(sentence: Text, HMM: bool = True, use_paddle: bool = False) -> Iterator[pair]:
    """As lcut, as a generator."""
    yield from lcut(sentence, HMM, use_paddle)


def __getattr__(name: str) -> NoReturn:
    raise not_offered(__name__, name)
