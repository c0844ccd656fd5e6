"""Sets up the tagger for a model, a user's entries and a choice of parts of speech."""

from mmtools import bundled, tagsets
from mmtools.errors import Error, UsageError
from mmtools.kernel.core.stage import Stage
from mmtools.kernel.methods.lattice.dictionary import Dictionary
from mmtools.kernel.tagging.chooser import Chooser
from mmtools.kernel.tagging.compound_readings import CompoundReadings
from mmtools.kernel.tagging.labelling import Labeller
from mmtools.kernel.tagging.numerals import Numerals
from mmtools.kernel.tagging.record_table import Table
from mmtools.kernel.tagging.tagger import Tagger
from mmtools.kernel.tagging.tagset import (
    FINER,
    IN_DROP_POS,
    IN_PARTICLE,
    IN_POS,
    ROLES,
    UNIVERSAL_TAGS,
    Tagset,
)
from mmtools.lean import Collection, Iterable
from mmtools.model.kernel_objects import dictionary_of, has_inflections
from mmtools.model.lexicon import Lexicon
from mmtools.model.model import Model, takes_unidic, with_dictionary
from mmtools.pipeline.methods import MethodOptions, load_method
from mmtools.pipeline.request import Request
from mmtools.pipeline.user import User
from mmtools.pipeline.user_rows import Row
from mmtools.streams.encodings import to_bytes

POS_FIELDS = 4
OWN_BYTES = 48 << 20  # the bound of each worker's own records and rows
NAME_MARKS = ("固有", "人名", "地名", "組織", "姓")
# For each kind of special word: the universal tag that it comes with, the one that it gets, and its role.
WORD_KINDS = {
    "pronoun": ("NOUN", "PRON", "none"),
    "formal": ("NOUN", "NOUN", "none"),
    "negative": ("ADJ", "ADJ", "none"),
    "light": ("VERB", "VERB", "none"),
    "helper": ("VERB", "VERB", "helper"),
}
Pos = tuple[str, ...]


def _pos_of(features: str) -> Pos:
    fields = features.split(",")[:POS_FIELDS]
    return tuple(fields[: fields.index("*", 1)] if "*" in fields[1:] else fields)


def _prefixes(parts_of_speech: Iterable[Pos]) -> set[Pos]:
    return {pos[:end] for pos in parts_of_speech for end in range(1, len(pos) + 1) if pos[end - 1] != "*"}


def _universal_for_foreign(pos: Pos) -> str:
    """A user's dictionary may have been written for another tool."""
    for table in map(tagsets.universal_tags, tagsets.TAGSET_NAMES):
        if known := [prefix for prefix in _prefixes([pos]) if prefix in table]:
            return table[max(known, key=len)]
    if pos[0] in UNIVERSAL_TAGS:
        return pos[0]
    is_name = pos[0].startswith(("nr", "ns", "nt")) or any(mark in "".join(pos) for mark in NAME_MARKS)
    return "PROPN" if is_name else "NOUN"


def _traits(universal: str, role: str) -> int:
    return 1 + UNIVERSAL_TAGS.index(universal) | ROLES[role]


def _special_words(tagset: str) -> tuple[dict[bytes, int], list[bytes]]:
    """As Tagset takes its `words` and `particles`."""
    words, particles = dict[bytes, int](), list[bytes]()
    for kind, lemmas in tagsets.special_words(tagset):
        keys = [lemma.encode() for lemma in lemmas]
        if kind == "particle":
            words[keys[0]] = (
                words.get(keys[0], _traits("VERB", "content") << 16 | _traits("VERB", "none"))
                | IN_PARTICLE << 16
            )
            particles += keys[1:]
        else:
            given, universal, role = WORD_KINDS[kind]
            words |= dict.fromkeys(keys, _traits(universal, role) << 16 | _traits(given, "none"))
    return words, particles


def _holder_of_tags(model: Model) -> Model:
    holder = with_dictionary(model, "tags")
    if holder is None:
        advice = f"use one of {', '.join(bundled.MODELS)}, a model built on one"
        advice += ", or a MeCab dictionary with --method lattice"
        raise Error(f"{model.name}: the model has no tags; {advice}")
    return holder


def dictionary_of_tags(model: Model) -> Dictionary:
    """The one that its tags come from."""
    return dictionary_of(_holder_of_tags(model))


def tagset_of(model: Model, dictionary: Dictionary | None = None) -> tagsets.TagsetKind:
    """What the features mean, by default those of its tags."""
    kind = tagsets.recognise((dictionary or dictionary_of_tags(model)).sample_features())
    if not takes_unidic(model):
        return kind
    if kind.name != "unidic":
        raise Error(f"{_holder_of_tags(model).name}: this is no UniDic; name the folder of one in $MM_UNIDIC")
    return kind._replace(lexeme_field=tagsets.UNIDIC_LEXEME_FIELD)


class _PartsOfSpeech:
    """Those of a model's dictionary, and those that a user's entries add."""

    def __init__(self, model: Model, dictionary: Dictionary, user: Lexicon) -> None:
        self._model, self._dictionary = model, dictionary
        self.kind = tagset_of(model, dictionary)
        self._table = tagsets.universal_tags(self.kind.name) if self.kind.name else {}
        self._user_features = {
            tags: self._features_for(tags) for tags in set(user.tags.values()) if tags[:1] != "*"
        }
        self._user_pos = set(map(_pos_of, self._user_features.values()))
        self._table |= {
            pos: _universal_for_foreign(pos) for pos in self._user_pos if pos[:1] not in self._table
        }

    def _features_for(self, tags: str) -> str:
        """A row's further features are kept only if they are laid out as the model's are."""
        fields = tags.replace("\0", "").split(",")
        if len(fields) == 1 and (tags.split("-")[0],) in self._table:
            fields = tags.split("-")
        is_alike = len(fields) >= 9 if self.kind.name == "ipadic" else 0 <= len(fields) - self.kind.width <= 1
        return ",".join(fields[: 1 if self.kind == tagsets.JIEBA else None if is_alike else POS_FIELDS])

    def _own_parts_of_speech(self, names: Collection[str]) -> set[Pos]:
        own = {tuple(name.split("-")) for name in names if not (self.kind.name and name in UNIVERSAL_TAGS)}
        known = _prefixes([*self._table, *self._user_pos])
        if not own <= known:  # this reads the whole dictionary
            listed = self._dictionary.parts_of_speech() if self.kind != tagsets.JIEBA else ()
            known |= _prefixes(listed)
            own = {("-".join(pos),) if ("-".join(pos),) in known else pos for pos in own}
        for pos in sorted(own - known):
            stem = max(_prefixes([pos]) & known, key=len, default=())
            others = sorted("-".join(other) for other in known if other[:-1] == stem) or ["-".join(stem)]
            choices = others if stem or not self.kind.name else sorted(set(self._table.values())) + others
            cause = f"{self._model.name} has no part of speech {'-'.join(pos)!r}"
            raise UsageError(f"{cause}; it has {', '.join(choices[:80])}")
        return own

    def tagset(self, request: Request) -> Tagset:
        kept, dropped = map(self._own_parts_of_speech, (request.pos, request.drop_pos))
        roles = tagsets.unusual_roles(self.kind.name) if self.kind.name else {}
        traits = dict.fromkeys(_prefixes([*self._table, *kept, *dropped]), 0)
        for fields in traits:
            if universal := self._table.get(fields):
                traits[fields] |= _traits(
                    universal, roles.get(fields) or tagsets.USUAL_ROLES.get(universal, "none")
                )
            traits[fields] |= IN_POS * (fields in kept) | IN_DROP_POS * (fields in dropped)
            if len(fields) > 1:
                traits[fields[:-1]] |= FINER
        return Tagset(
            self.kind,
            {to_bytes(",".join(fields)): bits for fields, bits in traits.items() if fields[0]},
            *_special_words(self.kind.name),
            pos=request.pos,
            drop_pos=request.drop_pos,
            content=request.content,
            compounds=request.compounds,
        )

    def adapted(self, row: Row) -> Row:
        """With features in the model's layout."""
        return row._replace(features=self._user_features.get(row.features, "")).or_guess(self.kind.noun)

    def adapted_for_lattice(self, row: Row) -> Row:
        """The lattice shows a row's features as they are written, unless they leave something out."""
        is_whole = row.features and row.reading in row.features
        return Row("", "", "", "") if is_whole or not self.kind.name else self.adapted(row)


def chooser_of(holder: Model) -> Chooser:
    """Learned weights, if the dictionary came with any, and else its costs."""
    if "tag-weights.slots" not in holder.sections:
        from mmtools.kernel.tagging.cheapest_path import CheapestPath

        return CheapestPath(dictionary_of(holder))
    from mmtools.kernel.tagging.weights import LearnedWeights

    with holder.checked_by_kernel():
        slots, pilots = holder.section("tag-weights.slots"), holder.section("tag-weights.pilots")
        return LearnedWeights(dictionary_of(holder), slots, pilots)


def plain_labeller(holder: Model) -> Labeller:
    """For a request that filters nothing, and no user's entries."""
    dictionary = dictionary_of(holder)
    return Labeller(dictionary, _PartsOfSpeech(holder, dictionary, Lexicon()).tagset(Request()), None)


def stage_for_entries(model: Model, user: User) -> Stage:
    """It mends the features that the lattice gave to a user's entries."""
    holder = with_dictionary(model, "lattice") or model
    dictionary = dictionary_of(holder)
    parts = _PartsOfSpeech(model, dictionary, user.lexicon)
    entries = user.entries(True, parts.adapted_for_lattice)
    labeller = Labeller(dictionary, parts.tagset(Request()), entries, only_entries=True)
    return Tagger(labeller, chooser_of(holder), OWN_BYTES)


def _numerals(model: Model, holder: Model) -> Numerals | None:
    """A UniDic is read in place, so ja-unidic has the counters itself."""
    for source in (holder, model):
        if "counters.readings" in source.sections:
            return Numerals(source.trie("counters"), bytes(source.section("counters.readings")))
    return None


def _compounds(holder: Model) -> CompoundReadings | None:
    if "compounds.parts" not in holder.sections:
        return None
    with holder.checked_by_kernel():
        return CompoundReadings(holder.trie("compounds"), holder.section("compounds.parts"))


def _table(holder: Model) -> Table | None:
    if not (holder.is_trusted and "table.slots" in holder.sections):
        return None
    return Table(holder.section("table.slots"), holder.section("table.records"))


def tagging_stages(
    model: Model, user: User, request: Request, only_features: bool, readings: bool, follows_lattice: bool
) -> list[Stage]:
    """They tag the words, join compounds, and drop the words that the request does not want."""
    holder, has_forms = _holder_of_tags(model), has_inflections(model)
    dictionary = dictionary_of(holder)
    parts = _PartsOfSpeech(model, dictionary, user.lexicon)
    needed = request.spelling or ("nouns" if request.content or request.compounds else None)
    if needed and not parts.kind.name:
        cause = "its features are not laid out as IPADIC's, jumandic's or UniDic's"
        raise Error(f"{model.name}: {cause}, so they give no {needed}; -O mecab shows them all")
    # Only jumandic's features show a reading that its neighbours have changed.
    shows_readings = readings and not (only_features and parts.kind.name in ("ipadic", "unidic"))
    mends_readings = shows_readings and not follows_lattice
    entries = user.entries(True, parts.adapted)
    labeller = Labeller(
        dictionary,
        parts.tagset(request),
        entries,
        compounds=_compounds(holder) if mends_readings else None,
        has_forms=has_forms,
        describes=not only_features,
        has_marked_pieces=mends_readings and holder.is_trusted and holder.name in bundled.WITH_MARKED_PIECES,
    )
    tagger = Tagger(
        labeller,
        chooser_of(holder),
        OWN_BYTES,
        table=None if entries or has_forms or follows_lattice else _table(holder),
        numerals=_numerals(model, holder) if mends_readings else None,
        follows_lattice=follows_lattice and not has_forms,
    )
    if not has_forms:
        return [tagger]
    from mmtools.kernel.methods.inflected.form_search import FindLemmas

    return [FindLemmas(load_method(model, "unigram", MethodOptions(labels=True)).method), tagger]
