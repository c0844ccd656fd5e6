"""What a Segmenter's pickle holds. Every released form of it must keep opening."""

from typing import Any, NamedTuple

from mmtools.errors import Error
from mmtools.model.lexicon import Lexicon
from mmtools.pipeline.request import DEFAULT_JOIN, Request

# Formats 1 and 2 hold a plain tuple of these, which format 1 ends after `affixes`.
OLD_FIELDS = ("model", "user", "method", "join", "keep_runs", "affixes", "dict_format", "pos", "terms")
OLD_TERMS = (
    "spelling",
    "lower",
    "normalize",
    "drop_punctuation",
    "min_length",
    "stop_words",
    "search",
    "full",
)


class Settings(NamedTuple):
    """All that it takes to make a Segmenter again."""

    model: str
    dict_format: str | None
    user: Lexicon
    request: Request


def state_of(settings: Settings) -> dict[str, Any]:
    """Options go by name, so that a new one needs nothing here."""
    return settings._asdict() | {"request": settings.request.changes()}


def settings_in(state: dict[str, Any] | tuple[Any, ...]) -> Settings:
    """The reverse of state_of."""
    if isinstance(state, tuple):
        return _migrated(dict(zip(OLD_FIELDS, state, strict=False)))
    if unknown := sorted(state["request"].keys() - set(Request._fields)):
        raise Error(f"this release lacks the pickled Segmenter's option {unknown[0]!r}; upgrade mmtools")
    return Settings(state["model"], state["dict_format"], state["user"], Request(**state["request"]))


def _migrated(old: dict[str, Any]) -> Settings:
    terms = dict(zip(OLD_TERMS, old.get("terms", ()), strict=False))
    if spelling := terms.pop("spelling", None):
        terms[spelling] = True
    if terms.get("min_length") == 1:  # which stood for no choice
        del terms["min_length"]
    request = Request(
        method=old["method"],
        merge=old["join"] is not None,
        join=old["join"] or DEFAULT_JOIN,
        unknown="run" if old["keep_runs"] else "char",
        affixes=old["affixes"],
        pos=tuple(old.get("pos") or ()),
        **terms,
    )
    return Settings(old["model"], old.get("dict_format"), old["user"], request)
