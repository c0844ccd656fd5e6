"""The kernel's objects for those parts of a model that both methods and other commands use."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from mmtools.kernel.trie.trie import Trie
from mmtools.model.lexicon import scaled_log, trie_sections
from mmtools.model.model import Model, aliases_in

if TYPE_CHECKING:
    from mmtools.kernel.methods.gap.features import GapFeatures
    from mmtools.kernel.methods.inflected.automaton import FormAutomaton
    from mmtools.kernel.methods.lattice.dictionary import Dictionary

DICTIONARY_PARTS = ("tokens", "feature-offsets", "features", "matrix", "classes", "unknown")
FORM_PARTS = ("stems", "moves", "lemmas", "prefixes")


def trie_of(
    entries: Sequence[str], values: Iterable[int] | None = None, aliases: dict[int, int] | None = None
) -> Trie:
    """A trie in memory."""
    ones = [1] * len(entries)
    return Trie(*trie_sections("", entries, values or ones, ones, aliases).values())


def log_total(model: Model) -> int:
    """Of the counts of all words and forms."""
    forms_total = int.from_bytes(model.sections.get("forms.total", b"")[:8], "little")
    return scaled_log(model.number("total count") + forms_total)


def has_inflections(model: Model) -> bool:
    """Does the model know stems and endings?"""
    return "forms.stems" in model.sections


def automaton_of(model: Model) -> "FormAutomaton":
    """What recognises the model's inflected forms."""
    from mmtools.kernel.methods.inflected.automaton import FormAutomaton

    with model.checked_by_kernel():
        return FormAutomaton(model.trie("forms"), *(model.section(f"forms.{part}") for part in FORM_PARTS))


def gap_features_of(model: Model) -> "GapFeatures":
    """What the gap tagger sees of the model's lexicon."""
    from mmtools.kernel.methods.gap.features import GapFeatures

    return GapFeatures(model.trie(), log_total(model), aliases_in(model.sections))


def dictionary_of(model: Model) -> "Dictionary":
    """The model's MeCab dictionary."""
    from mmtools.kernel.methods.lattice.dictionary import Dictionary

    with model.checked_by_kernel():
        return Dictionary(model.trie("lattice"), *(model.section(f"lattice.{p}") for p in DICTIONARY_PARTS))
