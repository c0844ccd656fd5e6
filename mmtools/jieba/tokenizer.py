"""jieba's Tokenizer."""

import functools
import os
from collections.abc import Iterator, Mapping, Sequence
from typing import IO, Any, NoReturn

from mmtools.errors import Error
from mmtools.jieba.pools import Pools
from mmtools.jieba.unoffered import warn_once
from mmtools.model.lexicon import CUT, Lexicon, folded
from mmtools.model.lexicons.loading import check_word, read_lexicons
from mmtools.model.model import Model, aliases_in
from mmtools.model.opening import open_model
from mmtools.model.stamps import stamps_of
from mmtools.pipeline.request import Request
from mmtools.segmenter.arguments import OPTIONS, StrPath
from mmtools.stand_ins import not_offered

Text = str | bytes


def as_text(sentence: Text) -> str:
    """Bytes are UTF-8, or else GBK."""
    if isinstance(sentence, str):
        return sentence
    if not isinstance(sentence, bytes):
        raise TypeError(f"expected a str, not {type(sentence).__name__}")
    try:
        return sentence.decode()
    except UnicodeDecodeError:
        return sentence.decode("gb18030")


def spaces_between(text: str, start: int, end: int) -> Iterator[tuple[str, int, int]]:
    """jieba gives each character of white space as a token, but CR with its LF."""
    while start < end:
        size = 2 if text.startswith("\r\n", start, end) else 1
        yield text[start : start + size], start, start + size
        start += size


@functools.cache
def request_for(finds_new_words: bool = True, **options: Any) -> Request:
    """Without `finds_new_words`, only the dictionary decides, as with jieba's HMM=False."""
    return Request(method=None if finds_new_words else "unigram", merge=True, join="+terms", **options)


USUAL = request_for()


def _model_of_dictionary(path: StrPath) -> tuple[Model, Lexicon]:
    """No more of a model than cutting by counts needs; and the lexicon, which has the tags."""
    from mmtools.model.build import counted_sections

    lexicon = read_lexicons([os.path.abspath(path)], OPTIONS, "jieba", is_for_jieba=True)
    general = open_model("zh-general", OPTIONS).sections
    sections = {name: general[name] for name in ("variants", "links.tags")}
    return Model(
        os.fspath(path), sections | counted_sections(lexicon, "unigram", aliases_in(sections)), lexicon
    ), lexicon


class _Frequencies(Mapping[str, int]):
    """A tokenizer's words with their counts. The model's are read when they are first asked for."""

    def __init__(self, tokenizer: "Tokenizer") -> None:
        self._tokenizer = tokenizer

    def __getitem__(self, word: str) -> int:
        user = self._tokenizer.pools.user
        if word in user.entries or folded(word) in user.removed:
            count = user.entries.get(word, 0)
            return (count or int(word in user.entries)) if isinstance(count, int) else 0
        return self._tokenizer.model_counts[word]

    def __setitem__(self, word: str, count: int) -> None:
        self._tokenizer.add_word(word, count)

    def __iter__(self) -> Iterator[str]:
        return iter(self._tokenizer.model_counts | self._tokenizer.pools.user.entries)

    def __len__(self) -> int:
        return sum(1 for _ in self)


class Tokenizer:
    """A segmenter with entries of its own, which can change. A user's entry needs no frequency to win."""

    def __init__(self, dictionary: StrPath | None = None) -> None:
        self.dictionary = dictionary
        self.FREQ = _Frequencies(self)
        self.user_word_tag_tab: dict[str, str] = {}
        self.tmp_dir = self.cache_file = None  # nothing is cached, so scripts may set them in vain

    def __getattr__(self, name: str) -> NoReturn:
        raise not_offered("Tokenizer", name)

    def __repr__(self) -> str:
        return f"<Tokenizer dictionary={self.dictionary!r}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return (
            Tokenizer,
            (self.dictionary,),
            (self.pools.user, stamps_of([os.fspath(self.dictionary or "zh-general")])),
        )

    def __setstate__(self, state: Lexicon | tuple[Lexicon, object]) -> None:
        """Pickles up to format 3 have no stamps."""
        self._take(state[0] if isinstance(state, tuple) else state)

    @functools.cached_property
    def pools(self) -> Pools:
        """Made at the first call, as jieba loads its dictionary then."""
        if self.dictionary is None:
            return Pools(open_model("zh-general", OPTIONS))
        warn_once(
            "another dictionary replaces zh-general, and no new words are found; load_userdict adds to it"
        )
        model, lexicon = _model_of_dictionary(self.dictionary)
        return Pools(model, lexicon.tags)

    @functools.cached_property
    def model_counts(self) -> dict[str, int]:
        """The model's own words."""
        return {
            word: count
            for word, count in self.pools.model.lexicon().entries.items()
            if isinstance(count, int)
        }

    @property
    def total(self) -> int:
        """The sum of all the counts."""
        added = sum(count or 1 for count in self.pools.user.entries.values() if isinstance(count, int))
        return self.pools.model.number("total count") + added

    @total.setter
    def total(self, _: int) -> None:
        """Scripts keep it in step with FREQ, as it is here by itself."""

    @property
    def initialized(self) -> bool:
        """Is the model open?"""
        return "pools" in vars(self)

    def initialize(self, dictionary: StrPath | None = None) -> None:
        """Open the model now."""
        if dictionary is not None and dictionary != self.dictionary:
            self.set_dictionary(dictionary)
        self.pools.pool(USUAL, "")

    def check_initialized(self) -> None:
        """As initialize."""
        self.initialize()

    def set_dictionary(self, dictionary_path: StrPath) -> None:
        """Cut by this dictionary's words and counts alone. As in jieba, added words are forgotten."""
        if not os.path.isfile(dictionary_path):
            raise Error(f"{dictionary_path}: no such file; check the path")
        self.dictionary = os.path.abspath(dictionary_path)
        for name in ("pools", "model_counts"):
            vars(self).pop(name, None)

    def lcut(
        self, sentence: Text, cut_all: bool = False, HMM: bool = True, use_paddle: bool = False
    ) -> list[str]:
        """The words, with white space among them."""
        if use_paddle:
            warn_once("there is no paddle mode; zh-general cuts and tags instead")
        text = sentence if type(sentence) is str else as_text(sentence)
        request = request_for(bool(HMM), full=bool(cut_all)) if cut_all or not HMM else USUAL
        return self.pools.pool(request, text).words(text, True)

    def cut(
        self, sentence: Text, cut_all: bool = False, HMM: bool = True, use_paddle: bool = False
    ) -> Iterator[str]:
        """As lcut, as a generator."""
        yield from self.lcut(sentence, cut_all, HMM, use_paddle)

    def lcut_for_search(self, sentence: Text, HMM: bool = True) -> list[str]:
        """Before each word, the shorter words inside it."""
        text = as_text(sentence)
        return self.pools.pool(request_for(bool(HMM), search=True), text).words(text, True)

    def cut_for_search(self, sentence: Text, HMM: bool = True) -> Iterator[str]:
        """As lcut_for_search, as a generator."""
        yield from self.lcut_for_search(sentence, HMM)

    def tokenize(
        self, unicode_sentence: str, mode: str = "default", HMM: bool = True
    ) -> Iterator[tuple[str, int, int]]:
        """Each word with its start and end. Any mode but the default is search."""
        if not isinstance(unicode_sentence, str):
            raise ValueError("the sentence must be a str, since its places are counted in characters")
        pool = self.pools.pool(request_for(bool(HMM), search=mode != "default"), unicode_sentence)
        passed = 0
        tokens = [token[:3] for token in pool.tokens(unicode_sentence)]
        for word, start, end in tokens:
            while passed < start and unicode_sentence[passed].isspace():
                space = next(spaces_between(unicode_sentence, passed, start))
                yield space
                passed = space[2]
            yield word, start, end
            passed = max(passed, end)
        yield from spaces_between(unicode_sentence, passed, len(unicode_sentence))

    def add_word(self, word: Text, freq: int | str | None = None, tag: str | None = None) -> None:
        """A frequency of 0 removes the word."""
        if not as_text(word).strip():  # a blank line of a list
            return
        entry = check_word(as_text(word))
        count = 1 if freq is None else int(freq)
        self.pools.set_entry(entry, count or None, tag)
        if tag:
            self.user_word_tag_tab[entry] = tag

    def del_word(self, word: Text) -> None:
        """The word is no longer written."""
        self.add_word(word, 0)

    def suggest_freq(self, segment: str | Sequence[str], tune: bool = False) -> int:
        """With `tune`, keep a str whole, or cut a sequence's words apart. Return a count for add_word."""
        if isinstance(segment, str):
            count = max(self.FREQ.get(segment, 0), 1)
            if tune:
                self.add_word(segment, count)
            return count
        words = [check_word(as_text(word)) for word in segment if as_text(word).strip()]
        if tune and words:
            self.pools.set_entry(check_word("".join(words)), CUT.join(words) if len(words) > 1 else 1)
        return 0

    def load_userdict(self, f: StrPath | IO[str] | IO[bytes]) -> None:
        """A path or an open file, in jieba's format or any other that mmtools reads."""
        if isinstance(f, str | os.PathLike):
            os.stat(f)  # scripts catch the OSError
            self._take(
                read_lexicons([os.path.abspath(f)], OPTIONS, None, self.pools.model, is_for_jieba=True)
            )
            return
        from mmtools.model.lexicons.reader import LexiconReader

        lexicon, lines = Lexicon(), [as_text(line).rstrip("\r\n").removeprefix("\ufeff") for line in f]
        LexiconReader(lexicon, str(getattr(f, "name", "the dictionary")), OPTIONS.reporter).read(
            lines, None, is_for_jieba=True
        )
        self._take(lexicon)

    def _take(self, lexicon: Lexicon) -> None:
        self.pools.update(lexicon)
        self.user_word_tag_tab.update(lexicon.tags)
