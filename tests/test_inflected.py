import csv
import json
import random
from pathlib import Path

import oracles
import pytest
from support import build, mm, records, refusal, write

from mmtools import Segmenter
from mmtools.model.kernel_objects import automaton_of
from mmtools.model.model import open_compiled

IPADIC = Path("/usr/share/mecab/dic/ipadic")
PAPER = """
和子-さん フィリピン-人 貧困-者 ドイツ-語 数`年 私-たち 彼-等
ご`注文 お`手伝い-さん-たち 世界-的な 会う 合わない 会います 描いた
話して 走っている 買いたい 読めば 待たされる 欲しい 楽しく
寒かった 面白くない 大変な 知的で 深刻さ 待たされていました 行きました
"""
# FormAutomaton, and then what only looks like one.
GROUPS = [
    (
        "会わなかった 会おう 会え 会える 会ったら 会わせられたくなかった",
        "会あない 会いた 会ういます 会わます",
    ),
    ("問うた 問うて 問わず", "問いた 問うない"),
    (
        "書いた 書かれていませんでした 書けなければ 書きましょう",
        "書った 書きない 書いだ 書かれれる 書かれせる",
    ),
    ("行った 行っている 行こう 行かされた", "行いた 行いて"),
    ("泳いだ 泳いでいる 泳ぎたかった", "泳いた 泳いて"),
    ("話した 話させる 話せば", "話さされる 話った"),
    ("待った 待たせて 待てない", "待ちて 待んだ"),
    ("死んだ 死なないで 死ね", "死んた 死った"),
    ("遊んで 遊びません 遊べます", "遊びて 遊べたい"),
    ("読んだら 読まれたら 読もう", "読んたら 読みますた 読んだた 読みまさない"),
    ("走った 走らない 走れ", "走た 走ている 走ない"),
    ("ある あった ありません", "あらない"),
    ("いらっしゃいます くださった なさい おっしゃらない", "いらっしゃいない くださいた"),
    (
        "食べた 食べさせられていた 食べろ 食べよう 食べれば 食べてる",
        "食べった 食べらない 食べられさせる 食べていている",
    ),
    ("する した しない される させられる しよう しろ すれば せず", "すない さない"),
    ("くる きた こない こられる こい 来ます 来なかった 来よう 来れば", "くない 来ろ 来るない"),
    ("高い 高くて 高かったら 高ければ 高くなかった", "高いた 高くた 高ます 高くている"),
    ("いい よかった よくない かっこよければ", "いかったい いくなかった"),
    ("静かな 静かで 静かさ 的な", "静かい 静かかった"),
    ("お待ち お高い ご立派な 御立派で", "おお高い"),
]


def whole_forms(words):
    found = automaton_of(open_compiled("ja-inflected")).measure(
        "".join(f"{word}\n" for word in words).encode()
    )
    return [word for word, (_, is_whole) in zip(words, found, strict=True) if is_whole]


@pytest.mark.parametrize("marked", PAPER.split())
def test_the_examples_of_the_paper(marked):
    text = marked.replace("-", "").replace("`", "")
    assert mm("segment", "-m", "ja-inflected", "--affixes", stdin=[text]) == f"{marked}\n"


@pytest.mark.parametrize(("forms", "others"), GROUPS, ids=[forms.split()[0] for forms, _ in GROUPS])
def test_each_group(forms, others):
    assert whole_forms(forms.split() + others.split()) == forms.split()


@pytest.mark.skipif(not IPADIC.is_dir(), reason="mecab-ipadic is not installed")
def test_the_conjugated_forms_of_ipadic_are_recognised():
    endings = {"基本形": "", "連用形": "ます", "未然ウ接続": "う", "仮定形": "ば", "連用テ接続": "て"}
    forms = []
    for name in ("Verb.csv", "Adj.csv"):
        for row in csv.reader((IPADIC / name).read_text("euc_jp").splitlines()):
            is_modern = (
                row[8].startswith(("五段", "一段", "カ変", "サ変・−スル", "形容詞")) and "得ル" not in row[8]
            )
            if row[5] == "自立" and is_modern and row[9] in endings and not row[0].endswith(("くっ", "しょ")):
                forms.append(row[0] + endings[row[9]])
    assert len(whole_forms(forms)) > 0.99 * len(forms) > 50_000


def test_the_search_equals_its_oracle():
    generator = random.Random(1)
    table = [("v", "い", "."), ("v", "あ", "w"), ("w", "-", "."), ("w", "うい", "w"), ("w", "う", "v")]
    stems = [("山", "v", 9000), ("山あ", "w", 700), ("川", "w", 4000), ("川", "v", 30), ("い", "v", 20000)]
    counts = {
        "".join(generator.choices("山川あいう", k=n % 3 + 1)): generator.randint(1, 300) for n in range(15)
    }
    model = build(
        write("words.txt", [f"{word}\t{count}" for word, count in counts.items()]),
        write("table.tsv", ["# mmtools inflections 1", *map("\t".join, table)]),
        write(
            "stems.tsv",
            ["# mmtools stems 1", *(f"{stem}\t{state}\tx\t{count}" for stem, state, count in stems)],
        ),
    )
    segmenter = Segmenter(model, merge=False)
    for size in [*range(1, 40), 300]:
        text = "".join(generator.choices("山川あいう", k=size))
        assert list(map(len, segmenter(text))) == oracles.inflected(counts, table, stems, text)


def test_lemmas_and_marks_stand_beside_plain_tokens():
    [record] = records(
        mm("segment", "-m", "ja-inflected", "--affixes", "-O", "jsonl", stdin=["私たちはA-Bを読んだ"])
    )
    assert record["tokens"] == ["私たち", "は", "A", "-", "B", "を", "読んだ"]
    assert (record["marked"][0], record["lemmas"][-1]) == ("私-たち", "読む")
    assert mm("segment", "-m", "ja-inflected", "--lemmas", stdin=["駅で待たされていました"]) == "駅 で 待つ\n"


def test_a_new_stem_inflects():
    model = build("ja-inflected", write("stems.tsv", ["# mmtools stems 1", "ググ\tgodan-ru\tググる\t500"]))
    assert mm("segment", "-m", model, "--lemmas", stdin=["ググっていなかった"]) == "ググる\n"


@pytest.mark.parametrize("row", ["a\tる", "a\tル\t.", "a\tる\tnowhere"])
def test_a_faulty_table_is_refused(row):
    table = write("table.tsv", ["# mmtools inflections 1", "b\tる\t.", row])
    assert "table.tsv:3: " in refusal("build-dict", table, "-o", "out.mm")


def test_a_model_without_affixes_names_the_one_with_them():
    assert "ja-inflected" in refusal("segment", "--affixes")


def test_consistency():
    loose, firm = (
        write("loose", ["行き まし た", "行 き ました", "山 川", "山川"]),
        write("firm", ["行きました"] * 2 + ["山川"] * 2),
    )
    first, second = json.loads(mm("consistency", "--json", loose, firm))["files"]
    # 行き, ました, 行きました and 山川 are each spelled by two n-grams.
    assert [first[name] for name in ("ngrams", "repeated", "iw1", "iw2", "iww")] == [16, 4, 3, 2, 3]
    assert (first["repeated_share"], second["repeated"]) == (1, 0)
    assert "does not spell" in refusal("consistency", loose, write("other", ["来ました"]))
