"""Makes the word list, stems and word classes of ja-inflected from IPADIC and MeCab's output.

mecab raw.txt | python inflected_sources.py IPADIC_FOLDER OUTPUT_FOLDER
"""

import functools
import re
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

from join_morphemes import Morpheme, is_inflected, sentences, spelled

from mmtools import japanese
from mmtools.model.mecab.source import read_source
from mmtools.model.parts.inflections import END, parse_table
from mmtools.model.parts.text_source import TextSource, header
from mmtools.streams.encodings import InputOptions
from mmtools.streams.output import Output

LEAST_COUNT = 2
ENOUGH_TO_JUDGE = 20
# For each of IPADIC's conjugations: what to take from the lemma's end, what to put there, and the state.
GODAN = {
    "ワ行促音便": "u", "ワ行ウ音便": "tou", "カ行イ音便": "ku", "カ行促音便": "iku", "カ行促音便ユク": "yuku",
    "ガ行": "gu", "サ行": "su", "タ行": "tsu", "ナ行": "nu", "バ行": "bu", "マ行": "mu", "ラ行": "ru",
}  # fmt: skip
STEMS = {
    **{f"五段・{row}": [(1, "", f"godan-{state}")] for row, state in GODAN.items()},
    "五段・ラ行アル": [(1, "", "aru")],
    "五段・ラ行特殊": [(1, "", "honorific")],
    "一段": [(1, "", "ichidan")],
    "一段・クレル": [(1, "", "ichidan")],
    "一段・得ル": [(1, "", "uru")],
    "サ変・スル": [(2, "し", "suru-shi"), (2, "さ", "suru-sa"), (2, "す", "suru-su"), (2, "せ", "suru-se")],
    "サ変・−スル": [(2, "", "suru")],
    "サ変・−ズル": [(2, "", "zuru")],
    "カ変・来ル": [(1, "", "kuru")],
    "カ変・クル": [(2, "こ", "kuru-ko"), (2, "き", "kuru-ki"), (2, "く", "uru")],
    "形容詞・アウオ段": [(1, "", "adjective")],
    "形容詞・イ段": [(1, "", "adjective")],
    "形容詞・イイ": [(1, "", "ii"), (2, "よ", "adjective")],
    "特殊・ナイ": [(1, "", "not-adjective")],
    "特殊・ダ": [(0, "", "copula-da"), (1, "な", "copula-na")],
    "特殊・デス": [(1, "", "copula-de")],
}
E_ROW = dict(zip("うくぐすつぬぶむる", "えけげせてねべめれ", strict=True))
TABLE_PATH = Path(japanese.__file__).with_name("inflections.tsv")
TABLE = parse_table(TextSource(TABLE_PATH.name, TABLE_PATH.read_text("utf-8").splitlines()).rows())

Stem = tuple[str, str, str]  # its spelling, state and lemma


def stems_of(morpheme: Morpheme) -> list[Stem]:
    lemma = morpheme.lemma
    if morpheme.is_na_stem:
        return [(morpheme.surface, "na-adjective", morpheme.surface)]
    is_only_an_ending = lemma in ("れる", "られる", "せる", "させる", "てる", "でる") and not morpheme.is_a(
        "動詞,自立"
    )
    if is_only_an_ending or (morpheme.is_a("助動詞") and lemma in ("っす", "どす", "やす", "じゃ")):
        return []
    conjugation = "五段・ラ行アル" if lemma in ("ある", "有る", "在る") else morpheme.conjugation
    stems = [
        (lemma[: len(lemma) - cut] + end, state, lemma) for cut, end, state in STEMS.get(conjugation, [])
    ]
    return [stem for stem in stems if stem[0]]


@functools.cache
def leads_to_end(state: str, ending: str) -> bool:
    if state == END:
        return not ending
    moves = TABLE.moves[state]
    return any(
        ending.startswith(kana) and leads_to_end(target, ending[len(kana) :]) for kana, target in moves
    )


class Counts:
    def __init__(self, mecab_lines: Iterable[str]) -> None:
        self.words: Counter[str] = Counter()
        self.nouns: Counter[str] = Counter()
        self.stems: Counter[Stem] = Counter()
        self.beyond_potential: set[Stem] = set()
        self.forms: dict[str, Counter[str]] = {}  # for each, its lemmas
        seen = Counter(tuple(word) for sentence in sentences(mecab_lines) for word in sentence)
        for word, count in seen.items():
            self._add(list(word), count)
        # MeCab calls many a na-adjective a noun when it stands bare, and those uses count for its stem too.
        for stem, count in self.stems.items():
            if stem[1] == "na-adjective" and 5 * count >= self.words[stem[0]]:
                self.stems[stem] = max(count, self.words[stem[0]])

    def _add(self, word: list[Morpheme], count: int) -> None:
        body = word[1:] if word[0].is_a("接頭詞") and len(word) > 1 else word
        stems, text = stems_of(body[0]), spelled(body)
        self.stems.update(dict.fromkeys(stems, count))
        is_form = any(
            text.startswith(stem) and leads_to_end(state, text[len(stem) :]) for stem, state, _ in stems
        )
        if is_form and is_inflected(body):
            self.forms.setdefault(spelled(word), Counter())[stems[0][2]] += count
            ending = text[len(stems[0][0]) :]
            if ending and count >= LEAST_COUNT and not leads_to_end("potential", ending):
                self.beyond_potential.add(stems[0])
        else:
            self.words[spelled(word)] += count
            self.nouns[text] += count * (word[0].is_a("名詞") and not word[0].is_a("名詞,非自立"))


def word_lines(entries: list[Morpheme], counts: Counts) -> Iterator[str]:
    """Of the words that conjugate, only pieces that the table leaves alone, as 行っ before ちゃう."""
    words = {e.surface for e in entries if e.conjugation == "*" or counts.words[e.surface] >= LEAST_COUNT}
    for word in sorted(word for word in words if len(word.split()) == 1 and word.strip() == word):
        yield f"{word}\t{counts.words[word] + 1}" if counts.words[word] else word


def stem_lines(entries: list[Morpheme], counts: Counts) -> Iterator[str]:
    yield header("stems")
    stems = {stem for entry in entries for stem in stems_of(entry)}
    potentials = {
        lemma[:-1] + E_ROW.get(lemma[-1], "") for _, state, lemma in stems if state.startswith("godan")
    }
    for stem in sorted(stems):
        spelling, state, lemma = stem
        # IPADIC lists 読める as a verb like 立てる. Only the corpus tells that the first has no 読めたい.
        is_only_potential = counts.stems[stem] >= ENOUGH_TO_JUDGE and stem not in counts.beyond_potential
        if state == "ichidan" and spelling in potentials and is_only_potential:
            state = "potential"
        yield "\t".join([spelling, state, lemma, str(counts.stems[stem] + 1)])
    for form, lemmas in sorted(counts.forms.items()):
        # A na-adjective must outweigh its stem and the particle で, so a low count gives way to the estimate.
        stem_count = counts.stems[form[:-1], "na-adjective", form[:-1]] if form.endswith("で") else 0
        if lemmas.total() >= max(LEAST_COUNT, stem_count / 25):
            yield "\t".join([form, END, lemmas.most_common(1)[0][0], str(lemmas.total())])


def class_lines(entries: list[Morpheme], counts: Counts) -> Iterator[str]:
    """The words that are mostly no noun, and so take no affix; and those with an affix inside."""
    yield header("affixes")
    nouns = {entry.surface for entry in entries if entry.is_a("名詞")}
    for word in sorted(
        {entry.surface for entry in entries if not entry.is_a("動詞", "形容詞", "記号", "接頭詞")}
    ):
        if word not in nouns or 2 * counts.nouns[word] < counts.words[word]:
            yield f"no-noun\t{word}"
    yield from sorted(set(inner_affix_lines(entries)))


def inner_affix_lines(entries: list[Morpheme]) -> Iterator[str]:
    """IPADIC lists some nouns whole with an honorific, a pronoun with its plural, and a place with 語."""

    def spellings(*kinds: str) -> set[str]:
        return {entry.surface for entry in entries if entry.is_a(*kinds)}

    common = spellings("名詞,一般", "名詞,サ変接続", "名詞,形容動詞語幹")
    pronouns, places = spellings("名詞,代名詞"), spellings("名詞,固有名詞,地域")
    for word in common | pronouns:
        if re.match("[おご][一-鿿]", word) and word[1:] in common:
            yield f"has-prefix\t{word[0]}`{word[1:]}"
        elif (word in pronouns and re.search("[^ちれく][等ら]$", word) and word[:-1] in pronouns) or (
            re.fullmatch("[ァ-ー]+語", word) and word[:-1] in places
        ):
            yield f"has-suffix\t{word[:-1]}-{word[-1]}"


def main(dictionary: str, folder: str) -> None:
    rows = read_source(dictionary, InputOptions(), whole=False).entries
    entries, counts = [Morpheme.parse(row.surface, row.features) for row in rows], Counts(sys.stdin)
    for name, lines in (("words.txt", word_lines), ("classes.tsv", class_lines), ("stems.tsv", stem_lines)):
        with Output(f"{folder}/{name}.xz") as output:
            output.write_lines(lines(entries, counts))


if __name__ == "__main__":
    main(*sys.argv[1:])
