"""mmtools.jieba beside the real package."""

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
from mmtools.pipeline import user as user_module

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


def test_each_mode_gives_its_own_words():
    text = "贺岚溪去图书馆"
    assert ours.lcut(text) == list(ours.cut(text)) == ["贺岚溪", "去", "图书馆"]
    known_only = ["贺", "岚", "溪", "去", "图书馆"]
    assert ours.lcut(text, HMM=False) == list(ours.cut(text, HMM=False)) == known_only
    assert [word for word, _ in ours.posseg.cut(text, HMM=False)] == known_only
    assert [word for word, _, _ in ours.tokenize(text, HMM=False)] == known_only
    assert list(ours.cut("去图书馆", cut_all=True)) == ["去", "图书", "图书馆", "书馆"]
    assert (
        list(ours.cut_for_search("去图书馆"))
        == real.lcut_for_search("去图书馆")
        == ["去", "图书", "书馆", "图书馆"]
    )
    assert "贺岚溪" in ours.lcut_for_search(text) and "贺岚溪" not in list(
        ours.cut_for_search(text, HMM=False)
    )


def test_tags_are_jieba_s():
    pairs = [("我们", "r"), ("在", "p"), ("北京", "ns"), ("学习", "v")]
    for package in (ours, real):
        assert list(map(tuple, package.posseg.cut("我们在北京学习"))) == pairs


@pytest.mark.parametrize("extract", [ours.analyse.extract_tags, ours.analyse.textrank])
def test_allow_pos_chooses_the_keywords(extract):
    text = "学生在北京学习，在上海休息"
    assert set(extract(text, allowPOS=("ns", "n"))) == {"学生", "北京", "上海"}
    assert set(map(tuple, extract(text, allowPOS=("ns",), withFlag=True))) <= {("北京", "ns"), ("上海", "ns")}


def test_weights_from_a_file_of_idf_are_jieba_s():
    idf, text = write("idf.txt", ["安静 9.5", "北京 1", "图书馆 2"]), "北京的图书馆很安静，图书馆有咖啡"
    weights = ours.analyse.TFIDF(idf).extract_tags(text, withWeight=True)
    assert weights == [("安静", 1.9), ("图书馆", 0.8), ("咖啡", 0.4), ("北京", 0.2)]
    assert dict(weights) == pytest.approx(dict(real.analyse.TFIDF(idf).extract_tags(text, withWeight=True)))


def test_textrank_puts_the_best_connected_word_first():
    text = "西瓜和水果，，，，香蕉和水果，，，，葡萄和水果"
    [(hub, one), *others] = ours.analyse.textrank(text, withWeight=True, allowPOS=("n",))
    assert (hub, one) == ("水果", 1) and {word for word, _ in others} == {"西瓜", "香蕉", "葡萄"}
    # PageRank on a star of three settles at 0.36, and is near that after its ten rounds.
    assert all(0.3 < weight < 0.5 for _, weight in others)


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
    sizes, trie_of = [], user_module.trie_of
    monkeypatch.setattr(user_module, "trie_of", lambda *given: sizes.append(len(given[0])) or trie_of(*given))
    own = ours.Tokenizer()
    for number in range(20_000):
        word = f"术语{chr(0x4E00 + number)}甲"
        own.add_word(word)
        if number % 1000 == 999:
            assert own.lcut(f"{word}。") == [word, "。"]
    assert 0 < sum(sizes) < 5000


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


def test_it_takes_what_jieba_takes():
    tokenizer = ours.Tokenizer(ours.DEFAULT_DICT)
    total = tokenizer.total
    tokenizer.load_userdict(write("user.txt", ["蓝鲸 name", "星砂糖 5 food"]))
    for blank in ("", " \n"):
        tokenizer.add_word(blank)
        tokenizer.del_word(blank)
    tokenizer.user_word_tag_tab["喜欢"] = "feeling"
    tagged = ours.posseg.POSTokenizer(tokenizer).lcut("蓝鲸喜欢星砂糖")
    assert ([pair.flag for pair in tagged], tokenizer.total) == (["name", "feeling", "food"], total + 6)


def test_an_extractor_starts_from_the_stop_words_of_its_class():
    class Mine(ours.analyse.TFIDF):
        STOP_WORDS = ours.analyse.TFIDF.STOP_WORDS | {"博物馆"}

    assert Mine().extract_tags("参观博物馆") == ["参观"]


def test_whoosh_finds_a_document_by_a_word_inside_a_longer_one():
    from whoosh import fields, qparser
    from whoosh.filedb.filestore import RamStorage

    index = RamStorage().create_index(
        fields.Schema(body=fields.TEXT(stored=True, analyzer=ours.analyse.ChineseAnalyzer()))
    )
    with index.writer() as writer:
        writer.add_document(body="他在清华大学的Lectures")
        writer.add_document(body="我们去博物馆")
    with index.searcher() as searcher:
        found = searcher.search(qparser.QueryParser("body", index.schema).parse("大学 lecture"))
        assert [hit["body"] for hit in found] == ["他在清华大学的Lectures"]


@pytest.mark.parametrize(
    "name",
    [
        "calc",
        "dt.get_DAG",
        "posseg.viterbi",
        "analyse.IDFLoader",
        "finalseg.cut",
        "analyse.default_tfidf.idf_loader",
    ],
)
def test_any_other_name_says_that_it_is_not_offered(name):
    with pytest.raises(AttributeError, match="is not offered"):
        operator.attrgetter(name)(ours)
