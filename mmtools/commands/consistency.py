import json
import sys

from mmtools.commands.declaration import Option
from mmtools.commands.options import Files, Formatted
from mmtools.errors import Error, UsageError
from mmtools.evaluate.alignment import aligned
from mmtools.evaluate.consistency import MEASURES, add_shares, measure
from mmtools.lean import Annotated, Any, Iterator, Sequence
from mmtools.model.kernel_objects import automaton_of, has_inflections
from mmtools.model.opening import open_model
from mmtools.streams.descriptors import display_name
from mmtools.streams.output import Output


class Arguments(Formatted):
    """Count, in segmentations of one text, the strings that are cut in more than one way.

    Example:
      mm-consistency mecab.txt inflected.txt
    """

    files: Files = ()
    model: Annotated[
        str, Option("-m --model", "The model whose automaton finds inflected words.", "MODEL")
    ] = "ja-inflected"
    json: Annotated[bool, Option("--json", "Print one JSON object in place of the table.")] = False
    examples: Annotated[
        int, Option("--examples", "How many strings with several cuts to show.", "N", minimum=0)
    ] = 5

    def other_inputs(self) -> Sequence[str]:
        """The model may be a source."""
        return [self.model]


def _table(reports: list[dict[str, Any]]) -> Iterator[str]:
    yield "\t".join(["file", "ngrams", *MEASURES])
    for report in reports:
        cells = (f"{report[name]} ({report[f'{name}_share']:.1%})" for name in MEASURES)
        yield "\t".join([report["file"], str(report["ngrams"]), *cells])
    for report in reports:
        if report["examples"]:
            yield f"\n{report['file']}"
        for example in report["examples"]:
            yield "\t".join(f"{ngram} ({count})" for ngram, count in example["cuts"].items())


def run(arguments: Arguments) -> None:
    """Measure each file and print the table."""
    paths = list(arguments.files or ["-"])
    if paths.count("-") > 1:
        raise UsageError("only one segmentation can be standard input; name the others' files")
    model = open_model(arguments.model, arguments.lexicon_options, arguments.dict_format)
    if not has_inflections(model):
        raise Error(f"{model.name}: the model has no inflections; use -m ja-inflected")
    names = list(map(display_name, paths))
    files: list[list[list[str]]] = [[] for _ in paths]
    for row in aligned(names, [arguments.sentences([path]) for path in paths]):
        for sentences, sentence in zip(files, row, strict=True):
            sentences.append(list(map(sys.intern, sentence.words)))
    reports = [
        {"file": name, **measure(sentences, automaton_of(model), arguments.examples)}
        for name, sentences in zip(names, files, strict=True)
    ]
    add_shares(reports)
    with Output(arguments.output) as output:
        output.write_lines(
            [json.dumps({"files": reports}, ensure_ascii=False)] if arguments.json else _table(reports)
        )
