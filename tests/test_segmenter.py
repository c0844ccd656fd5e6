import os
import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest
from support import mm, write

import mmtools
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


def test_words_from_memory_and_every_keyword_survive_a_pickle():
    segmenter = Segmenter(
        words={"なろう系": "名詞,固有名詞"}, pos=["PROPN", "VERB"], lemmas=True, stop_words="ja", lower=True
    )
    assert pickle.loads(pickle.dumps(segmenter))("なろう系を読んだりした") == ["なろう系", "読む"]
    with pytest.raises(TypeError, match="many"):
        Segmenter(words="なろう系")


def test_columns_with_nulls():
    import pandas
    import polars

    expected = [["猫", "が"], None, []]
    for column in (
        ["猫が", float("nan"), ""],
        pandas.Series(["猫が", None, ""]),
        pandas.Series(["猫が", None, ""], dtype="string"),
        polars.Series(["猫が", None, ""]),
    ):
        assert Segmenter().batch(column) == expected
    with pytest.raises(TypeError, match=r"row 1 \(index 'b'\)"):
        Segmenter().batch(pandas.Series(["猫", 3], index=["a", "b"]))
    with pytest.raises(TypeError, match="one column"):
        Segmenter().batch(pandas.DataFrame({"text": ["猫"]}))


def test_dir_shows_the_interface():
    assert {"Segmenter", "Token", "Word", "Error", "jieba"} <= set(dir(mmtools))
    assert all(hasattr(mmtools, name) for name in dir(mmtools))
