from mmtools.commands.declaration import TAGS, Option
from mmtools.commands.hints import with_unsegmented_hint
from mmtools.commands.running import run_filter, tasks_of
from mmtools.commands.template_options import WithTemplates
from mmtools.lean import Annotated
from mmtools.pipeline.stages import for_words, shown_in


class Arguments(WithTemplates):
    """Give words that are already cut their parts of speech, lemmas and readings.

    Example:
      mm-segment corpus.txt | mm-postproc | mm-tag -O mecab
    """

    tags: Annotated[
        bool, Option("--tags", "Write the tags beside --pos, --lemmas or --readings too.", group=TAGS)
    ] = False

    @property
    def output_formats(self) -> set[str]:
        """Only its content shows that an input is JSONL, so every label that JSONL has must be ready."""
        is_detected = not (self.input_format or self.output_format or self.has_templates)
        return {"jsonl"} if is_detected else super().output_formats


def run(arguments: Arguments) -> None:
    """Tag the words of each file."""
    request = arguments.request(tags=True)
    model, shown = arguments.open_model(request), shown_in(arguments.output_formats)
    pipeline = for_words(model, arguments.user(model), request, shown)
    layout = arguments.layout(has_words=True, double_spaces=not request.drops_or_adds)
    layout = layout.with_labels(pipeline.labels, bool(request.spelling))
    layout = layout._replace(shows_tags=arguments.tags or not request.chooses_by_tags)
    layout = arguments.with_templates(layout, model, is_tagged=True)
    tasks = with_unsegmented_hint(tasks_of(arguments, layout), arguments.reporter)
    run_filter(arguments, pipeline.stages, arguments.with_language_hint(tasks))
