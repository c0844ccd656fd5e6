"""How a command declares its options: as the annotated attributes of a class."""

from mmtools.lean import Any, Literal, NamedTuple

# The headings of --help, in their order.
GROUPS = WORDS, OWN, TAGS, TERMS, INPUT, OUTPUT, OTHER = (
    "Words",
    "Options",
    "Tags",
    "Terms",
    "Input",
    "Output",
    "Other",
)


class Option(NamedTuple):
    """Goes in an attribute's Annotated type. With no flags, it is the list of other arguments."""

    flags: str
    help: str
    metavar: str | None = None
    minimum: float | None = None
    maximum: float | None = None
    group: str = OWN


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
    not_offered: tuple[str, ...] = ()  # inherited options that old calls may give, but --help leaves out

    def given(self, *names: str) -> list[str]:
        """The long flags of those of these options that the call has changed."""
        changed = [
            name for name in names if name in vars(self) and vars(self)[name] != getattr(type(self), name)
        ]
        flags = {p.name: p.option.flags for p in parameters_of(type(self))} if changed else {}
        return [flags[name].split()[-1] for name in changed]

    def check(self) -> None:
        """Called before the command runs."""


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
