"""The kernel's workers for a model and for a user's entries that keep changing."""

import threading
import time
from collections.abc import Collection

from mmtools.kernel.core.stage import Stage
from mmtools.kernel.workers.string_worker import WorkerPool
from mmtools.model.lexicon import Lexicon, folded
from mmtools.model.model import Model, aliases_in
from mmtools.pipeline.request import Request
from mmtools.pipeline.stages import Shown, for_text
from mmtools.pipeline.user import User

SECONDS_TO_COMPILE_AN_ENTRY = 2e-6


class Pools:
    """Compiling many entries again after each change would take quadratic time.

    So after a change, each text gets workers for just the entries that it holds, until that has cost as much
    as compiling them all.
    """

    def __init__(self, model: Model, listed_tags: dict[str, str] | None = None) -> None:
        self.listed_tags = listed_tags or {}  # those of a dictionary that replaces the model's
        self.model, self.user = model, Lexicon()
        self._ready: dict[tuple[Request, Stage | None], WorkerPool] = {}
        self._compiled = User(self.user, model)
        self._lock = threading.RLock()
        self._aliases = aliases_in(model.sections)
        self._by_key: dict[str, dict[str, None]] = {}
        self._lengths: dict[str, set[int]] = {}  # by the first character
        self._unindexed: list[str] = []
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
            self._changed([word])

    def update(self, lexicon: Lexicon) -> None:
        """Take over all that it says."""
        with self._lock:
            for word in lexicon.removed:
                self.set_entry(word, None)
            self.user.update_entries(lexicon.entries)
            self.user.tags |= lexicon.tags
            self._changed(lexicon.entries)

    def _changed(self, words: Collection[str]) -> None:
        """Indexing an entry costs about as much as compiling it, so it is put off, and counts as paid."""
        self._unindexed += words
        self._ready, self._compiled = {}, User(self.user, self.model)
        self._seconds_spent = 2 * len(words) * SECONDS_TO_COMPILE_AN_ENTRY

    def _entries_in(self, text: str) -> Lexicon:
        for word in self._unindexed:
            key = self._key(word)
            self._by_key.setdefault(key, {})[word] = None
            self._lengths.setdefault(key[:1], set()).add(len(key))
        self._unindexed.clear()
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

    def _new_pool(self, user: User, request: Request, ranking: Stage | None) -> WorkerPool:
        stages = for_text(self.model, user, request, Shown(only_features=True, readings=False)).stages
        return WorkerPool([*stages, *filter(None, [ranking])])

    def pool(self, request: Request, text: str, ranking: Stage | None = None) -> WorkerPool:
        """Workers that are right for this text."""
        if pool := self._ready.get((request, ranking)):
            return pool
        with self._lock:
            entries_paid_for = self._seconds_spent / SECONDS_TO_COMPILE_AN_ENTRY + len(text) + 1000
            if entries_paid_for > len(self.user.entries) + len(self.user.removed):
                pool = self._ready[request, ranking] = self._new_pool(self._compiled, request, ranking)
                return pool
            start = time.perf_counter()
            pool = self._new_pool(User(self._entries_in(text), self.model), request, ranking)
            self._seconds_spent += time.perf_counter() - start
            return pool
