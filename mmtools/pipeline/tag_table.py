"""Makes the records of a bundled dictionary's common words, so that no run has to make them."""

from mmtools.kernel.tagging.record_table import lay_out_table
from mmtools.kernel.tagging.recorder import Recorder
from mmtools.model.container import Section
from mmtools.model.model import COMMON_WORDS_SECTION, Model
from mmtools.pipeline.tagging import chooser_of, plain_labeller
from mmtools.streams.encodings import lines_to_bytes

MOST_WORDS = 70_000  # rarer ones are seldom met, and would only spread the table over more of the cache
LAST_NUMBER = 2100  # so that years are among them
MARKS = [*range(0x21, 0x7F), *range(0x3001, 0x3021), *range(0xFF01, 0xFF5F)]


def with_table(name: str, sections: dict[str, Section]) -> dict[str, Section]:
    """The table takes the place of the list of common words."""
    holder = Model(name, sections)
    unlisted = lines_to_bytes([*map(chr, MARKS), *map(str, range(LAST_NUMBER + 1))])
    words = unlisted + b"".join(bytes(sections[COMMON_WORDS_SECTION]).splitlines(keepends=True)[:MOST_WORDS])
    records = Recorder(plain_labeller(holder), chooser_of(holder)).records(words)
    kept = {part: data for part, data in sections.items() if part != COMMON_WORDS_SECTION}
    return kept | dict(zip(("table.slots", "table.records"), lay_out_table(records), strict=True))
