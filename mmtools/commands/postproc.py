from collections.abc import Sequence
from typing import Annotated

from mmtools.commands.declaration import Option
from mmtools.commands.filter import Filter
from mmtools.formats.tasks import tasks_for_files
from mmtools.model.lexicon import Lexicon
from mmtools.pipeline import postprocessing


class Arguments(Filter):
    """Join the pieces of numerals, Latin strings, katakana words and URLs in any segmenter's output.

    Example:
      mm-segment corpus.txt | mm-postproc --drop-punctuation
    """

    drop_punctuation: Annotated[bool, Option("--drop-punctuation", "Leave out punctuation.")] = False
    stop_words: Annotated[
        Sequence[str], Option("--stop-words", "Leave out this lexicon's words; repeatable.", "FILE")
    ] = ()

    def other_inputs(self) -> Sequence[str]:
        """The lists of stop words."""
        return self.stop_words


def run(arguments: Arguments) -> None:
    """Merge and filter the words of each file."""
    stop_words = Lexicon()
    if arguments.stop_words:
        from mmtools.model.lexicons.user import read_stop_words

        stop_words = read_stop_words(arguments.stop_words, arguments.lexicon_options, arguments.dict_format)
    pipeline = postprocessing(
        arguments.user_lexicon(), arguments.join, arguments.drop_punctuation, stop_words
    )
    layout = arguments.layout(has_words=True, merges=True)
    layout = layout._replace(some_dropped=arguments.drop_punctuation or bool(stop_words.entries))
    arguments.pump(pipeline, tasks_for_files(arguments.files, arguments.input_options, layout))
