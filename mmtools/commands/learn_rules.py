from mmtools.commands.declaration import Option
from mmtools.commands.options import Learner
from mmtools.evaluate.scores import Counts, spans_at_cuts
from mmtools.lean import Annotated
from mmtools.learn.examples import corpus_name, segmented_lines
from mmtools.learn.rules import RuleLearner, with_openings
from mmtools.model.lexicon import Lexicon
from mmtools.model.model import aliases_in
from mmtools.report import counted
from mmtools.streams.output import Output


class Arguments(Learner):
    """Learn the words and rules that make longest matching cut as a corpus or a segmenter does.

    Example:
      mecab -Owakati raw.txt | mm-learn-rules > rules.tsv
    """

    min_gain: Annotated[
        int, Option("--min-gain", "Keep a rule only if it fixes this many cuts.", "N", minimum=1)
    ] = 1
    max_rules: Annotated[int | None, Option("--max-rules", "Stop at this many rules.", "N", minimum=0)] = None
    openings: Annotated[
        bool,
        Option("--openings", "Also learn rules for the start of a line. A model that has some implies this."),
    ] = False
    dev: Annotated[str | None, Option("--dev", "Show F on this segmented text after each round.", "FILE")] = (
        None
    )


def _show_f1(arguments: Arguments, learner: RuleLearner, dev_lines: list[str]) -> None:
    if dev_lines:
        gold, system, symbols = learner.believed_cuts(dev_lines)
        counts = Counts.of(spans_at_cuts(gold, symbols), spans_at_cuts(system, symbols))
        arguments.reporter.say(f"{counted(learner.rule_count, 'rule')}, dev F {100 * counts.f1:.2f}")


def run(arguments: Arguments) -> None:
    """Learn the rules and write them."""
    reporter = arguments.reporter
    with Output(arguments.output) as output:
        base = arguments.open_model()
        dev = arguments.dev
        dev_lines = segmented_lines(arguments.sentences([dev]), dev, reporter) if dev else []
        lines = segmented_lines(arguments.sentences(arguments.files), corpus_name(arguments.files), reporter)
        lexicon, aliases = (base.lexicon(), aliases_in(base.sections)) if base else (Lexicon(), {})
        if arguments.openings or lexicon.has_openings():
            lines, dev_lines = with_openings(lines), with_openings(dev_lines)
        learner = RuleLearner(lexicon, lines, aliases, reporter)
        _show_f1(arguments, learner, dev_lines)
        for _ in learner.rounds(arguments.min_gain, arguments.max_rules):
            _show_f1(arguments, learner, dev_lines)
        learner.drop_useless_rules()
        _show_f1(arguments, learner, dev_lines)
        output.write_lines(learner.learned().lines())
