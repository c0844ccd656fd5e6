import pytest
from support import mm, records, refusal, write


@pytest.mark.parametrize(
    ("words", "merged"),
    [
        ("98 , 700 円", "98,700 円"),
        ("2 . 75", "2.75"),
        ("１ ， ２００ ． ５", "１，２００．５"),
        ("1 , 2 , 3", "1 , 2 , 3"),
        ("1 . 5 , 2 . 5", "1.5 , 2.5"),
        ("1 . 2 . 3", "1 . 2 . 3"),
        ("1 2", "12"),
        ("12 7.5", "12 7.5"),
        ("棚 4  2 . 5 kg", "棚 4 2.5 kg"),
        ("四 千 八 百 冊", "四千八百 冊"),
        ("3 万 5000 円", "3万5000 円"),
        ("三 八百屋", "三 八百屋"),
        ("A B C", "ABC"),
        ("New York", "New York"),
        ("ヌ ポ リャン ガ が", "ヌポリャンガ が"),
        ("キッチン タオル", "キッチン タオル"),
        (
            "ミニ スカート と ポイント カード と ボール ペン",
            "ミニ スカート と ポイント カード と ボール ペン",
        ),
        ("ヌポ リガ と ヌポリ ャンガ", "ヌポリガ と ヌポリャンガ"),
        ("見る https : / / example . org / a ? b = 1 。", "見る https://example.org/a?b=1 。"),
        ("( www . example . org ) .", "( www.example.org ) ."),
        ("a . b @ example . com へ", "a.b@example.com へ"),
        ("か \u3099 👩 \u200d 🚀", "か\u3099 👩\u200d🚀"),
        ("1\t2 \t 3 ", "1\t2\t3"),
        ("", ""),
        ("EOS", "EOS"),
        ("{}", "{}"),
    ],
)
def test_joins(words, merged):
    assert mm("postproc", stdin=[words]) == mm("postproc-merge", stdin=[words]) == f"{merged}\n"


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        (["--join", "none"], "1 2 の New York 、 キッチン タオル ペ ン"),
        (["--join", "numerals"], "12 の New York 、 キッチン タオル ペ ン"),
        (["--join", "all"], "12 の NewYork 、 キッチンタオル ペン"),
        (["--keep-spaces"], "12 の New York 、 キッチン タオル  ペン"),
        (["-d", "/"], "12/の/New/York/、/キッチン/タオル/ペン"),
        (["--drop-punctuation"], "12 の New York キッチン タオル ペン"),
        (["--stop-words", "stop.txt"], "New York 、 キッチン タオル ペン"),
    ],
)
def test_options(options, expected):
    write("stop.txt", ["の", "１２", "キッ"])
    assert mm("postproc", *options, stdin=["1 2 の New York 、 キッチン タオル  ペ ン"]) == f"{expected}\n"


def test_dropped_words_leave_the_offsets_right():
    [record] = records(
        mm("postproc", "--drop-punctuation", stdin=['{"text":"山、川","tokens":["山","、","川"]}'])
    )
    assert (record["tokens"], record["offsets"]) == (["山", "川"], [[0, 1], [2, 3]])


def test_a_joined_word_takes_the_tag_of_its_head():
    tagged = ["三\t名詞,数,*,*,三,さん", "万\t名詞,数,*,*,万,まん", "円\t接尾,*,*,*,円,えん", "EOS"]
    assert (
        mm("postproc", "-I", "mecab", stdin=tagged)
        == "三万\t名詞,数,*,*,三万,*\n円\t接尾,*,*,*,円,えん\nEOS\n"
    )


def test_an_unknown_join_is_a_usage_error():
    assert "numerals,latin,katakana,urls" in refusal("postproc", "--join", "kanji", status=2)
