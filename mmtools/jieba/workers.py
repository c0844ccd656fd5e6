"""The kernel's workers for a model and for a user's entries that keep changing."""

import threading
import time
from collections.abc import Callable, Hashable

from mmtools.kernel.core.stage import Stage
from mmtools.kernel.workers.string_worker import WorkerPool
from mmtools.model.lexicon import Lexicon, folded
from mmtools.model.model import Model, aliases_in

SECONDS_TO_COMPILE_AN_ENTRY = 2e-6
StagesFor = Callable[[Model, Lexicon], list[Stage]]


class Workers:
    """Compiling many entries again after each change would take quadratic time.

    So after a change, each text gets workers for just the entries that it holds, until that has cost as much
    as compiling them all.
    """

    def __init__(self, model: Model) -> None:
        self.model, self.user = model, Lexicon()
        self.ready: dict[Hashable, WorkerPool] = {}
        self._lock = threading.RLock()
        self._aliases = aliases_in(model.sections)
        self._by_key: dict[str, dict[str, None]] = {}
        self._lengths: dict[str, set[int]] = {}  # by the first character
        self._seconds_spent = 0.0

    def _key(self, text: str) -> str:
        return "".join(folded(text).translate(self._aliases).split())

    def set_entry(self, word: str, value: int | str | None, tag: str | None = None) -> None:
        """A count or a rule, or None to remove the word."""
        with self._lock:
            if value is None:
                self.user.entries.pop(word, None)
                self.user.removed.add(folded(word))
            else:
                self.user.add(word, value)
            if tag:
                self.user.tags[word] = tag
            key = self._key(word)
            self._by_key.setdefault(key, {})[word] = None
            self._lengths.setdefault(key[:1], set()).add(len(key))
            self.ready, self._seconds_spent = {}, 0.0

    def _entries_in(self, text: str) -> Lexicon:
        key, found, user = self._key(text), Lexicon(), self.user
        pieces = (key[i : i + n] for i, first in enumerate(key) for n in self._lengths.get(first, ()))
        for word in {word: None for piece in pieces for word in self._by_key.get(piece, ())}:
            if word in user.entries:
                found.add(word, user.entries[word])
            elif folded(word) in user.removed:
                found.removed.add(folded(word))
            if word in user.tags:
                found.tags[word] = user.tags[word]
        return found

    def pool(self, purpose: Hashable, stages_for: StagesFor, text: str) -> WorkerPool:
        """Workers that are right for this text. Those in `ready` are right for any."""
        if pool := self.ready.get(purpose):
            return pool
        with self._lock:
            if self._seconds_spent + SECONDS_TO_COMPILE_AN_ENTRY * (
                len(text) + 1000
            ) > SECONDS_TO_COMPILE_AN_ENTRY * len(self._by_key):
                pool = self.ready[purpose] = WorkerPool(stages_for(self.model, self.user))
                return pool
            start = time.perf_counter()
            pool = WorkerPool(stages_for(self.model, self._entries_in(text)))
            self._seconds_spent += time.perf_counter() - start
            return pool
