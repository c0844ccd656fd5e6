"""What a row of a user's lexicon says of its word, in whatever dictionary's layout it was written."""

from mmtools.lean import NamedTuple
from mmtools.streams.encodings import to_bytes

KANA = {*map(chr, range(ord("ぁ"), ord("ヿ"))), *map(chr, range(ord("ｦ"), ord("ﾠ"))), " "}
LEAST_UNIDIC_FIELDS = 13


class Row(NamedTuple):
    """As the kernel's UserRow."""

    features: str
    lemma: str
    reading: str
    sound: str
    is_guess: bool = False

    def or_guess(self, features: str) -> "Row":
        """With these features, if it has none."""
        return self if self.features else self._replace(features=features, is_guess=True)

    def for_kernel(self) -> bytes:
        """As UserTrie takes it."""
        return to_bytes("=?"[self.is_guess] + "\0".join(part.replace("\0", "") for part in self[:4]))


def row_of(tags: str, reading: str) -> Row:
    """Tags may be whole features, as IPADIC, jumandic or UniDic lays them out."""
    reading = "".join(reading.split())
    if "," not in tags:
        return Row("" if tags == "*" else tags, "", reading, "")
    from mmtools.streams.csv_line import csv_fields

    fields = ["" if field == "*" else field for field in csv_fields(tags)]
    count, features = len(fields), tags if fields[0] else ""
    if count >= LEAST_UNIDIC_FIELDS:
        return Row(features, fields[10], reading or fields[9], fields[9])
    if count in (6, 7) and fields[4] and fields[5] and KANA.issuperset(fields[5]):
        return Row(features, fields[4], reading, "")
    lemma, _, sound = [*fields[6:9], "", "", ""][:3]
    return Row(features, lemma, reading, sound)
