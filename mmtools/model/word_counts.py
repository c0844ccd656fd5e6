"""What a model derives from the counts of its words."""

import itertools
from collections import Counter
from collections.abc import Sequence

from mmtools.model.lexicon import Lexicon

MOST_SHARE_ALONE = 0.03
LEAST_OCCURRENCES = 20
KANA_AND_HAN = range(0x3041, 0xA000)


def pooled_counts(words: Sequence[str], counts: Sequence[int], aliases: dict[int, int]) -> Sequence[int]:
    """Spellings that differ only in variant characters share an entry, which takes the highest count."""
    if not aliases:
        return counts
    variants = set(map(chr, aliases))
    keys = {word: word.translate(aliases) for word in itertools.filterfalse(variants.isdisjoint, words)}
    highest = dict.fromkeys(keys.values(), 0)
    places = list(itertools.compress(itertools.count(), map({*keys, *highest}.__contains__, words)))
    pooled = list(counts)
    for place in places:
        key = keys.get(words[place], words[place])
        highest[key] = max(highest[key], counts[place])
    for place in places:
        pooled[place] = highest[keys.get(words[place], words[place])]
    return pooled


def bound_characters(lexicon: Lexicon, aliases: dict[int, int]) -> bytes:
    """A bit for each character of the BMP that the counts show to be hardly ever a word alone."""
    alone, anywhere = Counter[str](), Counter[str]()
    for word, count in lexicon.entries.items():
        if count and isinstance(count, int):
            key = word.translate(aliases)
            for character in key:
                anywhere[character] += count
            if len(key) == 1:
                alone[key] += count
    bits = bytearray(0x10000 // 8)
    # A list of terms says nothing of single characters.
    for point in {*map(ord, anywhere), *aliases} if alone else ():
        character = chr(aliases.get(point, point))
        if (
            point in KANA_AND_HAN
            and anywhere[character] >= LEAST_OCCURRENCES
            and alone[character] < MOST_SHARE_ALONE * anywhere[character]
        ):
            bits[point // 8] |= 1 << point % 8
    return bytes(bits)
