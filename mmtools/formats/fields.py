"""The names of the fields of a JSON record."""

from mmtools.formats.layout import Layout

OUR_FIELDS = ("tokens", "offsets", "features", "lemmas", "marked", "upos", "readings", "terms")
SENTENCE_FIELDS = ("sentences", "sentence_offsets")  # in the places of the first two


def field_names(layout: Layout) -> list[str]:
    """The text's, and then ours."""
    if layout.counted_field:  # no record has the other names, so nothing else is read
        return ["\0", layout.counted_field, *["\0"] * (len(OUR_FIELDS) - 1)]
    is_column = layout.input_format in ("text", "wakati", "csv")
    text = "text" if is_column else layout.field or "text"
    ours = [*OUR_FIELDS[:-1], "keywords"] if "keywords" in layout.labels else OUR_FIELDS
    names = [text, *(layout.prefix + name for name in ours)]
    if layout.has_sentences:  # the words of an earlier run pass through
        return [text, *(layout.prefix + name for name in SENTENCE_FIELDS), *["\0"] * (len(ours) - 2)]
    # The text may have the name of a field of ours that this call neither writes nor needs.
    needed = [True, layout.has_words, *[False] * (len(ours) - 1)]
    fields = zip(names, written_fields(layout), needed, strict=True)
    return [
        name if name != text or is_written or is_needed else "\0" for name, is_written, is_needed in fields
    ]


def written_fields(layout: Layout) -> list[bool]:
    """For each of the field names, whether every record of the output gets it from us."""
    written = ("terms",) if "keywords" in layout.labels else ("tokens", "offsets", *layout.labels)
    return [False, *(layout.output_format == "jsonl" and name in written for name in OUR_FIELDS)]
