"""How a command declares its options: as the annotated attributes of a class."""

from mmtools.lean import Any, Literal, NamedTuple


class Option(NamedTuple):
    """Goes in an attribute's Annotated type. With no flags, it is the list of other arguments."""

    flags: str
    help: str
    metavar: str | None = None
    minimum: float | None = None
    maximum: float | None = None


class Parameter(NamedTuple):
    """One option, with the attribute that receives it."""

    name: str
    type: Any  # without its None; str if there are choices
    choices: tuple[str, ...]
    option: Option
    default: Any


class Parsed:
    """The base of every command's Arguments."""

    command: str


def parameters_of(declaration: type[Parsed]) -> list[Parameter]:
    """A class's own options, and then those that it inherits."""
    parameters: dict[str, Parameter] = {}
    for base in declaration.__mro__[:-2]:
        for name, annotation in base.__annotations__.items():
            kind, option = annotation.__args__
            if type(None) in getattr(kind, "__args__", ()):
                kind = kind.__args__[0]
            choices = kind.__args__ if getattr(kind, "__origin__", None) is Literal else ()
            default = getattr(declaration, name)
            parameters.setdefault(name, Parameter(name, str if choices else kind, choices, option, default))
    return list(parameters.values())
