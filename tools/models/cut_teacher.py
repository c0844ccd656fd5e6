"""Cuts text in a gold corpus's standard, by one logistic decision at each gap on what four analysers say.

python cut_teacher.py --labels FILE --gold FILE [--speech FILE] --seed A A A A --text A A A A --tags N

Each A is an analysis in MeCab's format, by jumandic, IPADIC, UniDic and Sudachi in that order. The seed
holds the lines of the gold corpus and of the speech, which are segmented text. The text is written in MeCab's
format, with the features of analysis N, counted from 0, for each word that it has too.
"""

import argparse
import itertools
import sys
from collections.abc import Iterable, Iterator

import numpy as np
from descent import IMPOSSIBLE
from judged_words import Analysis
from stacked_analyses import (
    DIGIT,
    EDGE,
    FEATURE_BITS,
    HIRAGANA,
    LETTER,
    Gaps,
    Listings,
    Numbers,
    Passage,
    passages,
)

from mmtools.kernel.training.softmax_descent import LANES, descend
from mmtools.streams.encodings import InputOptions
from mmtools.streams.lines import read_lines

PASSES, RATE, FIRST_SQUARE, SURE = 8, 0.05, 0.3, 0.998
HIDDEN_SHARE = 0.5  # of the features, at each step, so that none is leaned on alone
NO_FEATURES = ",".join("*" * 7)


def known_cuts(path: str | None, text: str) -> Numbers:
    """For the gap before each character: 1 for a cut, 0 for none, and -1 if the file lacks the line."""
    lines = map(str.split, read_lines(path, InputOptions()) if path else [])
    cuts = {"".join(words): [int(not k) for word in words for k in range(len(word))] for words in lines}
    found = ([*cuts.get(line, [-1] * len(line)), -1] for line in text.split("\n")[:-1])
    return np.fromiter(itertools.chain.from_iterable(found), np.int8)


def is_confirmed(cuts: Numbers, gaps: Gaps) -> Numbers:
    """Rules cut the speech, so it teaches only what MeCab confirms beside hiragana, and what all do."""
    before, after = gaps.script_before == HIRAGANA, gaps.script_after == HIRAGANA
    by_jumandic, by_ipadic = ((gaps.votes >> bit & 1) == cuts for bit in (0, 1))
    by_all = gaps.votes == gaps.all_votes * cuts
    confirmed: Numbers = (before | after) & by_jumandic | before & after & by_ipadic | by_all
    return confirmed


def examples(
    seed: Iterable[Passage], listings: Listings, gold: str, speech: str | None
) -> tuple[Numbers, Numbers]:
    """The features of each gap that teaches, and whether it is cut."""
    seed = list(seed)
    text, ends = "".join(passage.text for passage in seed), np.cumsum([len(each.text) for each in seed])
    labels = (np.split(known_cuts(path, text), ends[:-1]) for path in (gold, speech))
    features, answers = [], []
    for passage, gold_cuts, speech_cuts in zip(seed, *labels, strict=True):
        gaps = Gaps(passage, listings)
        cuts = np.where((gold_cuts < 0) & is_confirmed(speech_cuts, gaps), speech_cuts, gold_cuts)
        teaches = (cuts >= 0) & (gaps.script_before != EDGE)
        features.append(np.column_stack([column[teaches] for column in gaps.features()]))
        answers.append(cuts[teaches])
    return np.concatenate(features).astype(np.int32), np.concatenate(answers)


def learned_weights(features: Numbers, cuts: Numbers) -> Numbers:
    """Each feature's weight for a cut."""
    generator, weights = np.random.default_rng(0), np.zeros((1 << FEATURE_BITS, LANES), np.float32)
    squares, zeros = np.full_like(weights, FIRST_SQUARE), np.zeros(len(cuts), np.int32)
    priors, answers = (
        np.array([[0, 0] + [IMPOSSIBLE] * (LANES - 2)], np.float32),
        (1 << cuts).astype(np.uint8),
    )
    for _ in range(PASSES):
        shown = features * (generator.random(features.shape, np.float32) >= HIDDEN_SHARE)
        order = generator.permutation(len(cuts)).astype(np.int32)
        descend(shown, priors, zeros, answers, order, weights, squares, RATE, SURE, zeros.astype(np.uint8))
    return (weights[:, 1] - weights[:, 0]) * (1 - HIDDEN_SHARE)


def cuts_in(gaps: Gaps, weights: Numbers) -> Numbers:
    """A run of letters or digits is one atom to a model, so it stays whole.

    So does a word in kana. jumandic spells many of those from particles, and the gold has too few of them.
    """
    is_cut = (sum(weights.take(column) for column in gaps.features()) > 0) & ~gaps.are_in_kana_words()
    is_in_run = (gaps.script_before == gaps.script_after) & np.isin(gaps.script_after, [DIGIT, LETTER])
    is_by_edge = (gaps.script_before == EDGE) | (gaps.script_after == EDGE)
    return np.flatnonzero(np.where(is_in_run, gaps.votes == gaps.all_votes, is_cut) | is_by_edge)


def rows_of(passage: Passage, cuts: Numbers, tagger: int, rows: list[str]) -> Iterator[str]:
    words, bounds = passage.analyses[tagger], np.append(cuts, len(passage.text))
    starts_word = np.append(words.starts_word, True)
    is_theirs = (
        starts_word[bounds[:-1]] & starts_word[bounds[1:]] & (np.diff(np.cumsum(starts_word)[bounds]) == 1)
    )
    numbers = np.where(is_theirs, words.rows[cuts], -1).tolist()
    for number, (start, end) in zip(numbers, itertools.pairwise(bounds.tolist()), strict=True):
        yield rows[number] if number >= 0 else f"{passage.text[start:end]}\t{NO_FEATURES}\n"


def main(arguments: argparse.Namespace) -> None:
    listings, seed = Listings(arguments.labels), passages(list(map(Analysis, arguments.seed)))
    weights = learned_weights(*examples(seed, listings, arguments.gold, arguments.speech))
    analyses, field_count = list(map(Analysis, arguments.text)), 8 if arguments.tags else 7
    rows = [
        "EOS\n" if word == "\n" else f"{word}\t{','.join(field or '*' for field in fields[:field_count])}\n"
        for word, fields, _ in analyses[arguments.tags].rows
    ]
    for passage in passages(analyses):
        cuts = cuts_in(Gaps(passage, listings), weights)
        sys.stdout.write("".join(rows_of(passage, cuts, arguments.tags, rows)))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("--labels", "--gold", "--speech"):
        parser.add_argument(name, required=name != "--speech")
    for name in ("--seed", "--text"):
        parser.add_argument(name, nargs=4, required=True)
    parser.add_argument("--tags", type=int, required=True)
    main(parser.parse_args())
