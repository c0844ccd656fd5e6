"""Finds the rules that overrule the counts of ja-inflected: python inflected_rules.py MODEL < analyses

Counts alone prefer 東 京都 to 東京 都. A rule is made where it fixes more places than it could spoil.
"""

import itertools
import re
import sys
from collections import Counter
from collections.abc import Iterator

import ahocorasick
from japanese_teacher import cut_at, cuts_of
from join_morphemes import is_inflected, sentences, spelled

from mmtools.segmenter import Segmenter

LEAST_ERRORS = 3
KANJI = re.compile("[一-鿿]+")


def misplaced_cuts(right: set[int], ours: set[int]) -> Iterator[set[int]]:
    """The right cuts of each stretch in which both sides have a cut that the other lacks."""
    for start, end in itertools.pairwise(sorted(right & ours)):
        inside = set(range(start + 1, end))
        if inside & right and inside & ours:
            yield inside & right | {start, end}


def rules(segment: Segmenter) -> list[tuple[str, ...]]:
    errors, lessons = Counter[tuple[str, ...]](), []
    for sentence in sentences(sys.stdin):
        words = [spelled(word) for word in sentence]
        text = "".join(words)
        lessons.append((text, words))
        ours = segment(text)
        if ours != words and "".join(ours) == text:
            forms = {word for word, parts in zip(words, sentence, strict=True) if is_inflected(parts)}
            stretches = (cut_at(text, cuts) for cuts in misplaced_cuts(cuts_of(words), cuts_of(ours)))
            errors.update(tuple(rule) for rule in stretches if forms.isdisjoint(rule))  # a rule has no lemmas
    automaton, seen, right = ahocorasick.Automaton(), Counter[tuple[str, ...]](), Counter[tuple[str, ...]]()
    for rule, count in reversed(errors.most_common()):
        if count >= LEAST_ERRORS and KANJI.fullmatch("".join(rule)):
            automaton.add_word("".join(rule), rule)
    automaton.make_automaton()
    for text, words in lessons:
        for last, rule in automaton.iter(text):
            start = last + 1 - sum(map(len, rule))
            seen[rule] += 1
            right[rule] += cuts_of(rule) == {
                cut - start for cut in cuts_of(words) if start <= cut <= last + 1
            }
    return sorted(rule for rule in seen if errors[rule] > seen[rule] - right[rule])


if __name__ == "__main__":
    for found in rules(Segmenter(sys.argv[1], merge=False)):
        print("".join(found), " ".join(found), sep="\t")
