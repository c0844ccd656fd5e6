"""The vector routines and their portable twins give the same bytes, on text made to hit their seams."""

import random

import pytest
from support import build, mm, records, write

from mmtools import Segmenter
from mmtools.kernel.core.vector import use_vectors
from mmtools.model.container import pack
from mmtools.model.model import open_compiled

PROSE = [
    "今日は駅まで歩いて、",
    "新しい本を買った。",
    "コンピューターの",
    "我们明天去北京",
    "一二三万",
    "東京都",
]
SEAMS = [
    *" \t\n\r\v\u3000\xa0\u200d\ufe0f\u3099\u0301\ufeff\udcff\udce3éяΩａ１ｶﾞ𩸽😀\uf9ff\ufa6c.,'’-ー〜",
    *["  ", " \n", "\r\n", "abc", "3.14", "98,700", "https://example.com/a", "x" * 70, "7" * 300, " " * 70],
    *["👩\u200d🚀", "🇯🇵", "한글", "\u1100\u1161"],
]
CALLS = [
    "segment",
    "segment --merge --join all --keep-spaces",
    "segment --unknown char",
    "segment --merge -O jsonl",
    "segment --field 1",
    "segment -m zh-general --merge",
    "segment -m ja-ipadic -O mecab",
    "segment -O mecab",
    "segment --merge --tags",
    "postproc",
]


def both_ways(work):
    try:
        use_vectors(False)
        portable = work()
    finally:
        use_vectors(True)
    assert work() == portable
    return portable


def mixed_text(seed, pieces=12_000):
    generator = random.Random(seed)
    rarity = [1, 10, 300][seed % 3]
    seams = generator.sample(SEAMS, 12) if seed % 2 else SEAMS
    return "".join(generator.choices(PROSE + seams, [rarity] * len(PROSE) + [1] * len(seams), k=pieces))


@pytest.mark.parametrize("call", CALLS)
@pytest.mark.parametrize("seed", range(6))
def test_text_of_several_blocks(call, seed):
    path = write("text", "猫\n" * 200 + mixed_text(seed))
    assert both_ways(lambda: mm(*call.split(), "-q", "-e", "utf-8", "-I", "text", path))


@pytest.mark.parametrize("call", ["segment --merge", "postproc"])
def test_every_character_of_the_bmp_between_others(call):
    points = [chr(point) for point in range(1, 0x10000) if not 0xD800 <= point < 0xE000]
    path = write("text", [f"カ{c}カ{c}{c}a{c}1 {c}三{c}" for c in points])
    assert both_ways(lambda: mm(*call.split(), "-q", "-I", "text", path)).count("\n") >= len(points)


@pytest.mark.parametrize("seam", SEAMS)
def test_a_seam_at_every_place_in_a_vector(seam):
    segmenter = Segmenter("ja", merge=True)
    texts = ["." * shift + "猫" * 20 + seam + tail for shift in range(70) for tail in ("", "猫", "a")]
    results = both_ways(lambda: list(map(segmenter, texts)))
    for text, words in zip(texts, results, strict=True):
        assert "".join("".join(words).split()) == "".join(text.split())


@pytest.mark.parametrize("longest", [3, 30, 254])
def test_lanes_that_step_far_back(longest):
    model = build(
        write("words.txt", ["山" * longest + "川", "山山", "川海\t川 海", "海" * 12 + "\t海 " + "海" * 11])
    )
    generator = random.Random(longest)
    text = "".join(generator.choice("山山川海空") * generator.randint(1, longest + 9) for _ in range(3000))
    assert both_ways(lambda: mm("segment", "-m", model, stdin=text)).replace(" ", "") == text + "\n"


def test_a_model_with_too_many_codes_takes_the_portable_lanes():
    model = build(write("words.txt", [f"{number}円" for number in range(70_000)]))
    assert not open_compiled(model).sections["trie.firsts"]
    assert (
        mm("segment", "-m", model, stdin="69999円70000円" * 500)
        == "69999円 70000 円 " * 499 + "69999円 70000 円\n"
    )


@pytest.mark.parametrize("section", ["trie.firsts", "trie.pairs", "trie.nodes"])
@pytest.mark.parametrize("seed", range(4))
def test_damaged_tables_lose_no_character(section, seed):
    sections = dict(open_compiled(build(write("words.txt", PROSE + ["駅まで\t駅 まで"]))).sections)
    generator, data = random.Random(seed), bytearray(sections[section])
    if section == "trie.nodes":  # their bases are checked when the model is opened
        for place in range(0, len(data), 8):
            data[place : place + 2] = generator.randbytes(2)
    else:
        data = generator.randbytes(len(data))
    model = write("damaged.mm", b"".join(pack(sections | {section: bytes(data)})))
    text = "".join(generator.choices(PROSE, k=3000))
    [record] = records(mm("segment", "-m", model, "-O", "jsonl", stdin=text))
    assert "".join(record["tokens"]) == text


def test_ideographs_that_fold_beyond_the_bmp_match_their_own_words():
    """U+FA6C is U+242EE, and not U+42EE."""
    model = write("words.txt", ["\U000242ee山", "\u42ee川"])
    assert both_ways(lambda: mm("segment", "-m", model, stdin="\ufa6c山\ufa6c川")) == "\ufa6c山 \ufa6c 川\n"
