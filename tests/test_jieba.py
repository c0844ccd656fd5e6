"""mmtools.jieba beside the real package."""

import importlib
import inspect
import io
import operator
import pickle
import types

import jieba as real
import jieba.analyse
import jieba.posseg
import pytest
from support import write

import mmtools.jieba as ours
from mmtools.jieba.tokenizer import warn_once

TEXT = "我们  在北京的图书馆\t学习Python，\r\n图书馆很安静。 "
CALLS = """cut cut_for_search tokenize add_word del_word suggest_freq load_userdict set_dictionary initialize
setLogLevel enable_parallel disable_parallel enable_paddle Tokenizer
posseg.cut posseg.lcut posseg.pair posseg.POSTokenizer
analyse.extract_tags analyse.textrank analyse.set_stop_words analyse.set_idf_path
analyse.TFIDF analyse.TextRank"""


@pytest.mark.parametrize("name", CALLS.split())
def test_signatures(name):
    def parameters(package):
        signature = inspect.signature(operator.attrgetter(name)(package))
        return [(parameter.name, parameter.default) for parameter in signature.parameters.values()]

    assert parameters(ours) == parameters(real)


def shape(value):
    if isinstance(value, types.GeneratorType):
        return "generator", shape(list(value))
    if isinstance(value, list):
        return list, set(map(shape, value))
    return tuple(map(shape, value)) if isinstance(value, tuple) else type(value).__name__


@pytest.mark.parametrize(
    "call",
    [
        lambda j: j.cut(TEXT),
        lambda j: j.lcut(TEXT.encode("gbk"), cut_all=True),
        lambda j: j.lcut(TEXT, HMM=False),
        lambda j: j.lcut(""),
        lambda j: j.cut_for_search(TEXT),
        lambda j: j.tokenize(TEXT, mode="search"),
        lambda j: j.posseg.cut(TEXT),
        lambda j: j.suggest_freq(("图书", "馆")),
        lambda j: j.analyse.extract_tags(TEXT, 3),
        lambda j: j.analyse.extract_tags(TEXT, withWeight=True),
        lambda j: j.analyse.extract_tags(TEXT, withWeight=True, allowPOS=("n", "ns", "vg"), withFlag=True),
        lambda j: j.analyse.textrank(TEXT, withWeight=True),
    ],
)
def test_shapes_of_results(call):
    assert shape(call(ours)) == shape(call(real))


def test_white_space_is_among_the_tokens():
    words = ours.lcut(TEXT)
    assert "".join(words) == TEXT
    assert list(filter(str.isspace, words)) == list(filter(str.isspace, real.lcut(TEXT)))
    assert (
        [word for word, _ in ours.posseg.cut(TEXT)] == [word for word, _, _ in ours.tokenize(TEXT)] == words
    )
    found = list(ours.tokenize(TEXT, "search"))
    assert (
        [TEXT[start:end] for _, start, end in found]
        == [word for word, _, _ in found]
        == ours.lcut_for_search(TEXT)
    )


def test_entries_change_one_tokenizer_alone():
    own = ours.Tokenizer()
    own.add_word("很安静", tag="z")
    own.del_word("图书馆")
    own.suggest_freq(("学", "习"), True)
    own.load_userdict(io.BytesIO("我们在 3 nz\n".encode()))
    text = "我们在图书馆学习，很安静"
    assert (
        own.lcut(text)
        == pickle.loads(pickle.dumps(own)).lcut(text)
        == ["我们在", "图书", "馆", "学", "习", "，", "很安静"]
    )
    assert [pair.flag for pair in ours.posseg.POSTokenizer(own).cut("我们在很安静")] == ["nz", "z"]
    assert (own.FREQ["我们在"], ours.get_FREQ("我们在")) == (3, None)
    assert "图书馆" in ours.lcut(text)


def test_many_entries_are_not_compiled_again_for_each_change(monkeypatch):
    user_module = importlib.import_module("mmtools.model.lexicons.user")
    sizes, compile_entries = [], user_module.compile_user_entries
    monkeypatch.setattr(
        user_module,
        "compile_user_entries",
        lambda user, model: sizes.append(len(user.entries)) or compile_entries(user, model),
    )
    own = ours.Tokenizer()
    for number in range(20_000):
        word = f"术语{chr(0x4E00 + number)}甲"
        own.add_word(word)
        if number % 1000 == 999:
            assert own.lcut(f"{word}。") == [word, "。"]
    assert sum(sizes) < 5000


def test_another_dictionary_idf_and_stop_words():
    warn_once.cache_clear()
    with pytest.warns(UserWarning, match="no new words"):
        assert ours.Tokenizer(write("dict.txt", ["北京的 9 n", "图书 5 n"])).lcut("北京的图书馆") == [
            "北京的",
            "图书",
            "馆",
        ]
    extractor = ours.analyse.TFIDF(write("idf.txt", ["安静 9", "北京 1", "图书馆 1"]))
    assert extractor.extract_tags(TEXT, 1) == ["安静"]
    extractor.set_stop_words(write("stop.txt", ["安静"]))
    assert extractor.extract_tags(TEXT, 1) == ours.analyse.extract_tags(TEXT, 1) == ["图书馆"]


@pytest.mark.parametrize(
    "call", [ours.enable_paddle, ours.enable_parallel, lambda: ours.lcut("好", use_paddle=True)]
)
def test_what_cannot_be_honoured_warns_once(call, recwarn):
    warn_once.cache_clear()
    call()
    call()
    assert len(recwarn) == 1
