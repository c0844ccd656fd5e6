"""Characters that are read as others, such as Traditional forms as Simplified. A row has the two."""

from mmtools.model.container import Section
from mmtools.model.model import Model, aliases_in
from mmtools.model.parts.text_source import TextSource
from mmtools.report import Reporter
from mmtools.streams.encodings import to_bytes


def compile_variants(source: TextSource, model: Model, _: Reporter) -> dict[str, Section]:
    """Variants add to those before them."""
    aliases = {chr(variant): chr(target) for variant, target in aliases_in(model.sections).items()}
    for row in source.rows():
        if len(row.fields) != 2 or any(len(field) != 1 or not field.isalpha() for field in row.fields):
            raise row.error("expected a character, a TAB and the character to read it as; fix the row")
        aliases[row.fields[0]] = row.fields[1]

    def last_of_chain(character: str) -> str:
        seen = []
        while character in aliases and character not in seen:
            seen.append(character)
            character = aliases[character]
        return min(seen[seen.index(character) :]) if character in seen else character

    pairs = ((variant, last_of_chain(variant)) for variant in sorted(aliases))
    return {"variants": to_bytes("".join(variant + target for variant, target in pairs if variant != target))}
