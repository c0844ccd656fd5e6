"""The kernel's objects for those parts of a model that both methods and other commands use."""

from mmtools.kernel.trie.trie import Trie
from mmtools.lean import TYPE_CHECKING, Iterable, Sequence
from mmtools.model.container import Section, damaged
from mmtools.model.lexicon import scaled_log, trie_sections
from mmtools.model.model import Model, aliases_in

if TYPE_CHECKING:
    from mmtools.kernel.methods.gap.features import GapFeatures
    from mmtools.kernel.methods.inflected.automaton import FormAutomaton
    from mmtools.kernel.methods.lattice.dictionary import Dictionary
    from mmtools.kernel.methods.ngram.scorer import Ngram
    from mmtools.model.mecab_files import Dic

DICTIONARY_PARTS = ("matrix", "classes", "tokens", "feature-offsets", "features", "unknown")
NGRAM_PARTS, PILOTED_NGRAM_PARTS = ("direct", "buckets", "step"), ("direct", "slots", "pilots")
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


def new_dictionary(model: Model, user_dics: "Sequence[Dic]" = ()) -> "Dictionary":
    """The model's MeCab dictionary, with these compiled for it."""
    from mmtools.kernel.methods.lattice.dictionary import Dictionary

    files = []
    if model.folder or user_dics:
        from mmtools.model.in_place import USER, dic_file, dictionary_in

        if model.folder:
            return dictionary_in(model.folder, user_dics)
        files = [dic_file(dic, USER, model.section("lattice.matrix")) for dic in user_dics]
    matrix, classes, *own = (model.section(f"lattice.{part}") for part in DICTIONARY_PARTS)
    own += [model.sections.get(f"lattice.{part}", b"") for part in ("mecab-ids", "tags")]
    with model.checked_by_kernel():
        return Dictionary(matrix, classes, model.trie("lattice"), own, files, is_trusted=model.is_trusted)


def dictionary_of(model: Model) -> "Dictionary":
    """The model's own, which all stages share."""
    model.dictionary = model.dictionary or new_dictionary(model)
    return model.dictionary


def ngram_layers(model: Model) -> list[dict[str, Section]]:
    """The tables of each set of n-gram weights that the model was given."""
    layers: list[dict[str, Section]] = []
    while (name := f"ngrams.{len(layers)}") + ".direct" in model.sections:
        parts = NGRAM_PARTS if f"{name}.buckets" in model.sections else PILOTED_NGRAM_PARTS
        layers.append({part: model.section(f"{name}.{part}") for part in parts})
    return layers


def ngram_symbols(model: Model) -> Section:
    """The symbol that each character is to the model's n-grams."""
    if "ngrams.symbols" not in model.sections:
        from mmtools.kernel.methods.ngram.alphabet import symbol_table

        return symbol_table(aliases_in(model.sections))
    if len(model.sections["ngrams.symbols"]) != 2 * 0x10000:
        raise damaged(model.name, "its table of symbols is cut short")
    return model.sections["ngrams.symbols"]


def ngram_scorer_of(model: Model) -> "Ngram":
    """What sums the model's n-gram weights."""
    from mmtools.kernel.methods.ngram.scorer import Ngram

    with model.checked_by_kernel():
        return Ngram(ngram_symbols(model), ngram_layers(model))
