import os

from mmtools import japanese
from mmtools.commands.declaration import Option
from mmtools.commands.options import Files, Formatted
from mmtools.lean import Annotated, Sequence
from mmtools.learn.examples import corpus_name, tagged_sentences
from mmtools.model.parts.strings import string_lines
from mmtools.pipeline.user import read_user_lexicon
from mmtools.streams.output import Output

EDGE_WORDS = os.path.join(os.path.dirname(japanese.__file__), "edge-words.tsv")


class Arguments(Formatted):
    """Learn the strings that an analyser tags alike in every context, for the lattice to take whole.

    Example:
      mecab raw.txt | mm-learn-cis > cis.txt
    """

    files: Files = ()
    max_words: Annotated[
        int, Option("--max-words", "The most words in a string.", "N", minimum=1, maximum=20)
    ] = 5
    min_count: Annotated[
        int, Option("--min-count", "Keep a string only if it occurs this often.", "N", minimum=1)
    ] = 4
    edge_words: Annotated[
        str | None, Option("--edge-words", "The one-character words that may start or end a string.", "FILE")
    ] = None

    def other_inputs(self) -> Sequence[str]:
        """The list of edge words."""
        return [self.edge_words] if self.edge_words else []


def run(arguments: Arguments) -> None:
    """Learn the strings and write them."""
    from mmtools.learn.cis import TaggedCorpus, independent_strings

    name, reporter = corpus_name(arguments.files), arguments.reporter
    with Output(arguments.output) as output:
        paths = [arguments.edge_words or EDGE_WORDS]
        edge_words = read_user_lexicon(paths, arguments.lexicon_options, arguments.dict_format).entries
        corpus = TaggedCorpus(tagged_sentences(arguments.sentences(arguments.files), name, reporter))
        strings = independent_strings(corpus, arguments.max_words, arguments.min_count, edge_words)
        if not strings:
            reporter.say(f"{name}: no string qualifies; give more text, or lower --min-count")
        output.write_lines(string_lines(strings))
