import math

import pytest
from support import mm, records, write

from mmtools import Segmenter

VOLCANO = "火山が噴火した。火山の近くの村では、人々が避難している。"


def test_the_command_and_a_segmenter_agree():
    assert mm("keywords", "--top", 1, stdin=[VOLCANO, ""]) == "火山\n\n"
    [record] = records(mm("keywords", "-I", "jsonl", stdin=[f'{{"text":"{VOLCANO}","tokens":7}}']))
    assert record == {"text": VOLCANO, "tokens": 7, "keywords": Segmenter().keywords(VOLCANO)}
    assert set(record["keywords"]) == {"火山", "噴火", "近く", "村", "人々", "避難"}


def test_nouns_names_verbs_and_adjectives_are_written_as_lemmas():
    assert set(Segmenter().keywords("京都で美しかった池を眺めた。")) == {"京都", "美しい", "池", "眺める"}
    assert set(Segmenter(readings=True).keywords("猫を眺めた。")) == {"ネコ", "ナガメタ"}
    assert Segmenter(pos="VERB").keywords("池を眺めた。") == ["眺める"]


def test_chinese_keywords_have_two_characters_unless_asked():
    assert set(Segmenter("zh-general").keywords("猫喜欢Python")) == {"喜欢", "Python"}
    assert set(Segmenter("zh-general", min_length=1).keywords("猫喜欢Python")) == {"猫", "喜欢", "Python"}


def test_named_stop_words_replace_the_bundled_ones():
    assert Segmenter().keywords("猫がいる") == ["猫"]
    assert Segmenter(stop_words=["猫"]).keywords("猫がいる") == ["いる"]


def test_a_weight_is_a_word_s_share_times_its_rarity():
    model = write("words.txt", ["甲乙\t90", "丙丁\t10"])
    weights = Segmenter(model).keywords("甲乙丙丁甲乙\n甲乙", weights=True)
    expected = [("丙丁", math.log(10) / 4), ("甲乙", 3 * math.log(10 / 9) / 4)]
    assert weights == [(word, pytest.approx(weight, abs=0.01)) for word, weight in expected]


@pytest.mark.parametrize("per", ["line", "file"])
def test_a_rare_word_outweighs_a_repeated_common_one(per):
    model, options = write("words.txt", ["甲乙\t90", "丙丁\t10"]), ["--per", per]
    assert mm("keywords", "-m", model, *options, stdin=["甲乙丙丁甲乙"]) == "丙丁 甲乙\n"
    background = write("background.tsv", ["甲乙\t10", "丙丁\t90"])
    options += ["--background", background]
    assert mm("keywords", "-m", model, *options, stdin=["丙丁甲乙丙丁"]) == "甲乙 丙丁\n"


@pytest.mark.parametrize("per", ["line", "file"])
def test_of_two_equal_words_the_first_comes_first(per):
    options = ["-m", write("words.txt", ["甲乙\t5", "丙丁\t5", "戊己\t90"]), "--per", per]
    assert mm("keywords", *options, stdin=["丙丁甲乙"]) == "丙丁 甲乙\n"
    assert mm("keywords", *options, stdin=["丙丁甲乙甲乙"]) == "甲乙 丙丁\n"


def test_a_word_that_the_background_lacks_is_rare():
    background = write("background.tsv", ["火山\t1000", "噴火\t500", "避難\t500", "近く\t500", "人々\t500"])
    assert mm("keywords", "--top", 1, "--background", background, stdin=[VOLCANO]) == "村\n"


def test_each_file_is_a_document():
    files = write("a", ["熊猫吃竹子。", "熊猫很可爱。"]), write("b", ["火车进站了，火车很长。"])
    call = ["-m", "zh-general", "--per", "file", "--top", 1, *files]
    assert mm("keywords", *call) == "a\t熊猫\nb\t火车\n"
    assert records(mm("keywords", "-O", "jsonl", *call))[1] == {"file": "b", "keywords": ["火车"]}


def test_a_model_without_tags_gives_no_punctuation():
    assert Segmenter(write("words.txt", ["甲乙", "……"])).keywords("甲乙……") == ["甲乙"]


def test_words_inside_others_are_no_keywords():
    assert Segmenter("zh-general", search=True).keywords("图书馆") == ["图书馆"]


def test_chinese_has_its_own_stop_words():
    assert Segmenter("zh-general", pos="r,n").keywords("我们的图书馆") == ["图书馆"]
