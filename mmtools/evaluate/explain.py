"""Says which entry made each word, so that a wrong cut can be fixed with one line of a lexicon."""

import itertools
from collections.abc import Iterator, Sequence

from mmtools.kernel.core.stage import Stage
from mmtools.kernel.workers.string_worker import IS_FROM_USER, IS_IN_RULE, IS_JOINED, WorkerPool
from mmtools.model.kernel_objects import automaton_of, has_inflections
from mmtools.model.lexicon import OPENING, folded
from mmtools.model.model import Model, aliases_in
from mmtools.streams.encodings import lines_to_bytes


class Explainer:
    """Segments a text and names the cause of each word."""

    def __init__(self, model: Model, stages: Sequence[Stage]) -> None:
        self._workers = WorkerPool(stages)
        self._unmerged = WorkerPool(stages[:1])
        self._aliases = aliases_in(model.sections)
        self._entries = {self._key(characters): characters for characters in model.lexicon().entries}
        self._automaton = automaton_of(model) if has_inflections(model) else None

    def _is_form(self, word: str) -> bool:
        return self._automaton is not None and self._automaton.measure(lines_to_bytes([word]))[0][1]

    def _key(self, text: str) -> str:
        return folded(text).translate(self._aliases)

    def _causes(self, text: str) -> dict[int, str]:
        """By the start of each word before merging: its kind of cause, and the entry as in a lexicon."""
        tokens, causes = self._unmerged.tokens(text), dict[int, str]()
        openings = {
            i
            for i, token in enumerate(tokens)
            if token[-1] & (IS_IN_RULE | IS_FROM_USER) == IS_IN_RULE
            and (not i or tokens[i - 1][2] < token[1])
        }
        starts = [i for i, token in enumerate(tokens) if i in openings or not token[-1] & IS_IN_RULE]
        for first, last in itertools.pairwise([*starts, len(tokens)]):
            words = [OPENING] * (first in openings) + [token[0] for token in tokens[first:last]]
            word, _, _, features, lemma, _, bits = tokens[first]
            whose = "user-" * bool(bits & IS_FROM_USER)
            if len(words) > 1:
                cause = f"{whose}rule\t{''.join(words)}\t{' '.join(words)}"
            elif whose:
                cause = f"user-word\t{word}"
            elif features is not None:
                cause = f"lattice\t{features}"
            elif lemma not in (None, word):
                cause = f"form\t{lemma}"
            else:
                entry = self._entries.get(self._key(word))
                cause = f"word\t{entry}" if entry else f"form\t{word}" if self._is_form(word) else "unknown"
            causes |= {token[1]: cause for token in tokens[first:last]}
        return causes

    def lines(self, text: str) -> Iterator[str]:
        """A line for each word, and then an empty one."""
        causes = self._causes(text)
        for word, start, end, *_, bits in self._workers.tokens(text):
            if bits & IS_JOINED or start not in causes:
                edges = sorted({start, end, *(i for i in range(start, end) if i in causes)})
                yield f"{word}\tmerged\t{' '.join(text[a:b] for a, b in itertools.pairwise(edges))}"
            else:
                yield f"{word}\t{causes[start]}"
        yield ""
