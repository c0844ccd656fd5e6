"""Sets up the tagger for a model, a user's entries and a choice of parts of speech."""

from mmtools import bundled, tagsets
from mmtools.errors import Error, UsageError
from mmtools.kernel.core.stage import Stage
from mmtools.kernel.methods.lattice.dictionary import Dictionary
from mmtools.kernel.tagging.tagger import Tagger
from mmtools.kernel.tagging.tagset import FINER, IN_POS, UNIVERSAL_TAGS, Tagset
from mmtools.lean import Collection, Iterable
from mmtools.model.kernel_objects import dictionary_of, has_inflections
from mmtools.model.lexicon import Lexicon
from mmtools.model.model import Model, with_dictionary
from mmtools.pipeline.methods import MethodOptions, load_method
from mmtools.pipeline.request import Request
from mmtools.pipeline.user import User
from mmtools.pipeline.user_rows import Row
from mmtools.streams.encodings import to_bytes

POS_FIELDS = 4
NAME_MARKS = ("固有", "人名", "地名", "組織", "姓")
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


def _dictionary_for_tags(model: Model) -> Dictionary:
    holder = with_dictionary(model, "tags")
    if holder is None:
        advice = f"use one of {', '.join(bundled.MODELS)}, a model built on one, or a lattice model"
        raise Error(f"{model.name}: the model has no tags; {advice}")
    return dictionary_of(holder)


def tagset_of(model: Model) -> tagsets.TagsetKind:
    """What the features of its dictionary mean."""
    return tagsets.recognise(_dictionary_for_tags(model).sample_features())


class _PartsOfSpeech:
    """Those of a model's dictionary, and those that a user's entries add."""

    def __init__(self, model: Model, dictionary: Dictionary, user: Lexicon) -> None:
        self._model, self._dictionary = model, dictionary
        self.kind = tagsets.recognise(dictionary.sample_features())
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

    def tagset(self, pos: Collection[str]) -> Tagset:
        own = self._own_parts_of_speech(pos)
        rows = dict.fromkeys(_prefixes([*self._table, *own]), 0)
        for fields in rows:
            universal = 1 + UNIVERSAL_TAGS.index(self._table[fields]) if fields in self._table else 0
            rows[fields] |= IN_POS * (fields in own) | universal
            if len(fields) > 1:
                rows[fields[:-1]] |= FINER
        kind = self.kind
        return Tagset(
            {to_bytes(",".join(fields)): row for fields, row in rows.items() if fields[0]},
            pos,
            (kind.width, kind.lemma_field, kind.reading_field, kind.sound_field),
            kind == tagsets.JIEBA,
        )

    def adapted(self, row: Row) -> Row:
        """With features in the model's layout."""
        return row._replace(features=self._user_features.get(row.features, "")).or_guess(self.kind.noun)

    def adapted_for_lattice(self, row: Row) -> Row:
        """The lattice shows a row's features as they are written, unless they leave something out."""
        is_whole = row.features and row.reading in row.features
        return Row("", "", "", "") if is_whole or not self.kind.name else self.adapted(row)


def stage_for_entries(model: Model, user: User) -> Stage:
    """It mends the features that the lattice gave to a user's entries."""
    dictionary = dictionary_of(with_dictionary(model, "lattice") or model)
    parts = _PartsOfSpeech(model, dictionary, user.lexicon)
    return Tagger(
        dictionary,
        parts.tagset(()),
        user.entries(True, parts.adapted_for_lattice),
        False,
        False,
        only_entries=True,
    )


def tagging_stages(model: Model, user: User, request: Request, only_features: bool) -> list[Stage]:
    """They tag the words, and drop those that `pos` does not name."""
    dictionary, has_forms = _dictionary_for_tags(model), has_inflections(model)
    parts = _PartsOfSpeech(model, dictionary, user.lexicon)
    if request.spelling and not parts.kind.name:
        cause = "its features are not laid out as IPADIC's, jumandic's or UniDic's"
        raise Error(f"{model.name}: {cause}, so they give no {request.spelling}; -O mecab shows them all")
    tagset, entries = parts.tagset(request.pos), user.entries(True, parts.adapted)
    tagger = Tagger(dictionary, tagset, entries, has_forms, not only_features)
    if not has_forms:
        return [tagger]
    from mmtools.kernel.methods.inflected.form_search import FindLemmas

    return [FindLemmas(load_method(model, "unigram", MethodOptions(labels=True)).method), tagger]
