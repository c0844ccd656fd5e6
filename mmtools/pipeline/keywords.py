"""What counts as a keyword, and how keywords are ranked."""

from mmtools import bundled, tagsets
from mmtools.errors import Error
from mmtools.kernel.terms.ranking import Keywords
from mmtools.lean import Collection, Mapping
from mmtools.model.kernel_objects import log_total
from mmtools.model.lexicon import LOG_SCALE, scaled_log
from mmtools.model.model import Model, has_tags
from mmtools.pipeline.request import Request
from mmtools.pipeline.stages import needs_tagger
from mmtools.pipeline.tagging import tagset_of
from mmtools.report import Reporter
from mmtools.streams.encodings import to_bytes

CONTENT_POS = ("名詞", "動詞", "形容詞", "n", "v", "a", "eng")
EVERY_TERM = 1 << 40
Rarities = tuple[Mapping[str, float], float]  # the inverse frequency of some words, and of all others


def _asks_for_function_words(asked: Request) -> bool:
    """A --pos that names anything but nouns, verbs and adjectives is taken at its word."""
    return not all(item in tagsets.USUAL_ROLES or item.startswith(CONTENT_POS) for item in asked.pos)


def for_keywords(model: Model, asked: Request, reporter: Reporter) -> Request:
    """Content words as their lemmas, unless the call asks for others. Without tags, any longer word."""
    tagset = tagset_of(model).name if has_tags(model) else ""
    is_chinese = tagset == tagsets.JIEBA.name
    is_japanese = bool(tagset) and not is_chinese
    if (
        not tagset
        and not asked._replace(lemmas=False, readings=False).chooses_by_tags
        and needs_tagger(model, asked)
    ):
        reporter.say(f"{model.name}: the model has no {asked.spelling}, so keywords are as the text has them")
        asked = asked._replace(lemmas=False, readings=False)
    return asked._replace(
        content=asked.content or (bool(tagset) and not _asks_for_function_words(asked)),
        lemmas=asked.lemmas or (is_japanese and not asked.readings),
        drop_punctuation=True,
        min_length=asked.min_length or (1 if is_japanese else 2),
        stop_words=asked.stop_words or tuple(bundled.stop_words("ja" if is_japanese else "zh")),
        search=False,
        full=False,
    )


def rarities_in(background: Mapping[str, int]) -> Rarities:
    """From the counts of a user's own text."""
    if not any(background.values()):
        raise Error("the background has no counts; make one with mm-segment --lemmas | mm-count")
    total = scaled_log(sum(background.values()) + 1)
    rarities = {word: max(total - scaled_log(count + 1), 1) / LOG_SCALE for word, count in background.items()}
    return rarities, total / LOG_SCALE


def ranking_stage(model: Model, top: int = EVERY_TERM, rarities: Rarities | None = None) -> Keywords:
    """Without `rarities`, a word is as rare as the model's counts say."""
    if rarities is None:
        return Keywords(top, model.trie(), None, log_total(model) / LOG_SCALE)
    known, others = rarities
    return Keywords(top, model.trie(), {to_bytes(word): value for word, value in known.items()}, others)


def ranked(ranking: Keywords, counts: Collection[tuple[bytes, int]]) -> list[tuple[int, float]]:
    """For words that were counted elsewhere: the index and weight of each, the heaviest first."""
    return sorted(enumerate(ranking.weights(counts)), key=lambda item: -item[1])
