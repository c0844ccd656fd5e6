"""Every option changes the result, and every front end reads it alike."""

import pickle
import re
from typing import NamedTuple

import pytest
from support import build, mm, run, write

from mmtools import Error, Segmenter, jieba
from mmtools.commands import COMMANDS
from mmtools.pipeline import user as user_module
from mmtools.pipeline.request import Request


class Row(NamedTuple):
    value: object
    text: str
    words: str
    others: dict = {}
    later_command: str | None = None  # which takes the option too, on words that are already cut


ZH = {"model": "zh-general"}
ROWS = {
    "method": Row("backward", "研究生命", "研究 生命", {"model": "words.txt", "merge": False}),
    "merge": Row(True, "a@example.org", "a@example.org", {"merge": False}),
    "join": Row("+terms", "PS5を買う", "PS5 を 買う", later_command="postproc"),
    "unknown": Row("char", "abc", "a b c", {"model": "words.txt", "merge": False}),
    "affixes": Row(True, "お手紙を書く", "お`手紙 を 書く", {"model": "ja-inflected"}),
    "tags": Row(True, "猫が走った", "猫/名詞 が/助詞 走った/動詞", later_command="tag"),
    "pos": Row("NOUN,VERB", "猫が走った", "猫 走った", later_command="tag"),
    "drop_pos": Row("助詞,PUNCT", "猫が走った。", "猫 走った", later_command="tag"),
    "content": Row(True, "私は3匹の猫を飼っている", "猫 飼って", later_command="tag"),
    "compounds": Row(True, "自然言語処理の本", "自然言語処理 の 本", later_command="tag"),
    "lemmas": Row(True, "猫が走った", "猫 が 走る", later_command="tag"),
    "readings": Row(True, "猫が走った", "ネコ ガ ハシッタ", later_command="tag"),
    "stop_words": Row("ja", "猫が走った", "猫 走った", later_command="postproc"),
    "drop_punctuation": Row(True, "猫、犬。", "猫 犬", later_command="postproc"),
    "min_length": Row(2, "猫が走った", "走った", later_command="postproc"),
    "lower": Row(True, "PCの画面", "pc の 画面", later_command="postproc"),
    "normalize": Row(True, "ＰＣの画面", "PC の 画面", later_command="postproc"),
    "search": Row(True, "去图书馆", "去 图书 书馆 图书馆", ZH),
    "full": Row(True, "去图书馆", "去 图书 图书馆 书馆", ZH),
}


@pytest.fixture(autouse=True)
def lexicon(in_empty_folder):
    write("words.txt", ["研究", "研究生", "生命"])


def flags_for(options):
    pairs = [(f"--{name.replace('_', '-')}", value) for name, value in options.items() if value is not False]
    return [flag if value is True else f"{flag}={value}" for flag, value in pairs]


def by_command(options, text):
    return mm("segment", "-q", *flags_for(options), stdin=[text]).rstrip("\n")


def by_segmenter(options, text, passage=lambda segmenter: segmenter):
    segmenter = passage(Segmenter(**{name: value for name, value in options.items() if name != "tags"}))
    if options.get("tags"):
        return " ".join(f"{word.text}/{word.pos}" for word in segmenter.tag(text))
    if options.get("affixes"):
        return " ".join(token.marked for token in segmenter.tokenize(text))
    return " ".join(segmenter(text))


def by_pickle(options, text):
    return by_segmenter(options, text, lambda segmenter: pickle.loads(pickle.dumps(segmenter)))


@pytest.mark.parametrize("front_end", [by_command, by_segmenter, by_pickle])
@pytest.mark.parametrize("field", Request._fields)
def test_each_option_changes_the_words(field, front_end):
    row = ROWS[field]
    others = {"merge": True} | row.others
    assert front_end(others | {field: row.value}, row.text) == row.words != front_end(others, row.text)


@pytest.mark.parametrize("field", [field for field, row in ROWS.items() if row.later_command])
def test_a_later_command_reads_the_option_alike(field):
    row = ROWS[field]
    words = mm("segment", stdin=[row.text])
    assert mm(row.later_command, *flags_for({field: row.value}), stdin=words) == f"{row.words}\n"


@pytest.mark.parametrize(
    ("field", "cut"),
    [("search", jieba.lcut_for_search), ("full", lambda text: jieba.lcut(text, cut_all=True))],
)
def test_jieba_asks_for_the_same(field, cut):
    assert " ".join(cut(ROWS[field].text)) == ROWS[field].words


def test_tags_stand_beside_a_choice_of_words():
    options, expected = ["--tags", "--pos", "VERB", "--lemmas"], "走る/動詞\n"
    assert mm("segment", *options, stdin=["猫が走った"]) == expected
    assert mm("tag", *options, stdin=["猫 が 走った"]) == expected


def test_a_call_gives_tied_affixes_without_their_marks():
    assert Segmenter("ja-inflected", affixes=True)("お手紙を書く") == ["お手紙", "を", "書く"]


@pytest.mark.parametrize(
    ("call", "flag"),
    [
        ("segment --join all", "--join"),
        ("segment --full --method forward", "--method"),
        ("segment --full --merge", "--merge"),
        ("segment -d / -O jsonl", "--delimiter"),
        ("segment --keep-spaces -O mecab", "--keep-spaces"),
        ("segment --keep-spaces -d /", "--keep-spaces"),
        ("segment --lemmas -O conllu", "--lemmas"),
        ("segment --prefix mm_", "--prefix"),
        ("segment --dict-format csv", "--dict-format"),
        ("segment --dict-encoding cp932", "--dict-encoding"),
        ("segment -m words.txt --explain -H", "--with-filename"),
        ("tag --readings -O mecab", "--readings"),
        ("keywords --per file -j 2", "--jobs"),
        ("keywords --per file -O jsonl -d /", "--delimiter"),
        ("keywords -m words.txt --lemmas", "no lemmas"),
        ("count --dict-format csv", "--dict-format"),
        ("learn-rules --prefix mm_", "--prefix"),
        ("build-dict --dump --method both words.txt", "--method"),
    ],
)
def test_an_option_that_does_nothing_gets_a_warning(call, flag):
    status, _, message = run(*call.split(), stdin="山 と 川\n")
    assert (status, message.count("\n")) == (0, 1) and flag in message


@pytest.mark.parametrize(
    "call",
    [
        "segment --merge --join all --keep-spaces",
        "segment -u words.txt --dict-format plain --dict-encoding utf-8",
        "segment -m words.txt --dict-format plain -d /",
        "segment --prefix mm_ -O jsonl",
        "keywords --per file -O jsonl --prefix mm_",
    ],
)
def test_an_option_that_is_used_gets_none(call):
    assert run(*call.split(), stdin="山\n")[::2] == (0, "")


@pytest.mark.parametrize(
    "options", [{"merge": False, "join": "all"}, {"full": True, "method": "forward"}, {"dict_format": "csv"}]
)
def test_a_segmenter_warns_too(options):
    with pytest.warns(UserWarning, match=list(options)[-1]):
        Segmenter(**options)


@pytest.mark.parametrize("command", COMMANDS)
def test_help_is_for_a_reader(command):
    text = run(command, "--help")[1]
    flags = re.findall(r"(?m)^  (-[-\w]+)", text)
    assert len(flags) == len(set(flags)) and "Example:" in text and "\nInput:\n" in text
    assert flags[0] == "-m" or "-m" not in flags
    assert text.count("[FILE]...") <= 1 and not re.search(r"\b(str|int|float|INTEGER|RANGE)\b|<\w", text)
    assert ("--dict-format" in flags) == (command not in ("count", "sentences", "learn-costs"))


def test_a_user_s_entries_are_compiled_once(monkeypatch):
    compiled, trie_of = [], user_module.trie_of
    monkeypatch.setattr(user_module, "trie_of", lambda *given: compiled.append(given[0]) or trie_of(*given))
    segmenter = Segmenter(words={"なろう": "名詞", "なろう系": "名詞,固有名詞"}, search=True)
    assert segmenter("なろう系") == ["なろう", "なろう系"]
    assert [word.upos for word in segmenter.tag("なろう系")] == ["PROPN"]
    assert segmenter.keywords("なろう系だ") == ["なろう系"]
    assert compiled == [["なろう", "なろう系"]]


def test_entries_in_a_model_are_not_laid_over_a_method_that_reads_them():
    model = build("ja", write("added.txt", ["山川\t1"]))
    expected = Segmenter(model, method="backward")("山川上")
    assert Segmenter(model, method="backward", words=["谷底"])("山川上") == expected == ["山", "川上"]


def test_a_pickle_from_a_later_release_says_so():
    state = Segmenter().__getstate__()
    with pytest.raises(Error, match="'shout'; upgrade"):
        Segmenter.__new__(Segmenter).__setstate__(state | {"request": {"shout": True}})


def test_a_segmenter_shows_its_options():
    shown = "Segmenter('ja', method=None, merge=True, pos=('NOUN', 'VERB'), lemmas=True, words=<1 word>)"
    assert repr(Segmenter(pos="NOUN, VERB", lemmas=True, words=["猫舌"])) == shown
