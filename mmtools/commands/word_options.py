"""The options that say what becomes of words: merging, tags, and terms."""

import os

from mmtools.commands.declaration import OUTPUT, TAGS, TERMS, WORDS, Option
from mmtools.commands.hints import with_language_hint
from mmtools.commands.stream_options import ROW_FORMATS, Filter
from mmtools.errors import UsageError
from mmtools.lean import Annotated, Any, Iterator, Sequence
from mmtools.model.model import Model
from mmtools.model.opening import open_model
from mmtools.pipeline.request import DEFAULT_JOIN, Request
from mmtools.streams.pump import Task

MODEL_HELP = (
    "ja (the default), ja-ipadic, ja-unidic or ja-inflected for Japanese; zh-general or zh for Chinese; or a"
    " model file, a lexicon, or the folder of a MeCab dictionary. $MM_MODEL changes the default."
)


class WithTerms(Filter):
    """The options that leave words out, or spell them otherwise."""

    drop_punctuation: Annotated[bool, Option("--drop-punctuation", "Leave out punctuation.", group=TERMS)] = (
        False
    )
    stop_words: Annotated[
        Sequence[str],
        Option(
            "--stop-words",
            "Leave out the words of this file, or of the list ja or zh; repeatable.",
            "LIST",
            group=TERMS,
        ),
    ] = ()
    min_length: Annotated[
        int | None,
        Option(
            "--min-length", "Leave out words of fewer characters.", "N", minimum=1, maximum=10**9, group=TERMS
        ),
    ] = None
    lower: Annotated[bool, Option("--lower", "Write words in lower case.", group=TERMS)] = False
    normalize: Annotated[
        bool,
        Option(
            "--normalize",
            "Write words in NFKC. Full-width letters become ASCII, and half-width kana become full-width.",
            group=TERMS,
        ),
    ] = False

    def other_inputs(self) -> Sequence[str]:
        """The lists of stop words too."""
        return [*super().other_inputs(), *self.stop_words]

    def request(self, **settled: Any) -> Request:
        """Each option goes to the field of its name. `settled` are those that the command itself decides."""
        if (self.lower or self.normalize) and self.output_formats & ROW_FORMATS:
            raise UsageError(
                "MeCab's formats and CoNLL-U show words as the text has them; "
                "for --lower or --normalize, use -O text or -O jsonl"
            )
        fields = {name: value for name, value in vars(self).items() if name in Request._fields} | settled
        if self.stop_words:
            from mmtools.model.lexicons.loading import read_stop_words

            words = read_stop_words(self.stop_words, self.lexicon_options, self.dict_format)
            fields["stop_words"] = tuple(words)
        request = Request(**fields).checked(self.reporter)
        self._check_room(self.output_formats)
        return request

    def _check_room(self, formats: set[str]) -> None:
        wants_both = vars(self).get("lemmas") and vars(self).get("readings")
        if wants_both and formats - {"jsonl", "parquet", *ROW_FORMATS}:
            raise UsageError("text has room for --lemmas or --readings; give one, or use -O jsonl for both")

    def on_formats(self, source: str, target: str) -> None:
        """A format that was detected must suit the options too."""
        super().on_formats(source, target)
        self._check_room({target})


class WithMerging(Filter):
    """The options of merging."""

    join: Annotated[
        str,
        Option(
            "--join",
            "What merging puts together again, as a list with commas: numerals (98,700), latin (don't),"
            " katakana, urls, and terms (C++, COVID-19). +terms adds that kind to the default, and none joins"
            " nothing. all is for the output of a segmenter that drops spaces, and joins longer pieces too.",
            "LIST",
            group=WORDS,
        ),
    ] = DEFAULT_JOIN
    keep_spaces: Annotated[
        bool,
        Option(
            "--keep-spaces",
            "Write two spaces where the input had white space, even when merging or filtering.",
            group=OUTPUT,
        ),
    ] = False


class WithModel(WithTerms):
    """The options of a command that can tag words."""

    model: Annotated[str | None, Option("-m --model", MODEL_HELP, "MODEL", group=WORDS)] = None
    pos: Annotated[
        Sequence[str],
        Option(
            "--pos",
            "Keep only these parts of speech: universal ones "
            "(NOUN,VERB) or the model's own (名詞-固有名詞, nr).",
            "LIST",
            group=TAGS,
        ),
    ] = ()
    drop_pos: Annotated[
        Sequence[str],
        Option("--drop-pos", "Leave out these parts of speech, named as for --pos.", "LIST", group=TAGS),
    ] = ()
    content: Annotated[
        bool,
        Option(
            "--content",
            "Keep nouns, names, verbs and adjectives, without affixes, counters, pronouns and helping verbs.",
            group=TAGS,
        ),
    ] = False
    compounds: Annotated[
        bool, Option("--compounds", "Join each run of nouns, with its affixes, into one noun.", group=TAGS)
    ] = False
    lemmas: Annotated[
        bool, Option("--lemmas", "Write dictionary forms in place of the words.", group=TAGS)
    ] = False
    readings: Annotated[
        bool, Option("--readings", "Write readings in place of the words: katakana, or pinyin.", group=TAGS)
    ] = False

    @property
    def model_name(self) -> str | None:
        """None if the user has named none."""
        return self.model or os.environ.get("MM_MODEL")

    def other_inputs(self) -> Sequence[str]:
        """The model may be a file."""
        return [*super().other_inputs(), *filter(None, [self.model_name])]

    def open_model(self, request: Request) -> Model:
        """The one that was named, or ja."""
        return open_model(
            self.model_name or "ja", self.lexicon_options, self.dict_format, request.needs_dictionary
        )

    def with_language_hint(self, tasks: Iterator[Task]) -> Iterator[Task]:
        """Only a user who has named no model can have the wrong one by mistake."""
        return tasks if self.model_name else with_language_hint(tasks, self.reporter)
