"""What counts as a keyword, and the stage that ranks them."""

from collections.abc import Mapping, Sequence

from mmtools import bundled, tagsets
from mmtools.errors import Error
from mmtools.kernel.core.word_table import OwnedTable
from mmtools.kernel.terms.keywords import Keywords
from mmtools.model.kernel_objects import log_total
from mmtools.model.lexicon import Lexicon, scaled_log
from mmtools.model.model import Model
from mmtools.pipeline import Analysis, has_tags
from mmtools.streams.encodings import to_bytes
from mmtools.tagging import Tagging

CONTENT_WORDS = ("NOUN", "PROPN", "VERB", "ADJ")
EVERY_TERM = 1 << 40


def for_keywords(model: Model, asked: Analysis) -> Analysis:
    """Content words as their lemmas, unless the call asks for others. Without tags, any longer word."""
    kind = Tagging(model, Lexicon()).kind if has_tags(model) else None
    terms, is_japanese = asked.terms, bool(kind and kind.name and kind != tagsets.JIEBA)
    stop_words: Sequence[str] = terms.stop_words or bundled.stop_words("ja" if is_japanese else "zh")
    terms = terms._replace(
        spelling=terms.spelling or ("lemmas" if is_japanese else None),
        drop_punctuation=True,
        min_length=terms.min_length if terms.min_length > 1 or is_japanese else 2,
        stop_words=stop_words,
        search=False,
        full=False,
    )
    # Latin words in Chinese text, which are mostly names and terms, have no finer tag.
    content = (*CONTENT_WORDS, "eng") if kind == tagsets.JIEBA else CONTENT_WORDS
    pos = asked.pos or (content if kind and kind.name else None)
    return Analysis(tags=bool(pos), pos=pos, terms=terms)


def ranking_stage(model: Model, top: int, background: Mapping[str, int] | None) -> Keywords:
    """A word is as rare as the background's counts say, or without one as the model's do."""
    if background is None:
        return Keywords(top, model.trie(), None, log_total(model))
    if not any(background.values()):
        raise Error("the background has no counts; make one with mm-segment --lemmas | mm-count")
    table = OwnedTable({to_bytes(word): 1 + scaled_log(count + 1) for word, count in background.items()})
    return Keywords(top, model.trie(), table, scaled_log(sum(background.values()) + 1))
