"""Finding sentences from Python."""

from mmtools.kernel.workers.string_worker import WorkerPool
from mmtools.pipeline.sentences import sentence_stage

_POOL = WorkerPool([sentence_stage()])


def sentences(text: str) -> list[str]:
    """The sentences, as `mm-sentences` finds them. Only the white space between them is left out."""
    return _POOL.words(text)


def sentence_spans(text: str) -> list[tuple[int, int]]:
    """The start and the end of each, in code points, so that `text[start:end]` is the sentence."""
    return [token[1:3] for token in _POOL.tokens(text)]
