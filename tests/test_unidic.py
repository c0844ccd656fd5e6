"""ja-unidic, with the tags of unidic-lite."""

import os
import subprocess
import sys

import ipadic
import pytest
import unidic_lite
from support import mm, refusal, write

from mmtools import Segmenter

METHODS = pytest.mark.parametrize("method", [None, "lattice"])


def test_the_words_are_short_units():
    assert Segmenter("ja-unidic")("国立図書館で勉強しています") == [
        "国立",
        "図書",
        "館",
        "で",
        "勉強",
        "し",
        "て",
        "い",
        "ます",
    ]


@METHODS
def test_a_lemma_joins_spellings_and_has_no_gloss(method):
    lemmas = Segmenter("ja-unidic", method=method, lemmas=True)
    assert lemmas("私はりんごとライトをかった")[:6] == ["私", "は", "林檎", "と", "ライト", "を"]
    assert lemmas("東京の田中さんがいた") == ["東京", "の", "田中", "さん", "が", "居る", "た"]
    assert lemmas("xyz - 12") == ["xyz", "-", "12"]


@METHODS
def test_universal_tags_and_readings(method):
    words = Segmenter("ja-unidic", method=method).tag("彼は東京で本を読んだ。")
    assert " ".join(word.upos for word in words) == "PRON ADP PROPN ADP NOUN ADP VERB AUX PUNCT"
    assert "".join(word.reading for word in words) == "カレハトウキョウデホンヲヨンダ。"


def test_content_words_compounds_and_keywords():
    text = "2020年に自然言語処理について勉強している"
    assert Segmenter("ja-unidic", content=True)(text) == ["自然", "言語", "処理", "勉強"]
    assert Segmenter("ja-unidic", content=True, compounds=True)(text) == ["自然言語処理", "勉強"]
    assert Segmenter("ja-unidic").keywords("猫があったので静かになった") == ["静か", "猫"]
    assert Segmenter("ja-unidic", content=True)("ありがとうございます。友と共に歩く") == ["友", "歩く"]


def test_a_stop_word_is_matched_before_its_lemma_is_respelled():
    assert Segmenter("ja-unidic", lemmas=True, stop_words=["する"])("仕事をした") == ["仕事", "を", "た"]


def test_search_and_a_user_s_entries():
    assert "東京" in Segmenter("ja-unidic", words=["東京タワー"], search=True)("東京タワーへ")
    user = write("user.csv", ["北山線,名詞,キタヤマセン"])
    [word, _] = Segmenter("ja-unidic", [user]).tag("北山線で")
    assert (word.text, word.upos, word.lemma, word.reading) == ("北山線", "NOUN", "北山線", "キタヤマセン")


def test_without_unidic_it_cuts_and_says_how_to_get_tags():
    hiding = "import sys, mmtools.model.in_place as m; m.DEBIAN_UNIDIC = 'none'"
    hiding += "; sys.modules.update(unidic=None, unidic_lite=None)"
    command = [sys.executable, "-c", f"{hiding}; import mmtools.__main__", "segment", "-m", "ja-unidic"]
    assert subprocess.check_output(command, input="図書館\n", text=True) == "図書 館\n"
    done = subprocess.run([*command, "--tags"], input="図書館\n", text=True, capture_output=True)
    assert done.returncode == 1
    assert all(way in done.stderr for way in ("pip install unidic-lite", "unidic-mecab", "$MM_UNIDIC"))


def test_the_variable_names_the_dictionary(monkeypatch):
    for folder, cause in [("nowhere", "has no sys.dic"), (ipadic.DICDIR, "is no UniDic")]:
        assert cause in refusal(
            "segment", "-m", "ja-unidic", "--tags", env=os.environ | {"MM_UNIDIC": folder}
        )
    monkeypatch.setenv("MM_UNIDIC", unidic_lite.DICDIR)
    assert mm("segment", "-m", "ja-unidic", "--tags", stdin=["本を"]) == "本/名詞 を/助詞\n"
