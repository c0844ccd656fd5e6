"""Japanese grammar as data: inflections, affixes, and the words that may end a fixed string."""
