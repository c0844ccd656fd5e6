"""From a command line to a command's Arguments.

Importing typer takes as long as segmenting 20 MB. So a call in which every word is plainly right is
read here, and typer is left with help, errors and the rarer spellings, from the same declarations.
"""

from mmtools.commands.declaration import Parameter, Parsed, parameters_of
from mmtools.lean import Any


def _converted(parameter: Parameter, text: str) -> Any:
    """Raises ValueError where typer should judge."""
    kind = parameter.type
    if parameter.choices and text not in parameter.choices:
        raise ValueError
    if kind not in (int, float):
        return text
    value, minimum, maximum = kind(text), parameter.option.minimum, parameter.option.maximum
    if (minimum is not None and not value >= minimum) or (maximum is not None and not value <= maximum):
        raise ValueError
    return value


def parse_plainly(parameters: list[Parameter], argv: list[str]) -> dict[str, Any] | None:
    """The value of each option that was given, or None if typer must judge the call."""
    by_flag = {flag: parameter for parameter in parameters for flag in parameter.option.flags.split() or [""]}
    values: dict[str, Any] = {}
    words = iter(argv)
    try:
        for word in words:
            is_flag = word.startswith("-") and word != "-"
            flag, is_attached, attached = word.partition("=") if word.startswith("--") else (word, "", "")
            parameter = by_flag[flag if is_flag else ""]
            if parameter.type is bool:
                if is_attached:
                    return None
                values[parameter.name] = True
                continue
            text = attached if is_attached else next(words) if is_flag else word
            if parameter.default == ():
                values.setdefault(parameter.name, []).append(text)
            else:
                values[parameter.name] = _converted(parameter, text)
    except (KeyError, StopIteration, ValueError):
        return None
    return values


def parse(declaration: type[Parsed], command: str, argv: list[str]) -> Parsed | None:
    """None if the call asked for help or the version, and has had it."""
    values = parse_plainly(parameters_of(declaration), argv)
    if values is None:
        from mmtools.commands.typer_app import parse_with_typer

        values = parse_with_typer(declaration, command, argv)
        if values is None:
            return None
    arguments = declaration()
    vars(arguments).update(values, command=command)
    return arguments
