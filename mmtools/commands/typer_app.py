"""A command's declarations as a typer application."""

import inspect
import sys
from typing import Annotated, Any, Literal

import typer
import typer.core

from mmtools import __version__
from mmtools.commands.declaration import Parameter, Parsed, parameters_of
from mmtools.commands.help import help_text
from mmtools.errors import UsageError


def _typer_parameter(parameter: Parameter) -> inspect.Parameter:
    option, is_list = parameter.option, parameter.default == ()
    info = (
        typer.Option(*option.flags.split(), min=option.minimum, max=option.maximum)
        if option.flags
        else typer.Argument()
    )
    kind: Any = Literal[parameter.choices] if parameter.choices else list[str] if is_list else parameter.type
    annotation: Any = Annotated[kind | None if is_list or parameter.default is None else kind, info]
    default = None if is_list else parameter.default
    return inspect.Parameter(
        parameter.name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation
    )


def parse_with_typer(declaration: type[Parsed], command: str, argv: list[str]) -> dict[str, Any] | None:
    """The value of each option, or None after help or the version was printed."""

    def collect(version: bool, **values: Any) -> dict[str, Any] | None:
        if version:
            print(f"{command} {__version__}")
            return None
        return {name: value for name, value in values.items() if value is not None}

    version = Annotated[bool, typer.Option("--version")]
    declared = [
        *map(_typer_parameter, parameters_of(declaration)),
        inspect.Parameter("version", inspect.Parameter.KEYWORD_ONLY, default=False, annotation=version),
    ]
    collect.__signature__ = inspect.Signature(declared)  # type: ignore[attr-defined]
    collect.__annotations__ = {parameter.name: parameter.annotation for parameter in declared}
    app = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)

    class Command(typer.core.TyperCommand):
        def get_help(self, _: Any) -> str:
            return help_text(declaration, command)

    app.command(cls=Command, context_settings={"help_option_names": ["-h", "--help"]})(collect)
    try:
        values = typer.main.get_command(app).main(argv, prog_name=command, standalone_mode=False)
    except Exception as error:
        if not hasattr(error, "format_message"):  # typer does not export the class of its usage errors
            raise
        raise UsageError(f"{error.format_message().rstrip('.')}; see {command} --help") from None
    sys.stdout.flush()
    return values if isinstance(values, dict) else None
