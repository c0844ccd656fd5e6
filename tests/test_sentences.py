"""mm-sentences, and its calls in Python."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import mm, records, refusal, write

from mmtools import sentence_spans, sentences

# A bar stands where a sentence ends.
TEXTS = [
    "雨だ。|傘はある？|本当に！？|行こう。",
    "彼は「行こう。早く。」と言った。|私は頷いた。",
    "「もう帰る。」|姉は立ち上がった。",
    "「もう帰る。」|ところが雨だった。|「寒い！」|でも歩いた。|「着いた！」も言えない。",
    "「はい。」、そう答えた。|「え？」|「何？」",
    "「彼は『嫌だ。』」|次の話。|『君の家は。』を見た。",
    "「行くぞ。」。|以上。",
    "本当？と聞いた。|来る？|とても楽しみ！|すごい！って思った。",
    "会場（駅の北。徒歩5分）に集まる。|（雨なら中止だ。）|以上。",
    "まず「準備をする。|次に湯を沸かす。|最後に注ぐ。",
    "（前半「だけ。）が括弧だ。|閉じるだけ。」|終わり。",
    "重さは2.5キロで、詳細は https://example.org/a?b=1.c!d にある。|宛先は a.b@example.org だ。",
    "本稿では手法を述べる．|精度は９８．５％であった．|以上．|１．はじめに",
    "约翰．史密斯来了。|Ｕ．Ｓ．Ａ．へ行く。",
    "他说：“走吧。”|我们就走了。|“加油！”的喊声不断。|“好！”|的确如此。",
    "我读了《你好！世界》这本书。|很好看！|他写了《再见！》一书。",
    '他说"走吧。"|我们走了。',
    "It works. |これは便利だ。|Dr. Sato and J. Smith came, e.g. today. |Did they? |Yes... Maybe.",
    "1. 準備する。|そうですね……。|ｿｳﾃﾞｽ｡|次。",
    "楽しい！😀|明日も♪ね‼️|古都である。[12]|■次の節",
    "見出し\u2028|本文\r|「開いて\x0c|閉じる。」|後",
    "。。。|あ",
]


@pytest.mark.parametrize("marked", TEXTS)
def test_where_sentences_end(marked):
    text, expected = marked.replace("|", ""), [sentence.strip() for sentence in marked.split("|")]
    assert sentences(text) == expected
    assert [text[start:end] for start, end in sentence_spans(text)] == expected
    assert mm("sentences", stdin=[text]).split("\n")[:-1] == expected


PIECES = [*'。．.！?「」（）()“”"《》[]、とでa1猫😀 \t\n\r\u3000\u3099', "http://", "www.", "Mr"]


@given(st.lists(st.sampled_from(PIECES), max_size=30).map("".join))
def test_only_white_space_between_sentences_is_lost(text):
    passed = 0
    for start, end in sentence_spans(text):
        sentence = text[start:end]
        assert passed <= start and not text[passed:start].strip()
        assert sentence.splitlines() == [sentence] == [sentence.strip()]
        passed = end
    assert not text[passed:].strip()
    [record] = records(mm("sentences", "-I", "jsonl", stdin=[json.dumps({"text": text})]))
    assert (record["sentences"], record["sentence_offsets"]) == (
        sentences(text),
        list(map(list, sentence_spans(text))),
    )


@pytest.mark.parametrize(
    ("head", "tail", "count"),
    [
        ("「", "", 1),
        ("「", "）", 1),
        ("「。", "」", 1),
        ("。", "", 1),
        ("（あ。", "", 10**6),
        ("a://", "", 1),
        ("a.", " ", 1),
        ("「」", "", 1),
    ],
)
def test_a_million_marks(head, tail, count):
    """In quadratic time, this would never end."""
    assert len(sentence_spans(head * 10**6 + tail * 10**6)) == count


def test_blank_lines_give_nothing_and_tabs_stay_inside():
    path = write("a.txt", ["一\t二。\t三。", "", " ", "四"])
    assert mm("sentences", "-H", path) == "a.txt\t一\t二。\na.txt\t三。\na.txt\t四\n"


def test_a_row_is_repeated_for_each_sentence():
    assert (
        mm("sentences", "--field", 2, stdin=["7\t一。二。\tx", "8\t\ty"])
        == "7\t一。\tx\n7\t二。\tx\n8\t\ty\n"
    )
    table = write("a.csv", ["id,body", '7,"一\n=二,三。"', "8,"])
    assert mm("sentences", "--field", "body", table) == 'id,body\n7,"一"\n7,"\'=二,三。"\n8,\n'


def test_records_keep_their_fields_and_words():
    words = mm("segment", "-I", "jsonl", stdin=['{"id":1e3,"text":"雨だ。\\n帰る"}'])
    once = mm("sentences", "-I", "jsonl", stdin=words)
    assert once == words[:-2] + ',"sentences":["雨だ。","帰る"],"sentence_offsets":[[0,3],[4,6]]}\n'
    assert mm("sentences", "-I", "jsonl", stdin=once) == once
    assert mm("sentences", "-I", "jsonl", "-O", "text", stdin=once) == "雨だ。\n帰る\n"


def test_a_record_s_own_sentences():
    path = write("a.jsonl", ['{"text":"雨。","sentences":"晴れ。曇り。"}'])
    assert "--prefix" in refusal("sentences", path)
    assert records(mm("sentences", "--field", "sentences", "--prefix", "_", path))[0]["_sentences"] == [
        "晴れ。",
        "曇り。",
    ]
    assert records(mm("segment", "--field", "sentences", path))[0]["tokens"][0] == "晴れ"
