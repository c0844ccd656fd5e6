import math
import os
import subprocess

import numpy as np
import oracles
import pytest
from dictionaries import RICH_CLASSES, UNKNOWN, random_dictionary, write_dictionary
from support import build, mm, needs, refusal, run, write
from test_lattice import compile_with_mecab

from mmtools.learn.corpus_lattice import Tagset, corpus_lattice
from mmtools.learn.costs import Training
from mmtools.model.mecab.source import read_source
from mmtools.streams.encodings import InputOptions

WORDS = [
    ("はな", 1, 1, 100, "名詞,はな"),
    ("いか", 1, 1, 100, "名詞,いか"),
    ("は", 2, 2, 900, "助詞,は"),
    ("か", 2, 2, 900, "助詞,か"),
    ("ない", 3, 3, 900, "形容詞,ない"),
]
TAGGED = (
    "雲海\t名詞,雲海\nは\t助詞,は\nない\t形容詞,ない\nか\t助詞,か\nEOS\n1,2\t数詞,*\nはな\t名詞,はな\nEOS\n"
)


def test_the_loss_is_that_of_all_paths_and_its_gradient_is_right():
    entries, matrix = random_dictionary(1, "山川海")
    dictionary = read_source(write_dictionary(entries, matrix), InputOptions(), whole=True)
    golds, expected = [entries[0:2], entries[5:7], entries[9:10]], 0
    for gold in golds:
        paths = oracles.lattice_paths(entries, UNKNOWN, "".join(word[0] for word in gold))
        expected += math.log(sum(math.exp(-oracles.path_cost(matrix, path) / 800) for path in paths))
        expected += oracles.path_cost(matrix, gold) / 800
    corpus = [[(word[0], word[4]) for word in gold] for gold in golds]
    tagset = Tagset(dictionary.entries, corpus)
    training = Training(dictionary, corpus_lattice(dictionary, corpus, tagset), tagset)
    weights, direction = np.random.default_rng(1).normal(0, 0.1, (2, len(training.frequencies())))
    assert training.loss(0 * weights)[0] == pytest.approx(expected)
    slope = (
        training.loss(weights + 1e-5 * direction)[0] - training.loss(weights - 1e-5 * direction)[0]
    ) / 2e-5
    assert training.loss(weights)[1] @ direction == pytest.approx(slope, rel=1e-4)


def train():
    folder = write_dictionary(WORDS, classes=RICH_CLASSES)
    assert run("learn-costs", "-m", folder, "-o", "trained", stdin=TAGGED * 5) == (0, "", "")
    return write("text", ["雲海はないか", "1,2はな"])


def test_training_fixes_costs_and_adds_words():
    text = train()
    before, after = (
        mm("segment", "-m", build(folder, "--method", "lattice"), "-O", "mecab", text)
        for folder in ("dictionary", "trained")
    )
    assert before != after == TAGGED


@needs("mecab")
def test_mecab_accepts_the_result():
    text = train()
    command = ["mecab", "-r", os.devnull, "-d", compile_with_mecab("trained"), text]
    assert subprocess.check_output(command, text=True) == TAGGED


def test_only_a_folder_of_ours_is_replaced():
    train()
    train()
    write("trained/notes.txt", "mine")
    assert "notes.txt" in refusal("learn-costs", "-m", "dictionary", "-o", "trained", stdin=TAGGED)
    assert "no tags" in refusal("learn-costs", "-m", "dictionary", "-o", "other", stdin="は ない\n")
    assert sorted(os.listdir()) == ["dictionary", "text", "trained"]
