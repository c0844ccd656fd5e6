"""Writes a MeCab dictionary as the tagger's source, with the recent words that it lacks.

python japanese_dictionary.py ipadic FOLDER SUDACHI RECENT_WORDS ANALYSES...
python japanese_dictionary.py jumandic FOLDER SUDACHI RECENT_WORDS EVIDENCE IPADIC ANALYSES...

The analyses, in MeCab's format, show which entries are common and which are hardly ever chosen.
"""

import itertools
import operator
import statistics
import sys
from array import array
from collections import Counter
from collections.abc import Iterator

from japanese_evidence import AFTER_NOUN
from japanese_readings import Evidence, mended_group, readings_in_compounds, with_readings

from mmtools.model.mecab.entries import MecabDictionary, MecabEntry
from mmtools.model.mecab.lattice import read_mecab, with_busy_ids_first
from mmtools.model.parts.dictionary_text import dictionary_lines
from mmtools.streams.encodings import InputOptions
from mmtools.streams.lines import read_lines

# UniDic's part of speech, and the same in IPADIC and in jumandic. Of a word's rows, the first here wins.
PARTS_OF_SPEECH = {
    "名詞,普通名詞,サ変": ("名詞,サ変接続,*,*", "名詞,サ変名詞"),
    "名詞,普通名詞": ("名詞,一般,*,*", "名詞,普通名詞"),
    "形状詞": ("名詞,形容動詞語幹,*,*", "名詞,普通名詞"),
    "副詞": ("副詞,一般,*,*", "副詞,*"),
    "感動詞": ("感動詞,*,*,*", "感動詞,*"),
    "名詞,固有名詞,一般": ("名詞,固有名詞,一般,*", "名詞,固有名詞"),
    "名詞,固有名詞,人名,姓": ("名詞,固有名詞,人名,姓", "名詞,人名"),
    "名詞,固有名詞,人名,名": ("名詞,固有名詞,人名,名", "名詞,人名"),
    "名詞,固有名詞,人名": ("名詞,固有名詞,人名,一般", "名詞,人名"),
    "": ("名詞,一般,*,*", "名詞,普通名詞"),
}
LEAST_EXPECTED_USES = 0.01
COST_STEP = 64
HIRAGANA = {point + 0x60: point for point in range(0x3041, 0x3097)}


def first_six(features: str) -> str:
    return ",".join(features.split(",")[:6])


def with_six_features(dictionary: MecabDictionary) -> MecabDictionary:
    """Of the entries with one spelling and one pair of ids, only the cheapest can be chosen."""
    cheapest: dict[tuple[str, int, int], MecabEntry] = {}
    for entry in dictionary.entries:
        if entry.cost < cheapest.setdefault(entry[:3], entry).cost:
            cheapest[entry[:3]] = entry
    entries, unknown = (
        [entry._replace(features=first_six(entry.features)) for entry in group]
        for group in (cheapest.values(), dictionary.unknown)
    )
    return dictionary._replace(entries=entries, unknown=unknown)


def without_unlikely_forms(dictionary: MecabDictionary, uses: Counter[tuple[str, str]]) -> MecabDictionary:
    """A rare form of a rare word is left to be tagged by its pieces. Such forms are a third of jumandic."""
    of_lemma, of_form, of_class = Counter[str](), Counter[tuple[str, str]](), Counter[str]()
    for (_, features), count in uses.items():
        if features.count(",") == 5:
            _, _, conjugation, form, lemma, _ = features.split(",")
            of_lemma[lemma] += count
            of_form[conjugation, form] += count
            of_class[conjugation] += count

    def is_likely(entry: MecabEntry) -> bool:
        _, _, conjugation, form, lemma, *_ = entry.features.split(",")
        expected = (of_lemma[lemma] + 0.5) * (of_form[conjugation, form] + 0.5) / (of_class[conjugation] + 1)
        is_used = bool(uses[entry.surface, entry.features])
        return is_used or expected >= LEAST_EXPECTED_USES or entry.surface == lemma

    return dictionary._replace(entries=list(filter(is_likely, dictionary.entries)))


def without_nouns_like_particles(dictionary: MecabDictionary) -> MecabDictionary:
    """jumandic also spells 歯, 蚊 and the like in one kana, which in real text is a particle or a copula."""
    particles = {e.surface for e in dictionary.entries if e.features.startswith(("助詞,", "判定詞,"))}
    entries = [
        entry
        for entry in dictionary.entries
        if len(entry.surface) > 1
        or entry.surface not in particles
        or not entry.features.startswith(("名詞,普通名詞", "名詞,サ変名詞"))
    ]
    return dictionary._replace(entries=entries)


def with_rounded_costs(dictionary: MecabDictionary) -> MecabDictionary:
    """The last digits of trained costs are noise, which does not compress."""
    costs = array("h", dictionary.matrix[4:])
    rounded = array("h", (min(round(cost / COST_STEP), 0x7FFF // COST_STEP) * COST_STEP for cost in costs))
    return dictionary._replace(matrix=dictionary.matrix[:4] + rounded.tobytes())


def recent_entries(
    dictionary: MecabDictionary, is_juman: bool, sudachi: str, recent: str
) -> Iterator[MecabEntry]:
    """Each has the ids and the cost that are usual for its part of speech."""
    lacking = {line.split("\t")[0] for line in read_lines(recent, InputOptions())}
    lacking -= {entry.surface for entry in dictionary.entries}
    usual = {}
    for tag in {tags[is_juman] for tags in PARTS_OF_SPEECH.values()}:
        alike = [entry for entry in dictionary.entries if entry.features.startswith(f"{tag},")]
        ids = statistics.mode((entry.left_id, entry.right_id) for entry in alike)
        usual[tag] = (*ids, statistics.median_low(entry.cost for entry in alike))
    chosen, starts = dict[str, tuple[int, str]](), list(PARTS_OF_SPEECH)
    for word, tag, reading in (line.split("\t") for line in read_lines(sudachi, InputOptions())):
        rank = next(rank for rank, start in enumerate(starts) if tag.startswith(start))
        if word in lacking and rank < chosen.get(word, (len(starts), ""))[0]:
            chosen[word] = rank, reading or "*"
    for word, (rank, reading) in chosen.items():
        tag = PARTS_OF_SPEECH[starts[rank]][is_juman]
        readings = reading.translate(HIRAGANA) if is_juman else f"{reading},{reading}"
        yield MecabEntry(word, *usual[tag], f"{tag},*,*,{word},{readings}")


def listed_readings(sudachi: str, ipadic: str) -> list[tuple[str, str]]:
    """In hiragana, the likeliest last."""
    rows = [line.split("\t") for line in read_lines(sudachi, InputOptions())]
    entries = sorted(read_mecab(ipadic, InputOptions(), whole=True).entries, key=lambda entry: -entry.cost)
    pairs = [(word, reading) for word, _, reading in rows] + [
        (e.surface, e.features.split(",")[7]) for e in entries
    ]
    return [(word, reading.translate(HIRAGANA)) for word, reading in pairs if reading]


def mended(
    dictionary: MecabDictionary,
    added: list[MecabEntry],
    uses: Counter[tuple[str, str]],
    evidence: Evidence,
    listed: list[tuple[str, str]],
) -> tuple[MecabDictionary, list[MecabEntry], Counter[tuple[str, str]]]:
    """The same three, with better readings and lemmas, and with every kanji that has a reading."""
    old, in_compounds = {entry[:3]: entry for entry in dictionary.entries}, readings_in_compounds(listed)
    by_surface = operator.attrgetter("surface")
    groups = [list(group) for _, group in itertools.groupby(sorted(old.values(), key=by_surface), by_surface)]
    entries = [entry for group in groups for entry in mended_group(group, evidence)]
    entries, marked = with_readings(entries, evidence, dict(listed), in_compounds)
    kept_uses = Counter[tuple[str, str]]()
    for entry in entries:
        kept_uses[entry.surface, entry.features] += uses[entry.surface, old[entry[:3]].features]
    known = set(map(by_surface, [*entries, *added]))
    noun = next(entry for entry in added if entry.features.startswith("名詞,普通名詞"))
    marked += [
        noun._replace(surface=mark + kanji, features=f"名詞,普通名詞,*,*,{kanji},{reading}")
        for kanji, reading in in_compounds.items()
        for mark in ("", AFTER_NOUN)
        if kanji not in known
    ]
    return (
        dictionary._replace(entries=entries),
        added + [e for e in marked if e.surface not in known],
        kept_uses,
    )


def main(name: str, folder: str, sudachi: str, recent: str, *paths: str) -> Iterator[str]:
    analyses = list(paths)
    dictionary, is_juman = read_mecab(folder, InputOptions(), whole=True), name == "jumandic"
    if is_juman:
        dictionary, (evidence, ipadic, *analyses) = with_six_features(dictionary), paths
    uses = Counter[tuple[str, str]]()
    for line, count in Counter(
        line for path in analyses for line in read_lines(path, InputOptions())
    ).items():
        word, _, features = line.partition("\t")
        uses[word, first_six(features) if is_juman else features] += count
    added = list(recent_entries(dictionary, is_juman, sudachi, recent))
    if is_juman:  # IPADIC stays whole, to give MeCab's answers
        dictionary = with_rounded_costs(
            without_nouns_like_particles(without_unlikely_forms(dictionary, uses))
        )
        dictionary, added, uses = mended(
            dictionary, added, uses, Evidence(evidence), listed_readings(sudachi, ipadic)
        )
    dictionary = with_busy_ids_first(dictionary._replace(entries=dictionary.entries + added))
    if is_juman:  # no user dictionary was compiled for these costs
        dictionary = dictionary._replace(mecab_ids=())
    return dictionary_lines(dictionary, uses, {entry.surface for entry in added}, 4 if is_juman else 6)


if __name__ == "__main__":
    sys.stdout.writelines(f"{line}\n" for line in main(*sys.argv[1:]))
