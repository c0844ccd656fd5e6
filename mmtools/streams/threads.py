"""Threads that each take an item, work on it, and wait their turn to deliver it.

No queue stands between them, so memory is one item a thread, and a result goes out even while the
next read is waiting.
"""

import itertools
import threading
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

Item = TypeVar("Item")
Tool = TypeVar("Tool")
Product = TypeVar("Product")


def run_in_order(
    items: Iterator[Item],
    tools: Sequence[Tool],
    work: Callable[[Tool, Item], Product],
    deliver: Callable[[Product], None],
) -> None:
    taking, turns = threading.Lock(), threading.Condition()
    tickets, serving = itertools.count(), 0
    endings: list[BaseException] = []

    def serve_one(tool: Tool) -> None:
        nonlocal serving
        ending = None
        try:
            with taking:
                ticket = next(tickets)
                item = next(items)
            product = work(tool, item)
        except BaseException as error:  # StopIteration too: it takes effect in its turn
            ending = error
        with turns:
            turns.wait_for(lambda: serving == ticket or endings)
            if endings:
                return
        if ending is None:
            try:
                deliver(product)
            except BaseException as error:
                ending = error
        with turns:
            serving += 1
            endings.extend([ending] if ending else [])
            turns.notify_all()

    def serve(tool: Tool) -> None:
        while not endings:
            serve_one(tool)

    for tool in tools:
        threading.Thread(target=serve, args=[tool], daemon=True).start()  # one may be stuck in a read
    with turns:
        try:
            turns.wait_for(lambda: endings)
        except BaseException as interruption:
            endings.insert(0, interruption)
    if not isinstance(endings[0], StopIteration):
        raise endings[0]
