"""The options that say what becomes of words: merging, tags, and terms."""

import os

from mmtools.commands.declaration import Option
from mmtools.commands.filter import Filter
from mmtools.errors import UsageError
from mmtools.lean import Annotated, Sequence
from mmtools.model.model import Model
from mmtools.model.opening import open_model
from mmtools.pipeline import DEFAULT_JOIN, Analysis
from mmtools.terms import TermOptions

ROW_FORMATS = {"mecab", "conllu"}
MODEL_HELP = (
    "ja (the default), ja-ipadic or ja-inflected for Japanese; zh-general or zh for Chinese; or a model file"
    " or a lexicon. $MM_MODEL changes the default."
)


class WithTerms(Filter):
    """The options that leave words out, or spell them otherwise."""

    drop_punctuation: Annotated[bool, Option("--drop-punctuation", "Leave out punctuation.")] = False
    stop_words: Annotated[
        Sequence[str],
        Option(
            "--stop-words", "Leave out the words of this file, or of the list ja or zh; repeatable.", "LIST"
        ),
    ] = ()
    min_length: Annotated[
        int, Option("--min-length", "Leave out words of fewer characters.", "N", minimum=1, maximum=10**9)
    ] = 1
    lower: Annotated[bool, Option("--lower", "Write words in lower case.")] = False
    normalize: Annotated[
        bool,
        Option(
            "--normalize",
            "Write words in NFKC. Full-width letters become ASCII, and half-width kana become full-width.",
        ),
    ] = False

    def other_inputs(self) -> Sequence[str]:
        """The lists of stop words too."""
        return [*super().other_inputs(), *self.stop_words]

    def term_options(self) -> TermOptions:
        """With the lists of stop words read."""
        if (self.lower or self.normalize) and self.output_formats & ROW_FORMATS:
            raise UsageError(
                "MeCab's format and CoNLL-U show words as the text has them; "
                "for --lower or --normalize, use -O text or -O jsonl"
            )
        stop_words: Sequence[str] = ()
        if self.stop_words:
            from mmtools.model.lexicons.user import read_stop_words

            stop_words = read_stop_words(self.stop_words, self.lexicon_options, self.dict_format)
        return TermOptions(
            None, self.lower, self.normalize, self.drop_punctuation, self.min_length, stop_words
        )


class WithMerging(Filter):
    """The options of merging."""

    join: Annotated[
        str,
        Option(
            "--join",
            "What merging joins: some of these and terms, or all, or none. +terms adds to the default.",
            "LIST",
        ),
    ] = DEFAULT_JOIN
    keep_spaces: Annotated[
        bool,
        Option(
            "--keep-spaces",
            "Write two spaces where the input had white space, even when merging or filtering.",
        ),
    ] = False


class WithModel(WithTerms):
    """The options of a command that can tag words."""

    model: Annotated[str | None, Option("-m --model", MODEL_HELP, "MODEL")] = None
    pos: Annotated[
        Sequence[str],
        Option(
            "--pos",
            "Keep only these parts of speech: universal ones "
            "(NOUN,VERB) or the model's own (名詞-固有名詞, nr).",
            "LIST",
        ),
    ] = ()
    lemmas: Annotated[bool, Option("--lemmas", "Write dictionary forms in place of the words.")] = False
    readings: Annotated[
        bool, Option("--readings", "Write readings in place of the words: katakana, or pinyin.")
    ] = False

    @property
    def model_name(self) -> str | None:
        """None if the user has named none."""
        return self.model or os.environ.get("MM_MODEL")

    def other_inputs(self) -> Sequence[str]:
        """The model may be a file."""
        return [*super().other_inputs(), *filter(None, [self.model])]

    def open_model(self) -> Model:
        """The one that was named, or ja."""
        return open_model(self.model_name or "ja", self.lexicon_options, self.dict_format)

    def analysis(self, tags: bool) -> Analysis:
        """What the options ask of the words."""
        if self.lemmas and self.readings and self.output_formats - {"jsonl", *ROW_FORMATS}:
            raise UsageError("text has room for --lemmas or --readings; give one, or use -O jsonl for both")
        pos = [item.strip() for items in self.pos for item in items.split(",") if item.strip()]
        if self.pos and not pos:
            raise UsageError("--pos names no part of speech; give some, such as NOUN,VERB")
        terms = self.term_options()._replace(
            spelling="lemmas" if self.lemmas else "readings" if self.readings else None
        )
        only_features = self.output_formats == {"mecab"} and not terms.spelling
        return Analysis(tags, pos or None, terms, only_features)

    @property
    def chooses_by_tags(self) -> bool:
        """Then text shows the words or what stands for them, without the tags."""
        return bool(self.pos) or self.lemmas or self.readings
