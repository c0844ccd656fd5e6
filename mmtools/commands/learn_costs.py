import os

from mmtools.commands.declaration import Option
from mmtools.commands.options import Files, Formatted, Iterations, Variance
from mmtools.errors import Error, UsageError
from mmtools.lean import Annotated, Sequence
from mmtools.learn.examples import corpus_name, tagged_sentences, tagged_stretches
from mmtools.model.mecab.lattice import read_mecab
from mmtools.model.mecab.writer import FILE_NAMES, source_files
from mmtools.streams.output import Output
from mmtools.streams.output_folder import output_folder


class Arguments(Formatted):
    """Train a MeCab dictionary's costs on tagged text, and add the words that it lacks.

    Example:
      mm-learn-costs -m /usr/share/mecab/dic/juman -o my-juman gold.mecab
    """

    not_offered = ("dict_format",)
    files: Files = ()
    model: Annotated[str | None, Option("-m --model", "The folder of a MeCab dictionary.", "DIR")] = None
    output: Annotated[
        str | None, Option("-o --output", "The new dictionary's folder, written whole or not at all.", "DIR")
    ] = None
    variance: Variance = 1.0
    iterations: Iterations = 100

    def other_inputs(self) -> Sequence[str]:
        """The dictionary's folder."""
        return [self.model] if self.model else []


def run(arguments: Arguments) -> None:
    """Train the costs and write the new dictionary's folder."""
    if not arguments.model or not arguments.output or arguments.output == "-":
        raise UsageError("name a MeCab dictionary's folder with -m, and the new one with -o")
    from mmtools.learn.costs import learn_costs

    if not os.path.isdir(arguments.model):
        raise Error(f"{arguments.model}: no such folder; name a MeCab dictionary's folder")
    name, reporter = corpus_name(arguments.files), arguments.reporter
    with output_folder(arguments.output, FILE_NAMES) as folder:
        corpus = list(
            tagged_stretches(tagged_sentences(arguments.sentences(arguments.files), name, reporter))
        )
        dictionary = read_mecab(arguments.model, arguments.lexicon_options, whole=True)
        trained = learn_costs(dictionary, corpus, arguments.variance, arguments.iterations, reporter)
        for file_name, lines in source_files(trained):
            with Output(os.path.join(folder, file_name)) as output:
                output.write_lines(lines)
