"""jieba.posseg: words with their parts of speech."""

from collections.abc import Iterator
from typing import Any, NoReturn

from mmtools import jieba
from mmtools.jieba.tokenizer import Text, Tokenizer, as_text, request_for, spaces_between
from mmtools.jieba.unoffered import not_offered, warn_once


class pair:
    """A word and its tag. It unpacks into the two."""

    __slots__ = ("word", "flag")

    def __init__(self, word: str, flag: str) -> None:
        self.word, self.flag = word, flag

    def __repr__(self) -> str:
        return f"pair({self.word!r}, {self.flag!r})"

    def __str__(self) -> str:
        return f"{self.word}/{self.flag}"

    def __iter__(self) -> Iterator[str]:
        return iter((self.word, self.flag))

    def __lt__(self, other: "pair") -> bool:
        return self.word < other.word

    def __eq__(self, other: object) -> bool:
        return isinstance(other, pair) and tuple(self) == tuple(other)

    def __hash__(self) -> int:
        return hash(self.word)

    def encode(self, arg: str) -> bytes:
        """word/tag in this encoding."""
        return str(self).encode(arg)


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
        text, pairs, passed = as_text(sentence), list[pair](), 0
        own_tags, listed_tags = (
            self.tokenizer.user_word_tag_tab,
            self.tokenizer.pools.listed_tags,
        )  # scripts write to the first
        pool = self.tokenizer.pools.pool(request_for(bool(HMM), tags=True), text)
        for word, start, end, tag, _, _, _, _ in pool.tagged(text, tuple):
            if passed < start:
                pairs += [pair(space, "x") for space, _, _ in spaces_between(text, passed, start)]
            pairs.append(pair(word, own_tags.get(word) or listed_tags.get(word) or tag))
            passed = end
        return pairs + [pair(space, "x") for space, _, _ in spaces_between(text, passed, len(text))]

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
