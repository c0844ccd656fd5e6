"""MeCab's options and files of settings, read as its libraries read them."""

import getopt
import os
import shlex
import warnings

from mmtools.errors import Error
from mmtools.formats.templates import IPADIC_FORMATS, SETTING_NAMES, WAKATI, Templates, format_in
from mmtools.model.mecab_settings import read_settings

Settings = dict[str, str]  # by the options' long names

WITH_VALUE = {
    "r": "rcfile", "d": "dicdir", "u": "userdic", "O": "output-format-type", "F": "node-format",
    "U": "unk-format", "B": "bos-format", "E": "eos-format", "x": "unk-feature", "b": "input-buffer-size",
    "N": "nbest", "l": "lattice-level", "M": "max-grouping-size", "S": "eon-format", "t": "theta",
    "c": "cost-factor", "o": "output",
}  # fmt: skip
WITHOUT_VALUE = {"C": "allocate-sentence", "a": "all-morphs", "p": "partial", "m": "marginal"}
# Each with the only value that is offered, if any is.
NOT_OFFERED = {
    "nbest": "1", "lattice-level": "0", "max-grouping-size": "24", "all-morphs": "0", "partial": "0",
    "marginal": "0", "eon-format": "", "theta": None, "cost-factor": None, "output": None,
}  # fmt: skip
# MeCab reads no setting from a file whose option has a default.
FROM_FILES = (
    "dicdir",
    "userdic",
    "output-format-type",
    "unk-feature",
    "bos-feature",
    "all-morphs",
    "partial",
    "marginal",
)


def options_in(arguments: str) -> Settings:
    """The last of each wins."""
    short = "".join([*(f"{letter}:" for letter in WITH_VALUE), *WITHOUT_VALUE])
    long = [*(f"{name}=" for name in WITH_VALUE.values()), *WITHOUT_VALUE.values()]
    try:
        pairs, others = getopt.gnu_getopt(shlex.split(arguments), short, long)
    except (getopt.GetoptError, ValueError) as error:
        raise Error(
            f"{arguments!r}: {error}; see docs/migrating.md for the options that are offered"
        ) from None
    if set(others) - {"mecabrc"}:  # old scripts give that word, which MeCab passes over too
        warnings.warn(
            f"{' '.join(others)} is no option, and does nothing; quote a path with spaces", stacklevel=4
        )
    names = [(WITH_VALUE | WITHOUT_VALUE).get(flag[1:], flag[2:]) for flag, _ in pairs]
    return {
        name: "1" if name in WITHOUT_VALUE.values() else value
        for name, (_, value) in zip(names, pairs, strict=True)
    }


def with_file(settings: Settings, path: str) -> Settings:
    """What was set before wins."""
    read = {
        name: value for name, value in read_settings(path).items() if name in FROM_FILES or "-format-" in name
    }
    if "dicdir" in read:
        read["dicdir"] = read["dicdir"].replace("$(rcpath)", os.path.dirname(path) or ".")
    return read | settings


def with_mecabrc(settings: Settings, reads_usual_file: bool) -> Settings:
    """The one that -r names, or else the user's own. None is needed."""
    if path := settings.get("rcfile"):
        if not os.path.exists(path):
            warnings.warn(f"{path}: no such file; MeCab's default settings are used", stacklevel=4)
        return with_file(settings, path)
    usual = filter(os.path.isfile, [os.path.expanduser("~/.mecabrc"), os.environ.get("MECABRC", "")])
    return with_file(settings, path) if reads_usual_file and (path := next(usual, "")) else settings


def check_offered(settings: Settings) -> None:
    """Raise an error for the first setting that is not."""
    for name, value in settings.items():
        if NOT_OFFERED.get(name, value) != value:
            raise Error(f"MeCab's --{name} is not offered, since only the best path is found; leave it out")


def templates_in(settings: Settings, is_bundled: bool) -> Templates:
    """As MeCab chooses them."""
    name = settings.get("output-format-type")
    given = {
        part: settings[f"{key}-format"]
        for part, key in SETTING_NAMES._asdict().items()
        if f"{key}-format" in settings
    }
    if not name:
        templates = Templates(**given)
        return (
            templates._replace(unknown=templates.node)
            if templates.unknown == Templates().unknown
            else templates
        )
    if given:
        advice = "add -O '' to use them"
        warnings.warn(f"as in MeCab, the format {name} overrules -F, -U, -B and -E; {advice}", stacklevel=4)
    known = {"wakati": WAKATI, "none": Templates("", "", "", "")}
    if (
        named := known.get(name)
        or format_in(settings, name)
        or (IPADIC_FORMATS.get(name) if is_bundled else None)
    ):
        return named
    raise Error(
        f"the output format {name!r} is not offered with this dictionary; use wakati, or one in its dicrc"
    )
