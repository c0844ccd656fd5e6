from mmtools.commands.running import run_filter, tasks_of
from mmtools.commands.word_options import WithMerging, WithTerms
from mmtools.pipeline.stages import for_words


class Arguments(WithMerging, WithTerms):
    """Join the pieces of numerals, Latin strings, katakana words and URLs in any segmenter's output.

    Example:
      mm-segment corpus.txt | mm-postproc --drop-punctuation --stop-words ja
    """


def run(arguments: Arguments) -> None:
    """Merge and filter the words of each file."""
    pipeline = for_words(None, arguments.user(None), arguments.request(merge=True))
    layout = arguments.layout(has_words=True, double_spaces=arguments.keep_spaces)
    run_filter(arguments, pipeline.stages, tasks_of(arguments, layout._replace(labels=pipeline.labels)))
