import json

from mmtools.commands.declaration import Option
from mmtools.commands.options import Formatted
from mmtools.errors import Error, UsageError
from mmtools.evaluate.alignment import aligned
from mmtools.evaluate.breakdowns import Breakdown, CommonErrors, Crossings, TagScores, VocabularyRecall
from mmtools.evaluate.scores import Counts, compare, spans_of
from mmtools.lean import Annotated, Any, Iterator, Sequence
from mmtools.model.opening import open_model
from mmtools.streams.descriptors import display_name
from mmtools.streams.output import Output


class Arguments(Formatted):
    """Score a segmentation against the right one.

    Example:
      mm-segment --merge test.txt | mm-score gold.txt
    """

    files: Annotated[
        Sequence[str], Option("", "SYSTEM is standard input unless it is named.", "GOLD [SYSTEM]")
    ] = ()
    json: Annotated[bool, Option("--json", "Print one JSON object in place of the table.")] = False
    show_errors: Annotated[
        int, Option("--show-errors", "Show the commonest wrong cuts, in context.", "N", minimum=0)
    ] = 0
    words: Annotated[
        str | None, Option("--words", "Give the recall of words in and out of this lexicon.", "LEXICON")
    ] = None
    baseline: Annotated[
        str | None, Option("--baseline", "Compare with this segmentation, by a paired bootstrap.", "FILE")
    ] = None
    tags: Annotated[
        int | None,
        Option("--tags", "Score Word+POS too, on the first N features.", "N", minimum=1, maximum=99),
    ] = None
    crossings: Annotated[
        bool, Option("--crossings", "Count the words that cross a gold word, in any standard.")
    ] = False
    min_f1: Annotated[
        float | None,
        Option("--min-f1", "Exit with status 1 below this F: 0.97, or 97.", "X", minimum=0, maximum=100),
    ] = None

    def other_inputs(self) -> Sequence[str]:
        """The lexicon of --words."""
        return [self.words] if self.words else []


def _breakdowns(arguments: Arguments) -> Iterator[Breakdown]:
    if arguments.tags:
        yield TagScores(arguments.tags)
    if arguments.crossings:
        yield Crossings()
    if arguments.words:
        model = open_model(arguments.words, arguments.lexicon_options, arguments.dict_format)
        yield VocabularyRecall(model.lexicon().words())
    if arguments.show_errors:
        yield CommonErrors(arguments.show_errors)


def _score(arguments: Arguments, paths: list[str]) -> dict[str, Any]:
    breakdowns = list(_breakdowns(arguments))
    counts: list[list[Counts]] = [[] for _ in paths[1:]]
    for gold, *systems in aligned(list(map(display_name, paths)), [arguments.sentences([p]) for p in paths]):
        right = spans_of(gold.words)
        for kept, system in zip(counts, systems, strict=True):
            kept.append(Counts.of(right, spans_of(system.words)))
        if not arguments.baseline:  # only the bootstrap needs each sentence
            counts[0] = [Counts.total(counts[0])]
        for breakdown in breakdowns:
            breakdown.add(gold, systems[0])
    if not counts[0]:
        raise Error(f"{display_name(paths[0])}: there are no words to score; name a segmented text")
    report: dict[str, Any] = Counts.total(counts[0]).scores() | (
        compare(*counts) if arguments.baseline else {}
    )
    for breakdown in breakdowns:
        report |= breakdown.report()
    return report


def _table(report: dict[str, Any]) -> Iterator[str]:
    for name, value in report.items():
        if name != "errors":
            yield name + (f" {value:.4f}" if isinstance(value, float) else f" {value}").rjust(26 - len(name))
    if report.get("errors"):
        yield "\n" + "\t".join(report["errors"][0])
        yield from ("\t".join(map(str, error.values())) for error in report["errors"])


def run(arguments: Arguments) -> None:
    """Score the system's words and print the report."""
    if not 1 <= len(arguments.files) <= 2:
        raise UsageError("expected GOLD and at most one SYSTEM; see mm-score --help")
    paths = [*arguments.files, "-"][:2] + ([arguments.baseline] if arguments.baseline else [])
    if paths.count("-") > 1:
        raise UsageError("only one segmentation can be standard input; name the others' files")
    report = _score(arguments, paths)
    with Output(arguments.output) as output:
        output.write_lines([json.dumps(report, ensure_ascii=False)] if arguments.json else _table(report))
    if (least := arguments.min_f1) is not None and report["f1"] < (least / 100 if least > 1 else least):
        raise Error(f"{display_name(paths[1])}: F is {report['f1']:.4f}, below --min-f1 {least:g}")
