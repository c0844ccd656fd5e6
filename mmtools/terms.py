"""Sets up the stages that turn words into terms: filters, normal forms, subwords and keywords."""

from mmtools.kernel.core.stage import Stage
from mmtools.lean import NamedTuple, Sequence
from mmtools.model.kernel_objects import trie_of
from mmtools.model.lexicon import MAX_ENTRY, Lexicon
from mmtools.model.model import Model, aliases_in
from mmtools.streams.encodings import to_bytes


class TermOptions(NamedTuple):
    """Which words are written, and how they are spelled. Pickled Segmenters hold these as a plain tuple."""

    spelling: str | None = None  # the label that stands for a word: lemmas, readings or marked
    lower: bool = False
    normalize: bool = False
    drop_punctuation: bool = False
    min_length: int = 1
    stop_words: Sequence[str] = ()
    search: bool = False
    full: bool = False

    @property
    def drops_or_adds(self) -> bool:
        """Are the terms other than one for each word?"""
        return (
            self.drop_punctuation or self.min_length > 1 or bool(self.stop_words) or self.search or self.full
        )


def listing_stage(options: TermOptions, model: Model | None, user: Lexicon) -> Stage:
    """The model is needed for subwords alone."""
    from mmtools.kernel.core.word_table import OwnedTable
    from mmtools.kernel.terms.listing import ListTerms
    from mmtools.kernel.terms.normalize import normalized
    from mmtools.kernel.terms.subwords import Subwords

    subwords = stop_terms = None
    if model and (options.search or options.full):
        words = list(user.words())
        subwords = Subwords(
            model.trie(), trie_of(words, aliases=aliases_in(model.sections)) if words else None
        )
    if options.stop_words and (options.lower or options.normalize or options.spelling):
        terms = (normalized(word, options.lower, options.normalize) for word in options.stop_words)
        stop_terms = OwnedTable({to_bytes(term): 1 for term in terms if term})
    stop_words = [word for word in options.stop_words if 0 < len(word) <= MAX_ENTRY]
    return ListTerms(
        spelling=options.spelling,
        lower=options.lower,
        nfkc=options.normalize,
        drops_punctuation=options.drop_punctuation,
        min_length=options.min_length,
        stop_words=trie_of(stop_words) if stop_words else None,
        stop_terms=stop_terms,
        subwords=subwords,
        is_full=options.full,
    )
