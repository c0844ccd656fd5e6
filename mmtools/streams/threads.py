"""Threads that take items in order, work on them side by side, and deliver the products in order.

A product holds on to its tool until it is delivered, so the tools bound the memory. With more tools
than threads, a quick thread leaves its product and goes on. Whoever finishes the product that is due
delivers it, so it goes out even while the next read is waiting.
"""

import _thread
import itertools

from mmtools.lean import TYPE_CHECKING, Callable, Iterator, Sequence

if TYPE_CHECKING:
    from queue import Empty, SimpleQueue
    from typing import Generic, TypeVar

    Item = TypeVar("Item")
    Tool = TypeVar("Tool")
    Product = TypeVar("Product")
else:  # until the threads start, only one core works
    from _queue import Empty, SimpleQueue

    from mmtools.lean import Annotated as Generic

    Item = Tool = Product = object


class InOrder(Generic[Item, Tool, Product]):
    """One run over some items."""

    def __init__(
        self, items: Iterator[Item], work: Callable[[Tool, Item], Product], deliver: Callable[[Product], None]
    ) -> None:
        self._items, self._work, self._deliver = items, work, deliver
        self._taking, self._parking = _thread.allocate_lock(), _thread.allocate_lock()
        self._tickets, self._due = itertools.count(), 0
        self._parked: dict[int, tuple[Tool, Product | BaseException]] = {}
        self._idle_tools: SimpleQueue[Tool] = SimpleQueue()
        self._endings: SimpleQueue[BaseException] = SimpleQueue()
        self._has_ended, self._unstarted = False, 0

    def run(self, tools: Sequence[Tool], thread_count: int) -> None:
        """Return when all is delivered, or raise the first error in the items' order."""
        for tool in tools:
            self._idle_tools.put(tool)
        self._unstarted = thread_count
        try:
            if not self._start_thread():
                self._serve()
            ending = self._first_ending()
        finally:
            self._has_ended = True
        if not isinstance(ending, StopIteration):
            raise ending

    def _start_thread(self) -> bool:
        """Each item starts one, so a short input needs few. If no more can start, those do the work."""
        self._unstarted -= 1
        try:
            _thread.start_new_thread(self._serve, ())  # never joined, since one may be stuck in a read
        except RuntimeError:
            self._unstarted = 0
            return False
        return True

    def _first_ending(self) -> BaseException:
        while True:
            try:  # a signal that comes just as the wait begins does not end it, and is handled only after it
                return self._endings.get(timeout=0.2)
            except Empty:
                continue

    def _serve(self) -> None:
        while not self._has_ended:
            tool = self._idle_tools.get()
            try:
                with self._taking:
                    ticket = next(self._tickets)
                    item = next(self._items)
                    if self._unstarted:
                        self._start_thread()
                product = self._work(tool, item)
            except BaseException as error:  # StopIteration too: it takes effect in its turn
                self._park(ticket, tool, error)
                return
            self._park(ticket, tool, product)

    def _park(self, ticket: int, tool: Tool, outcome: Product | BaseException) -> None:
        with self._parking:
            self._parked[ticket] = tool, outcome
            due = self._parked.pop(self._due, None)
        while due and not self._has_ended:
            tool, outcome = due
            try:
                if isinstance(outcome, BaseException):
                    raise outcome
                self._deliver(outcome)
            except BaseException as error:
                self._endings.put(error)
                return
            self._idle_tools.put(tool)
            with self._parking:
                self._due += 1
                due = self._parked.pop(self._due, None)
