"""Context-independent strings: learning them, and fixing them in the lattice."""

import random
from collections import Counter

import pytest
from dictionaries import write_dictionary
from support import build, mm, refusal, run, write

WORDS = [(word, 1, 1, 100, "名詞") for word in ("山道", "川岸", "山道具", "バス")] + [
    ("川岸", 1, 1, 900, "地名")
]


def strings_by_oracle(corpus, edge_words):
    ngrams = Counter(tuple(s[i : i + n]) for s in corpus for n in range(1, 6) for i in range(len(s) - n + 1))
    text = "\n".join("".join(word for word, _ in sentence) for sentence in corpus)
    for ngram, count in ngrams.items():
        string = "".join(word for word, _ in ngram)
        has_firm_edges = all(len(word) > 1 or word in edge_words for word, _ in (ngram[0], ngram[-1]))
        if (
            count >= 4
            and has_firm_edges
            and sum(text.startswith(string, i) for i in range(len(text))) == count
        ):
            yield "\t".join([string, str(count), *(field for pair in ngram for field in pair)])


@pytest.mark.parametrize("seed", range(3))
def test_learning_equals_its_oracle(seed):
    generator = random.Random(seed)
    words = [("".join(generator.choices("山川海空雲の", k=n % 3 + 1)), f"tag{n % 2}") for n in range(14)] + [
        ("の", "助詞")
    ]
    phrases = [generator.choices(words, k=generator.randint(1, 4)) for _ in range(20)]
    corpus = [sum(generator.choices(phrases, k=3), []) for _ in range(80)]
    tagged = [line for sentence in corpus for line in [*map("\t".join, sentence), "EOS"]]
    learned = mm("learn-cis", "--edge-words", write("edges.txt", ["の"]), stdin=tagged).splitlines()[1:]
    assert sorted(learned) == sorted(strings_by_oracle(corpus, ["の"]))
    assert len(learned) > 10


def with_strings(*rows):
    return [
        write_dictionary(WORDS),
        write("strings.txt", ["# mmtools strings 1", *rows]),
        "--method",
        "lattice",
    ]


@pytest.mark.parametrize(
    ("text", "tagged"),
    [
        ("川岸", "川岸/名詞"),
        ("雲山道川岸雲", "雲/未知,* 山道/名詞 川岸/地名 雲/未知,*"),
        ("山道 川岸", "山道/名詞 川岸/名詞"),
        ("山道具", "山道具/名詞"),
        ("バス川岸", "バス/名詞 川岸/地名"),
        ("ミニバス川岸", "ミ/未知,* ニ/未知,* バス/名詞 川岸/名詞"),
    ],
)
def test_a_string_is_fixed_unless_it_is_inside_a_word_or_a_run(text, tagged):
    rows = [
        "山道川岸\t9\t山道\t名詞\t川岸\t地名",
        "山道\t9\t山道\t名詞",
        "バス川岸\t9\tバス\t名詞\t川岸\t地名",
    ]
    output = mm("segment", "-m", build(*with_strings(*rows)), "-O", "mecab", stdin=[text])
    assert output.replace("\t", "/").split() == [*tagged.split(), "EOS"]


def test_unknown_tags_are_reported():
    status, _, message = run(
        "build-dict", *with_strings("山道\t9\t山道\t名詞", "川岸\t9\t川岸\t動詞"), "-o", "out.mm"
    )
    assert status == 0
    assert "strings.txt:3: the dictionary does not know '川岸'" in message
    assert "--method lattice" in refusal("build-dict", "strings.txt", "-o", "out.mm")


def test_untagged_text_is_refused():
    assert "no tags" in refusal("learn-cis", stdin="山 と 川\n")
