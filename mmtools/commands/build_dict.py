import os

from mmtools.commands.declaration import Option
from mmtools.commands.options import Common, MethodName
from mmtools.errors import UsageError
from mmtools.lean import Annotated, Iterator, Sequence
from mmtools.model.build import ModelBuilder
from mmtools.model.container import FORMAT_VERSION, MappedSections, pack
from mmtools.model.model import Model, open_compiled
from mmtools.pipeline.methods import MethodOptions, load_method, methods_of
from mmtools.streams.compression import without_suffix
from mmtools.streams.output import Output


class Arguments(Common):
    """Compile lexicons, learners' output, MeCab dictionaries and other models into a model file.

    Example:
      mm-build-dict ja terms.txt -o my.mm
    """

    sources: Annotated[
        Sequence[str],
        Option("", "Later sources win. With none, or with -, it reads standard input.", "[SOURCE]..."),
    ] = ()
    method: Annotated[MethodName | None, Option("--method", "The model's default method.", "METHOD")] = None
    dump: Annotated[bool, Option("--dump", "Print the lexicon, and build nothing.")] = False
    info: Annotated[bool, Option("--info", "Print what the model holds, and its credits.")] = False

    def other_inputs(self) -> Sequence[str]:
        """Its sources are all that it reads."""
        return self.sources or ["-"]


def _describe(model: Model) -> Iterator[str]:
    version = model.sections.version if isinstance(model.sections, MappedSections) else FORMAT_VERSION
    yield f"format version: {version}"
    yield f"default method: {model.default_method}"
    yield f"methods: {', '.join(methods_of(model))}"
    yield f"words: {model.number('words')}"
    yield f"rules: {model.number('rules')}"
    yield from (f"section: {name}, {len(data)} bytes" for name, data in model.sections.items())
    yield from (f"credit: {credit}" for credit in model.credits)


def _model(arguments: Arguments) -> Model:
    sources = arguments.sources or ["-"]
    if len(sources) == 1 and not arguments.method and (model := open_compiled(sources[0])):
        return model
    options = arguments.input_options._replace(encoding=arguments.dict_encoding or arguments.encoding)
    builder = ModelBuilder(options, arguments.dict_format, arguments.method)
    for source in sources:
        builder.add_source(source)
    return Model(sources[0], builder.compile())


def run(arguments: Arguments) -> None:
    """Compile the sources, or show what they hold."""
    target = arguments.output
    if arguments.dump and arguments.info:
        raise UsageError("--dump and --info both print; give one of them")
    if arguments.dump:
        arguments.unused("method", "with --dump, which prints only the lexicon")
    if not (arguments.dump or arguments.info):
        if target is None or (target == "-" and os.isatty(1)):
            raise UsageError("a model is binary; name its file with -o")
        if without_suffix(target) != target:
            raise UsageError("a model is mapped into memory, so it cannot be compressed; end its name in .mm")
    with Output(target) as output:
        model = _model(arguments)
        if arguments.dump or arguments.info:
            output.write_lines(model.lexicon().lines() if arguments.dump else _describe(model))
            return
        load_method(model, None, MethodOptions())  # refuse a model that could not run
        for data in pack(model.sections):
            output.write(data)
