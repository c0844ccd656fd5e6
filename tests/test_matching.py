"""Forward, backward, bidirectional and unigram matching, against their oracles."""

import functools
import random

import oracles
import pytest
from support import mm, write

from mmtools.kernel.trie.trie import Trie
from mmtools.model.lexicon import trie_sections

ALPHABET = [*"あいう山川ア𩸽ab1", "ガ", "ｶﾞ", "カ\u3099", "ａ", "１", "👩\u200d🚀"]


def random_word(generator, longest):
    return "".join(generator.choices(ALPHABET, k=generator.randint(1, longest)))


def random_case(seed, line_length):
    """Words with counts, rules, and lines that are mostly made of them."""
    generator = random.Random(seed)
    spellings = {oracles.fold(word): word for word in (random_word(generator, 4) for _ in range(150))}
    counts = {word: generator.randint(1, 500) for word in spellings.values()}
    rules = [generator.choices(list(counts), k=generator.randint(2, 4)) for _ in range(60)]
    rules = [rule for rule in rules if oracles.fold("".join(rule)) not in spellings]
    pieces = [*counts, *map("".join, rules), *ALPHABET, " ", "\t", "\u3000"]
    lines = [
        "".join(generator.choices(pieces, k=generator.randint(0, line_length)))
        for _ in range(8000 // line_length)
    ]
    lexicon = [f"{word}\t{count}" for word, count in counts.items()]
    write("lexicon.txt", lexicon + [f"{''.join(rule)}\t{' '.join(rule)}" for rule in rules])
    return {oracles.fold(word): count for word, count in counts.items()}, rules, lines


def assert_cuts_as(oracle, lines, *options, keep_runs=True):
    output = mm("segment", "-m", "lexicon.txt", *options, stdin=lines).split("\n")[:-1]
    assert [line.split() for line in output] == [oracles.segment(line, oracle, keep_runs) for line in lines]


@pytest.mark.parametrize("unknown", ["run", "char"])
@pytest.mark.parametrize(("seed", "line_length"), [(1, 5), (2, 40), (3, 8000)])
def test_forward(seed, line_length, unknown):
    counts, rules, lines = random_case(seed, line_length)
    entries = {word: [word] for word in counts} | {
        oracles.fold("".join(r)): list(map(oracles.fold, r)) for r in rules
    }
    oracle = functools.partial(oracles.forward, entries)
    assert_cuts_as(oracle, lines, "--unknown", unknown, keep_runs=unknown == "run")


@pytest.mark.parametrize("method", ["backward", "both", "unigram"])
@pytest.mark.parametrize(("seed", "line_length"), [(4, 5), (5, 400)])
def test_methods_that_use_words_only(seed, line_length, method):
    counts, _, lines = random_case(seed, line_length)
    assert_cuts_as(functools.partial(getattr(oracles, method), counts), lines, "--method", method)


@pytest.mark.parametrize("method", ["forward", "backward", "both", "unigram"])
def test_the_longest_entry_matches_across_windows_and_lanes(method):
    word = "山" + "川" * 254
    lines = ["あ" * start + word * 40 for start in range(0, 300, 50)]
    output = mm("segment", "-m", write("lexicon.txt", [word]), "--method", method, stdin=lines)
    assert [line.split().count(word) for line in output.splitlines()] == [40] * 6


def test_characters_that_straddle_reads_stay_whole():
    text = "a" + "山川𩸽\n" * 60_000
    assert mm("segment", "-m", write("lexicon.txt", ["山川"]), stdin=text) == "a " + "山川 𩸽\n" * 60_000


@pytest.mark.parametrize("method", ["backward", "both", "unigram"])
def test_not_even_the_first_rule_passes_for_a_word(method):
    assert (
        mm("segment", "-m", write("lexicon.txt", ["山川海\t山 川海"]), "--method", method, stdin="山川海")
        == "山 川 海\n"
    )


@pytest.mark.parametrize("seed", range(20))
def test_many_spellings_at_once_are_found_as_each_is_alone(seed):
    generator = random.Random(seed)
    values = {random_word(generator, 4): number for number in range(1, 200)}
    trie = Trie(*trie_sections("", values, values.values(), values.values(), exact=True).values())
    choices = [*values, *(random_word(generator, 5) + tail for tail in ["", "海"] * 100)]
    words = generator.choices(choices, k=generator.choice([0, 1, 50, 128]))
    spellings, expected = [word.encode() for word in words], [values.get(word, 0) for word in words]
    assert trie.values_of(spellings, at_once=True) == trie.values_of(spellings, at_once=False) == expected
