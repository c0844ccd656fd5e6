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

    task: Task
    output: memoryview
    bad_lines: list[tuple[int, str]]  # the index of each among the task's lines, and its fault

    def first_failure(self) -> str:
        """The message for the first bad line."""
        index, fault = self.bad_lines[0]
        lines = self.task.lines
        return f"{lines.name}:{lines.first_number + index}: {self.task.describe_fault(fault)}"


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
        self.first_failure = ""
        self.has_good_lines = False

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
        data = task.lines.data
        output, bad = worker.convert(data, task.reader, task.writer)
        if bad and not self._skip_bad:
            output, _ = worker.convert(data[: bad[0][0]], task.reader, task.writer)
        bad_lines, index, counted_to = [], 0, 0
        for start, fault in bad:
            index, counted_to = index + data.count(b"\n", counted_to, start), start
            bad_lines.append((index, fault))
        return Result(task, output, bad_lines)

    def _deliver(self, result: Result) -> None:
        self._output.write(result.output)
        lines, bad_lines = result.task.lines, result.bad_lines
        if self._skip_bad and not self.has_good_lines:
            self.has_good_lines = sum(bool(line.strip()) for line in lines.data.split(b"\n")) > len(bad_lines)
        if not bad_lines:
            return
        if not self._skip_bad:
            raise Error(f"{result.first_failure()}, or pass over such lines with --skip-bad")
        self.skipped_lines += len(bad_lines)
        self.first_failure = self.first_failure or result.first_failure()
        if self._rejects:
            self._rejects.write(lines.as_saved(index for index, _ in bad_lines))
