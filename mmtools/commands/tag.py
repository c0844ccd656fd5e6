from mmtools.commands.hints import with_language_hint, with_unsegmented_hint
from mmtools.commands.word_options import WithModel
from mmtools.formats.tasks import FileTasks
from mmtools.pipeline import analysing, given_words


class Arguments(WithModel):
    """Give words that are already cut their parts of speech, lemmas and readings.

    Example:
      mm-segment corpus.txt | mm-postproc | mm-tag -O mecab
    """


def run(arguments: Arguments) -> None:
    """Tag the words of each file."""
    model, analysis = arguments.open_model(), arguments.analysis(tags=True)
    user = arguments.user_lexicon(model)
    pipeline = analysing(given_words(user, None), analysis, model, user)
    layout = arguments.layout(
        has_words=True, double_spaces=not (analysis.pos or analysis.terms.drops_or_adds)
    )
    layout = layout._replace(labels=pipeline.labels, shows_tags=not arguments.chooses_by_tags)
    tasks = with_unsegmented_hint(
        FileTasks(arguments.input_options, layout).of(arguments.files), arguments.reporter
    )
    arguments.pump(
        pipeline.stages, tasks if arguments.model_name else with_language_hint(tasks, arguments.reporter)
    )
