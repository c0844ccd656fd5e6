"""Reads the words and files that a program gives, as the commands read theirs."""

import os
from collections.abc import Iterable, KeysView, Mapping, Set

from mmtools import bundled
from mmtools.model.lexicon import Lexicon
from mmtools.model.model import Model
from mmtools.pipeline.user import read_user_lexicon
from mmtools.streams.encodings import InputOptions

StrPath = str | os.PathLike[str]
OPTIONS = InputOptions(encoding_flag="mm-build-dict --dict-encoding, or save the file as UTF-8")


def model_name(model: StrPath) -> str:
    """A bundled name, or a path that holds in any folder."""
    name = os.fspath(model)
    is_bundled = name in bundled.MODELS and (isinstance(model, str) or not os.path.exists(name))
    return name if is_bundled else os.path.abspath(name)


def as_paths(given: Iterable[StrPath] | StrPath | None) -> list[str]:
    """From one, many or none."""
    return [os.fspath(path) for path in ([given] if isinstance(given, str | os.PathLike) else given or [])]


def in_order(given: Iterable[str]) -> Iterable[str]:
    """A set's own order changes from process to process, and a pickle must not."""
    return sorted(given, key=str) if isinstance(given, Set) and not isinstance(given, KeysView) else given


def as_list(given: str | Iterable[str] | None) -> tuple[str, ...]:
    """As a flag that takes a list gives it. An empty one is not the same as none."""
    return () if given is None else (given,) if isinstance(given, str) else tuple(in_order(given)) or ("",)


def user_lexicon(
    paths: list[str], words: Iterable[str] | Mapping[str, str] | None, dict_format: str | None, model: Model
) -> Lexicon:
    """The entries of the files, and then the words."""
    user = read_user_lexicon(paths, OPTIONS, dict_format, model)
    if words is None:
        return user
    from mmtools.model.lexicons.loading import check_word

    if isinstance(words, str):
        raise TypeError(f"words takes many; give [{words!r}]")
    for word in in_order(words):
        user.add(check_word(word))
        if isinstance(words, Mapping) and isinstance(words[word], str):
            user.tags[check_word(word)] = words[word]
    return user


def stop_words_in(given: StrPath | Iterable[str] | None, dict_format: str | None) -> tuple[str, ...]:
    """From the names of lists, or the words themselves."""
    if given is None:
        return ()
    from mmtools.model.lexicons.loading import check_word, read_stop_words

    if isinstance(given, str | os.PathLike):
        return tuple(read_stop_words([os.fspath(given)], OPTIONS, dict_format))
    words = [check_word(word) for word in in_order(given) if not isinstance(word, str) or word.strip()]
    are_lists = words and all(word in bundled.STOP_LISTS or os.path.isfile(word) for word in words)
    return tuple(read_stop_words(words, OPTIONS, dict_format) if are_lists else words)
