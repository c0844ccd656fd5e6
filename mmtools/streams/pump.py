"""Moves blocks from the input through the kernel to the output, in order, on any number of threads."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from mmtools.errors import Error
from mmtools.kernel.core.stage import Stage
from mmtools.kernel.formats.base import Reader, Writer
from mmtools.kernel.workers.byte_worker import ByteWorker
from mmtools.streams.lines import Lines
from mmtools.streams.output import Output


class Task(NamedTuple):
    """Lines, and how to convert them."""

    lines: Lines
    reader: Reader
    writer: Writer
    describe_fault: Callable[[str], str]


class Result(NamedTuple):
    """What became of a task."""

    output: memoryview
    bad_lines: list[bytes]
    failure: Error | None


class Pump:
    """Converts tasks, and delivers their output and their bad lines."""

    def __init__(
        self, stages: Sequence[Stage], output: Output, skip_bad: bool, rejects: Output | None
    ) -> None:
        self._stages = stages
        self._output = output
        self._skip_bad = skip_bad
        self._rejects = rejects
        self.skipped_lines = 0

    def run(self, tasks: Iterator[Task], jobs: int) -> None:
        """Convert all the tasks on so many threads."""
        if jobs == 1:
            worker = ByteWorker(self._stages)
            for task in tasks:
                self._deliver(self._convert(worker, task))
        else:
            from mmtools.streams.threads import InOrder

            workers = [ByteWorker(self._stages) for _ in range(2 * jobs)]
            InOrder(tasks, self._convert, self._deliver).run(workers, jobs)

    def _convert(self, worker: ByteWorker, task: Task) -> Result:
        name, first_number, data = task.lines
        output, bad = worker.convert(data, task.reader, task.writer)
        if not bad or self._skip_bad:
            return Result(output, [data[start:end] for start, end, _ in bad], None)
        start, _, fault = bad[0]
        output, _ = worker.convert(data[:start], task.reader, task.writer)
        number = first_number + data.count(b"\n", 0, start)
        return Result(output, [], Error(f"{name}:{number}: {task.describe_fault(fault)}"))

    def _deliver(self, result: Result) -> None:
        self._output.write(result.output)
        self.skipped_lines += len(result.bad_lines)
        if self._rejects and result.bad_lines:
            self._rejects.write(b"".join(result.bad_lines))
        if result.failure:
            raise result.failure
