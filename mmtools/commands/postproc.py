from mmtools.commands.word_options import WithMerging, WithTerms
from mmtools.formats.tasks import FileTasks
from mmtools.pipeline import Analysis, analysing, given_words


class Arguments(WithMerging, WithTerms):
    """Join the pieces of numerals, Latin strings, katakana words and URLs in any segmenter's output.

    Example:
      mm-segment corpus.txt | mm-postproc --drop-punctuation --stop-words ja
    """


def run(arguments: Arguments) -> None:
    """Merge and filter the words of each file."""
    analysis, user = Analysis(terms=arguments.term_options()), arguments.user_lexicon()
    pipeline = analysing(given_words(user, arguments.join), analysis, None, user)
    layout = arguments.layout(has_words=True, double_spaces=arguments.keep_spaces)._replace(
        labels=pipeline.labels
    )
    arguments.pump(pipeline.stages, FileTasks(arguments.input_options, layout).of(arguments.files))
