from mmtools.kernel.core.word_table import OwnedTable
from mmtools.kernel.formats.base import Writer

class WordCounter(Writer):
    counts: OwnedTable
    def __init__(self, ngram_length: int, by_document: bool) -> None: ...
