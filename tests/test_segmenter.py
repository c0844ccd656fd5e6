import os
import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest
from support import mm, write

from mmtools import Error, Segmenter, Token

LINES = [f"{number}.5キロの道を歩いた。" * (number % 90) for number in range(400)]


def test_calls_batches_and_the_command_agree():
    segmenter = Segmenter()
    expected = [line.split() for line in mm("segment", "--merge", stdin=LINES).splitlines()]
    assert list(map(segmenter, LINES)) == segmenter.batch(iter(LINES)) == expected


def test_threads_share_a_segmenter():
    segmenter = Segmenter()
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(segmenter, LINES)) == segmenter.batch(LINES)


def test_newlines_and_lone_surrogates():
    assert Segmenter().batch(["山\n川\r\n", "", "\n", "\ud83d海"]) == [["山", "川"], [], [], ["\ud83d", "海"]]
    assert Segmenter().tokenize("𩸽\nと") == [Token("𩸽", 0, 1), Token("と", 2, 3)]


def test_a_pickle_is_small_and_needs_no_user_file():
    data = pickle.dumps(Segmenter(user_dicts=[write("terms.txt", ["Blue Fox茶"])]))
    os.remove("terms.txt")
    assert len(data) < 1000
    assert pickle.loads(data)("Blue Fox茶を") == ["Blue Fox茶", "を"]


def test_misuse():
    with pytest.raises(AttributeError):
        Segmenter().merge = False
    with pytest.raises(TypeError):
        Segmenter()(b"bytes")
    with pytest.raises(TypeError):
        Segmenter().batch("one text")
    with pytest.raises(Error, match="nowhere.txt"):
        Segmenter(user_dicts=["nowhere.txt"])
    with pytest.raises(Error, match="forward"):
        Segmenter(method="sideways")
