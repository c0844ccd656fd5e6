from mmtools.commands.declaration import Option
from mmtools.commands.options import Iterations, Learner, Variance
from mmtools.errors import UsageError
from mmtools.lean import Annotated, Iterator
from mmtools.learn.examples import corpus_name, raw_lines, segmented_lines
from mmtools.model.build import ModelBuilder
from mmtools.model.kernel_objects import ngram_symbols
from mmtools.model.model import Model
from mmtools.model.parts.gap_weights import weight_lines
from mmtools.model.parts.ngram_weights import ngram_weight_lines
from mmtools.streams.descriptors import display_name
from mmtools.streams.lines import read_lines
from mmtools.streams.output import Output


class Arguments(Learner):
    """Learn weights for the gap or ngram method, from segmented text or from a lexicon and raw text.

    Example:
      mm-learn-gaps --raw -m terms.txt raw.txt > weights.tsv
    """

    raw: Annotated[bool, Option("--raw", "The text is not segmented; learn from the lexicon of -m.")] = False
    ngrams: Annotated[
        bool, Option("--ngrams", "Learn for the ngram method, on top of any weights in -m.")
    ] = False
    word_labels: Annotated[
        str | None,
        Option("--word-labels", "With --ngrams, words of the same labels here share weights.", "FILE"),
    ] = None
    variance: Variance = 3.0
    iterations: Iterations = 60
    min_weight: Annotated[
        float, Option("--min-weight", "Leave out a feature whose weights are all lighter.", "X", minimum=0)
    ] = 0.03


def _corpus(arguments: Arguments) -> list[str]:
    read = raw_lines if arguments.raw else segmented_lines
    sentences = arguments.sentences(arguments.files, has_words=not arguments.raw)
    return read(sentences, corpus_name(arguments.files), arguments.reporter)


def _ngram_weights(arguments: Arguments, model: Model) -> Iterator[str]:
    from mmtools.learn.ngrams import NO_LABELS, NgramLearner
    from mmtools.learn.word_classes import labelled_ngrams

    labelled, name = NO_LABELS, arguments.word_labels
    if name is not None:
        lines = read_lines(name, arguments.input_options)
        labelled = labelled_ngrams(lines, display_name(name), ngram_symbols(model))
    learner = NgramLearner(model, _corpus(arguments), labelled)
    learner.train(arguments.min_weight, arguments.reporter)
    return ngram_weight_lines(learner.rows())


def _gap_weights(arguments: Arguments, model: Model) -> Iterator[str]:
    from mmtools.learn.gaps import labelled_examples, learn_weights
    from mmtools.learn.raw_gaps import raw_examples

    lines, name = _corpus(arguments), corpus_name(arguments.files)
    examples = raw_examples(model, lines, name) if arguments.raw else labelled_examples(model, lines)
    settings = arguments.variance, arguments.iterations, arguments.min_weight
    return weight_lines(learn_weights(examples, *settings, arguments.reporter))


def run(arguments: Arguments) -> None:
    """Learn the weights and write them."""
    if arguments.raw and not arguments.model:
        raise UsageError("--raw learns from a lexicon; name one with -m")
    if arguments.ngrams and arguments.raw:
        raise UsageError("--ngrams learns from segmented text; leave out --raw, or --ngrams")
    if arguments.word_labels is not None and not arguments.ngrams:
        raise UsageError("--word-labels is for the ngram method; add --ngrams, or leave it out")
    if arguments.ngrams and (arguments.variance, arguments.iterations) != (
        Arguments.variance,
        Arguments.iterations,
    ):
        raise UsageError("--variance and --iterations are for the gap method; leave them out with --ngrams")
    with Output(arguments.output) as output:
        model = arguments.open_model() or Model("no lexicon", ModelBuilder(arguments.input_options).compile())
        output.write_lines((_ngram_weights if arguments.ngrams else _gap_weights)(arguments, model))
