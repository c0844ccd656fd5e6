import json

import pytest
from support import mm, refusal, run, write

GOLD = {
    "text": ["山 と 川岸", "海"],
    "wide": ["山  と\u3000川岸  ", "海  "],
    "tagged": ["[山/n と/p]nt  川岸/名詞", "海/n"],
    "jsonl": ['{"tokens":["山","と","川岸"]}', '{"tokens":["海"]}'],
    "mecab": ["山\t名,a", "と\t助,b", "\u3000\t空白", "川岸\t名,a", "EOS", "\t空", "海\t名,a", "EOS"],
    "conllu": [
        "# text = 山と川岸",
        *(f"{i}\t{word}" + "\t_" * 8 for i, word in enumerate(["山", "と", "川岸"], 1)),
        "",
        "1\t海" + "\t_" * 8,
    ],
}
SYSTEM = ["山 と 川 岸", "海"]


def score(*options, gold=GOLD["text"], system=SYSTEM):
    return json.loads(mm("score", "--json", *options, write("gold", gold), stdin=system))


@pytest.mark.parametrize("gold", GOLD.values(), ids=GOLD)
def test_scores_from_each_format(gold):
    assert score(gold=gold) == pytest.approx(
        {"precision": 3 / 5, "recall": 3 / 4, "f1": 2 / 3, "char_accuracy": 4 / 5}
        | {"gold_words": 4, "system_words": 5, "correct_words": 3}
    )


def test_breakdowns():
    report = score("--words", write("words.txt", ["山", "と"]), "--show-errors", 3)
    assert (report["iv_recall"], report["oov_recall"]) == (1, 0.5)
    assert [(e["gold"], e["system"], e["context"]) for e in report["errors"]] == [
        ("川岸", "川 岸", "山と[川 岸]")
    ]


@pytest.mark.parametrize(("fields", "f1"), [(1, 0.75), (2, 0.5)])
def test_tags(fields, f1):
    system = ["山\t名,x", "と\t動,b", "川岸\t名,a", "EOS", "海\t名,a", "EOS"]
    assert score("--tags", fields, gold=GOLD["mecab"], system=system)["tag_f1"] == f1


def test_a_baseline():
    texts = {"gold": GOLD["text"] * 30, "system": GOLD["text"] * 15 + SYSTEM * 15}
    better = score("--baseline", write("baseline", SYSTEM * 30), **texts)
    assert better["error_reduction"] == pytest.approx((14 / 17 - 2 / 3) / (1 / 3))
    assert better["p_value"] < 0.01
    assert score("--baseline", write("baseline", texts["system"]), **texts)["p_value"] == 1


@pytest.mark.parametrize(("least", "status"), [(0.66, 0), (0.67, 1), (66, 0), (67, 1)])
def test_a_least_f1(least, status):
    assert run("score", "--min-f1", least, write("gold", GOLD["text"]), write("system", SYSTEM))[0] == status


def test_texts_that_differ():
    gold = write("gold", GOLD["text"])
    assert "<stdin>:2: does not spell the same text as gold:2" in refusal(
        "score", gold, stdin="山と川岸\n空\n"
    )
    assert "ends before" in refusal("score", gold, stdin="山と川岸\n")
    assert "no tags" in refusal("score", "--tags", 1, gold, gold)
