from typing import Annotated

from mmtools.commands.declaration import Option
from mmtools.commands.options import Iterations, Learner, Variance
from mmtools.errors import UsageError
from mmtools.learn.corpus import corpus_name, raw_lines, segmented_lines
from mmtools.model.build import ModelBuilder
from mmtools.model.model import Model
from mmtools.model.parts.gap_weights import weight_lines
from mmtools.streams.output import Output


class Arguments(Learner):
    """Learn weights for the gap method, from segmented text, or from a lexicon and raw text.

    Example:
      mm-learn-gaps --raw -m terms.txt raw.txt > weights.tsv
    """

    raw: Annotated[bool, Option("--raw", "The text is not segmented; learn from the lexicon of -m.")] = False
    variance: Variance = 3.0
    iterations: Iterations = 60
    min_weight: Annotated[
        float, Option("--min-weight", "Leave out a feature whose weights are all lighter.", "X", minimum=0)
    ] = 0.03


def run(arguments: Arguments) -> None:
    """Learn the weights and write them."""
    if arguments.raw and not arguments.model:
        raise UsageError("--raw learns from a lexicon; name one with -m")
    from mmtools.learn.gaps import labelled_examples, learn_weights
    from mmtools.learn.raw_gaps import raw_examples

    name, reporter = corpus_name(arguments.files), arguments.reporter
    with Output(arguments.output) as output:
        model = arguments.open_model() or Model("no lexicon", ModelBuilder(arguments.input_options).compile())
        if arguments.raw:
            examples = raw_examples(
                model, raw_lines(arguments.sentences(arguments.files, has_words=False), name, reporter), name
            )
        else:
            examples = labelled_examples(
                model, segmented_lines(arguments.sentences(arguments.files), name, reporter)
            )
        weights = learn_weights(
            examples, arguments.variance, arguments.iterations, arguments.min_weight, reporter
        )
        output.write_lines(weight_lines(weights))
