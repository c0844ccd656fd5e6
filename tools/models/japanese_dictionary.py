"""Writes IPADIC as the tagger's source, with the recent words that it lacks.

python japanese_dictionary.py FOLDER SUDACHI RECENT_WORDS ANALYSIS

The analysis, in MeCab's format, shows which entries are common and which are hardly ever chosen.
"""

import statistics
import sys
from collections import Counter
from collections.abc import Iterator

from kanji_readings import TO_HIRAGANA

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
        readings = reading.translate(TO_HIRAGANA) if is_juman else f"{reading},{reading}"
        yield MecabEntry(word, *usual[tag], f"{tag},*,*,{word},{readings}")


def main(folder: str, sudachi: str, recent: str, analysis: str) -> Iterator[str]:
    """It stays whole, to give MeCab's answers."""
    dictionary = read_mecab(folder, InputOptions(), whole=True)
    uses = {
        line.partition("\t")[::2]: count
        for line, count in Counter(read_lines(analysis, InputOptions())).items()
    }
    added = list(recent_entries(dictionary, False, sudachi, recent))
    dictionary = with_busy_ids_first(dictionary._replace(entries=dictionary.entries + added))
    return dictionary_lines(dictionary, uses, {entry.surface for entry in added}, 6)


if __name__ == "__main__":
    sys.stdout.writelines(f"{line}\n" for line in main(*sys.argv[1:]))
