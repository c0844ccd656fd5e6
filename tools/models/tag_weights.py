"""Learns the weights that pick among a word's entries: python tag_weights.py DICTIONARY LESSONS > WEIGHTS

The priors come first. They settle each word's usual tag, which the weights of its neighbours then read.
"""

import sys
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count
from typing import Any

import numpy as np
from descent import FIRST_SQUARE, IMPOSSIBLE, Descent, Examples
from jumandic_lessons import Lesson, Lessons, read_lessons
from jumandic_pool import Features
from numpy.typing import NDArray

from mmtools.kernel.tagging.recorder import Recorder
from mmtools.kernel.tagging.weight_table import lay_out_weights
from mmtools.kernel.tagging.weights import COST_OF_STEP, EDGE_NAME, TEMPLATES, LearnedWeights, tag_name
from mmtools.kernel.training.softmax_descent import LANES
from mmtools.model.kernel_objects import dictionary_of
from mmtools.model.opening import open_model
from mmtools.model.parts.text_source import header
from mmtools.pipeline.tagging import plain_labeller
from mmtools.streams.encodings import InputOptions, lines_to_bytes

STEPS_IN_NAT = 8
RAW_PASSES, RAW_RATE = 3, 0.25
GOLD_PASSES, GOLD_RATE, RAW_FOR_GOLD = 4, 0.3, 1  # the last is how many raw examples go with each of the gold
MOST_SQUARE = 2  # before the gold, so that it can still move a weight
HIDDEN_SHARE = (
    0.1  # of the steps go without the word's own features, so that those of its class serve rare words
)
MOST_USES_FOR_PRIOR = 3000
LEAST_STEPS = 7  # a feature with no weight as large is dropped
Offered = list[tuple[str, int]]  # features and costs
Array = NDArray[Any]


def offers_for(dictionary: str, words: Sequence[str]) -> dict[str, Offered]:
    holder = open_model(dictionary, InputOptions())
    no_weights = LearnedWeights(dictionary_of(holder), *lay_out_weights({}))
    return Recorder(plain_labeller(holder), no_weights).offers(lines_to_bytes(filter(None, words)))


def right_lanes(lesson: Lesson, offered: Offered) -> int:
    """A bit for each offer that comes nearest to an answer. One of another part of speech is never right."""

    def likeness(own: Features, answer: Features) -> int:
        return (own[:2] == answer[:2]) * (
            1 + 4 * (own.lemma == answer.lemma) + 2 * (own[5] == answer[5]) + (own[2:4] == answer[2:4])
        )

    answers = list(map(Features.of, lesson.answers))
    scores = [
        max((likeness(Features.of(own), answer) for answer in answers), default=0) for own, _ in offered
    ]
    return sum(1 << lane for lane, score in enumerate(scores) if 0 < score == max(scores))


class Learner:
    def __init__(self, dictionary: str, lessons: Lessons) -> None:
        self._name_numbers = defaultdict[str, int](count().__next__)
        words = list(dict.fromkeys(lesson.word for lesson in lessons.different))
        offers, numbers = offers_for(dictionary, words), {word: number for number, word in enumerate(words)}
        self._words, self._offers = words, [offers.get(word, []) for word in words]
        self._choices = np.array(list(map(len, self._offers)))
        self._priors = np.full((len(words), LANES), IMPOSSIBLE * STEPS_IN_NAT)  # in steps
        for prior, offered in zip(self._priors, self._offers, strict=True):
            prior[: len(offered)] = [int((offered[0][1] - cost) / COST_OF_STEP) for _, cost in offered]
        text = np.concatenate([lessons.raw, lessons.gold])
        self._text = np.array([numbers[lesson.word] for lesson in lessons.different], np.int32)[text]
        answers = np.array(
            [right_lanes(each, offers.get(each.word, [])) for each in lessons.different], np.uint8
        )[text]
        self._places = np.flatnonzero((answers > 0) & (answers != (1 << self._choices[self._text]) - 1))
        self._answers, self._is_gold = answers[self._places], self._places >= len(lessons.raw)
        classes = (" ".join(Features.of(features).tag for features, _ in offered) for offered in self._offers)
        self._names = {  # for each word
            "word": self._numbered([word or EDGE_NAME for word in words]),
            "class": self._numbered(list(classes)),
            "first character": self._numbered([word[:1] for word in words]),
            "last character": self._numbered([word[-1:] for word in words]),
        }

    def _numbered(self, names: list[str]) -> Array:
        return np.array([self._name_numbers[name] for name in names], np.int64)

    def _keys(self, template: str, places: Array) -> Array:
        """The numbers of its one or two names, in 32 bits each."""
        keys = np.zeros(len(places), np.int64)
        for part in template.split(", "):
            side, _, name = part.partition(" ")
            step = {"left": -1, "right": 1}.get(side, 0)
            keys = keys << 32 | self._names[name if step else part][self._text[places + step]]
        return keys

    def _descend(self, descent: Descent, raw: Array, templates: list[str]) -> None:
        gold, own = (
            np.flatnonzero(self._is_gold),
            sum(1 << k for k, name in enumerate(templates) if name.startswith("word")),
        )

        def run(chosen: Array, rate: float) -> None:
            descent.run(chosen, rate, own * (descent.generator.random(len(chosen)) < HIDDEN_SHARE))

        def run_with_gold() -> None:
            run(np.concatenate([gold, descent.generator.choice(raw, RAW_FOR_GOLD * len(gold))]), GOLD_RATE)

        for _ in range(RAW_PASSES):
            run(np.concatenate([raw, gold]), RAW_RATE)
        np.clip(descent.squares, FIRST_SQUARE, MOST_SQUARE, out=descent.squares)
        for _ in range(GOLD_PASSES):
            run_with_gold()
        is_small = np.ptp(descent.weights, axis=1) * STEPS_IN_NAT < LEAST_STEPS
        descent.weights[is_small] = 0
        descent.examples.features[is_small[descent.examples.features]] = 0
        run(np.concatenate([raw, gold, gold]), RAW_RATE / 2)

    def _learn(self, templates: list[str], raw: Array) -> Iterator[tuple[str, int, Array]]:
        """Each feature's template, key, and weights in steps for all its lanes."""
        found = [
            np.unique(self._keys(name, self._places), return_index=True, return_inverse=True)
            for name in templates
        ]
        firsts = np.cumsum([1, *(len(keys) for keys, _, _ in found)])
        features = np.stack(
            [first + numbers for first, (_, _, numbers) in zip(firsts, found, strict=False)], 1
        )
        priors, words = (self._priors / STEPS_IN_NAT).astype(np.float32), self._text[self._places]
        descent = Descent(Examples(features.astype(np.int32), priors, words, self._answers))
        self._descend(descent, raw, templates)
        steps = np.rint((descent.weights - descent.weights[:, :1]) * STEPS_IN_NAT).clip(-127, 127).astype(int)
        for template, first, (keys, examples, _) in zip(templates, firsts, found, strict=False):
            for k in np.flatnonzero(steps[first : first + len(keys)].any(axis=1)):
                yield template, int(keys[k]), steps[first + k, : self._choices[words[examples[k]]]]

    def _settle_priors(self, learned: list[tuple[str, int, Array]]) -> None:
        """As the kernel does."""
        weights = {(template, key): steps for template, key, steps in learned}
        _, places = np.unique(self._text, return_index=True)
        for template in {template for template, _, _ in learned}:
            for word, key in zip(self._text[places], self._keys(template, places).tolist(), strict=True):
                steps = weights.get((template, key), np.zeros(0))
                self._priors[word, : len(steps)] += steps
        np.copyto(self._priors, self._priors.clip(-128, 127), where=np.arange(LANES) < self._choices[:, None])
        self._names["tag"] = self._numbered(
            [
                tag_name(offered[prior.argmax()][0].encode(), word) if offered else EDGE_NAME
                for word, offered, prior in zip(self._words, self._offers, self._priors, strict=True)
            ]
        )

    def rows(self) -> Iterator[str]:
        in_context = [name for name in TEMPLATES if "left" in name or "right" in name]
        raw = np.flatnonzero(~self._is_gold)
        words = self._text[self._places[raw]]
        is_kept = np.random.default_rng(0).random(len(raw)) * np.bincount(words)[words] < MOST_USES_FOR_PRIOR
        learned = list(self._learn([name for name in TEMPLATES if name not in in_context], raw[is_kept]))
        self._settle_priors(learned)
        learned += self._learn(in_context, raw)
        names = list(self._name_numbers)
        for template, key, steps in learned:
            filled = [names[key >> 32], names[key & 0xFFFFFFFF]] if "," in template else [names[key]]
            yield "\t".join([template, *filled, " ".join(map(str, steps[1:]))])


if __name__ == "__main__":
    lines = [header("tag weights"), *sorted(Learner(sys.argv[1], read_lessons(sys.argv[2])).rows())]
    sys.stdout.writelines(f"{line}\n" for line in lines)
