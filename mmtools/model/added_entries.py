"""The entries that a user built into a trained model, which its weights and dictionary do not know."""

import json

from mmtools.model.container import damaged
from mmtools.model.lexicon import Lexicon
from mmtools.model.model import ADDED_SECTION, Model
from mmtools.streams.encodings import lines_to_bytes


def added_section(added: Lexicon) -> bytes:
    """JSON, since a tag may hold any character."""
    return json.dumps([added.entries, added.tags, added.readings]).encode()


def added_entries(model: Model) -> Lexicon:
    """The reverse of added_section."""
    added = Lexicon()
    data = bytes(model.sections.get(ADDED_SECTION, b"[{}, {}, {}]"))
    try:
        added.entries, added.tags, added.readings = json.loads(data)
        is_valid = all(word and isinstance(value, int | str) for word, value in added.entries.items())
        rules = [value for value in added.entries.values() if isinstance(value, str)]
        # This raises unless all are text that can be written.
        lines_to_bytes([*added.entries, *rules, *added.tags.values(), *added.readings.values()])
    except (ValueError, TypeError, AttributeError):
        is_valid = False
    if not is_valid:
        raise damaged(model.name, "its added entries cannot be read")
    return added
