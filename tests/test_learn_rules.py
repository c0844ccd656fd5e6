import json
import os
import random
import re

import pytest
from support import build, mm, refusal, run, write

from mmtools import Segmenter
from mmtools.kernel.training.rule_trial import LengthIndex


def random_words(generator, count):
    return ["".join(generator.choices("あいうえ山川", k=generator.randint(1, 3))) for _ in range(count)]


def random_corpus(seed):
    generator = random.Random(seed)
    words = [*random_words(generator, 25), "ab", "Ａ", "12", "ﾃﾞｰﾀ"]
    return [" ".join(generator.choices(words, k=generator.randint(1, 9))) for _ in range(300)]


def f1(model, corpus):
    raw = [re.sub(r"(?<=[bＡ]) (?=[aＡ])|(?<=2) (?=1)", "\t", line).replace(" ", "") for line in corpus]
    return json.loads(
        mm("score", "--json", write("gold", corpus), stdin=mm("segment", "-m", model, stdin=raw))
    )["f1"]


def rules_in(lexicon):
    return [line for line in lexicon.splitlines() if "\t" in line]


def test_the_editable_index_cuts_as_the_trie_does():
    generator, index = random.Random(1), LengthIndex()
    words, text = random_words(generator, 80), "".join(random_words(generator, 900))
    for word in words:
        index.put(word, b"\1".ljust(len(word), b"\0"))
    for word in words[:20]:
        index.put(word, None)
    lengths = []
    while sum(lengths) < len(text):
        lengths.append(len(index.match(text, sum(lengths), len(text))))
    trie = Segmenter(write("words.txt", sorted(set(words) - set(words[:20]))), merge=False)
    assert lengths == list(map(len, trie(text)))


def test_a_rule_fixes_what_words_cannot():
    learned = mm("learn-rules", stdin=["は ない か", "はな が さく", "いか を 焼く"])
    assert len(rules_in(learned)) == 1
    assert (
        mm("segment", "-m", write("rules.tsv", learned), stdin=["はないか", "はながさく"])
        == "は ない か\nはな が さく\n"
    )


@pytest.mark.parametrize("seed", [1, 2])
def test_the_compiled_rules_cut_as_the_learner_believed(seed):
    corpus, base = (
        random_corpus(seed),
        write("base.txt", [*random_words(random.Random(9), 20), "山川あ\t山 川あ"]),
    )
    _, _, progress = run("learn-rules", "-m", base, "--dev", write("gold", corpus), "gold", "-o", "rules.tsv")
    believed = [float(figure) for figure in re.findall(r"dev F ([\d.]+)", progress)]
    assert 100 * f1(build(base, "rules.tsv"), corpus) == pytest.approx(believed[-1], abs=0.006)
    assert believed[-1] > believed[0] + 5


def test_the_same_corpus_gives_the_same_rules_in_any_format():
    corpus = [" ".join(random_words(random.Random(seed), 6)) for seed in range(100)]
    formats = [
        mm("postproc", "--join", "none", "-O", name, stdin=corpus) for name in ("text", "jsonl", "mecab")
    ]
    learned = {
        run("learn-rules", stdin=text, env={**os.environ, "PYTHONHASHSEED": str(len(text))})[1]
        for text in formats
    }
    assert len(learned) == 1
    assert rules_in(learned.pop())


def test_limits_on_rules():
    options = ([], ["--min-gain", 5], ["--max-rules", 3])
    free, gainful, few = (
        len(rules_in(mm("learn-rules", *flags, stdin=random_corpus(3)))) for flags in options
    )
    assert free > gainful > 3 >= few > 0


def test_bad_corpora():
    assert "empty" in refusal("learn-rules", stdin="\n")
    assert "no word breaks" in refusal("learn-rules", stdin="山と川\n海と空\n")
    status, output, message = run("learn-rules", stdin="山 と 川\n海 \udce3\udc81 空\n")
    assert (status, output) == (0, "と\n山\n川\n")
    assert "skipped 1 sentence" in message


def test_explain_names_each_entry():
    options = [
        "-m",
        write("words.txt", ["Tシャツ", "はないか\tは ない か"]),
        "-u",
        write("user.txt", ["空色"]),
        "--merge",
    ]
    assert mm("segment", *options, "--explain", stdin=["空色Ｔシャツはないか2.5着"]).splitlines() == [
        "空色\tuser-word\t空色",
        "Ｔシャツ\tword\tTシャツ",
        *(f"{word}\trule\tはないか\tは ない か" for word in ("は", "ない", "か")),
        "2.5\tmerged\t2 . 5",
        "着\tunknown",
        "",
    ]


OPENING_LESSONS = ["では 行く", "山 で は 寝る", "川 で は 泳ぐ", "海 で は 釣る", "町 で は 買う"]


def test_openings_hold_at_the_start_of_a_line_and_after_white_space():
    model = build(write("rules.tsv", mm("learn-rules", "--openings", stdin=OPENING_LESSONS)))
    lines = ["では泳ぐ", "では寝る", "野では寝る では釣る\tでは買う"]
    expected = "では 泳ぐ\nでは 寝る\n野 で は 寝る  では 釣る\tでは 買う\n"
    assert mm("segment", "-m", model, stdin=lines) == expected
    assert mm("segment", "-m", model, "--explain", stdin="では").startswith("では\trule\t␂では\t␂ では\n")


def test_an_entry_cannot_span_lines_by_the_opening_mark(capfd):
    model = build(write("rules.tsv", ["␂では\t␂ では", "山␂川"]))
    assert "山␂川" in capfd.readouterr().err
    assert mm("segment", "-m", model, stdin=["山", "川"]) == "山\n川\n"
