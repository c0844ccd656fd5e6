"""The options that write words by MeCab's templates."""

import os

from mmtools.commands.declaration import OUTPUT, Option
from mmtools.commands.stream_options import FORMAT_HELP
from mmtools.commands.word_options import WithModel
from mmtools.errors import UsageError
from mmtools.formats.layout import Layout
from mmtools.formats.registry import FORMATS
from mmtools.lean import TYPE_CHECKING, Annotated
from mmtools.model.kernel_objects import dictionary_of
from mmtools.model.model import Model, has_tags, with_dictionary
from mmtools.pipeline.request import Request

if TYPE_CHECKING:
    from mmtools.formats.templates import Templates

OWN_FORMATS = [name for name, row in FORMATS.items() if row.is_read and row.is_written]


def output_option(*more_formats: str, opening: str = FORMAT_HELP) -> Option:
    """-O takes any name, since a dicrc may define it."""
    names = ", ".join([*OWN_FORMATS, *more_formats, "chasen", "yomi"])
    text = f"{opening} One of {names}, or a format in the dictionary's dicrc."
    return Option("-O --output-format", text, "FORMAT", group=OUTPUT)


def _settings_of(model: Model) -> dict[str, str]:
    from mmtools.model.mecab_settings import read_settings

    holder = with_dictionary(model, "tags")
    is_folder = holder and not holder.is_trusted and os.path.isdir(holder.name)
    return read_settings(os.path.join(holder.name, "dicrc")) if holder and is_folder else {}


def _named_format(model: Model, name: str, own_formats: list[str]) -> "Templates":
    from mmtools.formats.templates import IPADIC_FORMATS, NO_TAGSET, format_for, format_in
    from mmtools.pipeline.tagging import tagset_of

    settings, kind = _settings_of(model), tagset_of(model) if has_tags(model) else NO_TAGSET
    own, ours = format_in(settings, name), format_for(kind, name)
    templates = (ours or own) if own in (None, IPADIC_FORMATS.get(name)) else own
    if templates:
        return templates._replace(unknown=templates.unknown or templates.node)  # MeCab would drop the word
    names = [*own_formats, *(name for name in ("chasen", "yomi") if format_for(kind, name))]
    names += [key.removeprefix("node-format-") for key in settings if key.startswith("node-format-")]
    raise UsageError(
        f"{model.name} has no output format {name!r}; give -O one of {', '.join(dict.fromkeys(names))}"
    )


class WithTemplates(WithModel):
    """The options of a command that can write each word as MeCab would."""

    own_formats = OWN_FORMATS
    output_format: Annotated[str | None, output_option()] = None
    node_format: Annotated[
        str | None,
        Option(
            "-F --node-format",
            r"MeCab's template for each word, such as '%m\t%f[0]\n'.",
            "TEXT",
            group=OUTPUT,
        ),
    ] = None
    unk_format: Annotated[
        str | None,
        Option(
            "-U --unk-format",
            "The template for a word that the dictionary lacks; by default that of -F.",
            "TEXT",
            group=OUTPUT,
        ),
    ] = None
    eos_format: Annotated[
        str | None,
        Option(
            "-E --eos-format",
            r"The template for the end of a line; by default 'EOS\n'.",
            "TEXT",
            group=OUTPUT,
        ),
    ] = None

    @property
    def has_templates(self) -> bool:
        """Is the output written by any?"""
        is_given = (self.node_format, self.unk_format, self.eos_format) != (None, None, None)
        if is_given and self.output_format in self.own_formats and self.output_format != "mecab":
            raise UsageError(f"-F, -U and -E make a format of their own; leave out -O {self.output_format}")
        return is_given or self.output_format not in (None, *self.own_formats)

    @property
    def output_formats(self) -> set[str]:
        """All templates count as one."""
        return {"template"} if self.has_templates else super().output_formats

    def open_model(self, request: Request) -> Model:
        """A template is written for a dictionary."""
        return super().open_model(request._replace(tags=True) if self.has_templates else request)

    def templates(self, model: Model) -> "Templates":
        """Those of -O, with the parts that other options give."""
        from mmtools.formats.templates import Templates

        name = self.output_format
        base = (
            Templates() if name is None or name == "mecab" else _named_format(model, name, self.own_formats)
        )
        unknown = self.node_format if self.unk_format is None else self.unk_format
        given = {"node": self.node_format, "unknown": unknown, "end": self.eos_format}
        return base._replace(**{part: text for part, text in given.items() if text is not None})

    def with_templates(self, layout: Layout, model: Model, is_tagged: bool) -> Layout:
        """Words that the tagger has not seen have the lattice's entries, if they have any."""
        if not self.has_templates:
            return layout
        from mmtools.formats.templates import NO_TAGSET, edge_features_in, template_writer
        from mmtools.pipeline.tagging import tagset_of

        templates, dictionary, kind, settings = self.templates(model), None, NO_TAGSET, {}
        if is_tagged or templates.needs_tags:
            dictionary = dictionary_of(with_dictionary(model, "tags" if is_tagged else "lattice") or model)
            kind, settings = tagset_of(model, dictionary), _settings_of(model)
        writer = template_writer(templates, dictionary, kind, edge_features_in(settings, kind))
        return layout._replace(output_format="template", template_writer=writer, blank=templates.blank)
