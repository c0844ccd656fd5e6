"""Moves blocks from the input through the kernel to the output, in order, on any number of threads."""

from mmtools.errors import Error
from mmtools.kernel.core.stage import Stage
from mmtools.kernel.formats.base import Reader, Writer
from mmtools.kernel.workers.byte_worker import ByteWorker
from mmtools.lean import Callable, Iterator, Literal, NamedTuple, Sequence
from mmtools.streams.compression import Packed
from mmtools.streams.lines import Lines
from mmtools.streams.output import Output

OnBad = Literal["stop", "skip", "keep"]


class Task(NamedTuple):
    """Lines, and how to convert them."""

    lines: Lines
    reader: Reader
    writer: Writer
    describe_fault: Callable[[str], str]
    for_bad_line: bytes = b""  # is written in its place if it is kept; if empty, the line itself is
    preface: bytes = b""  # is written as it is, by a task without lines


class Result(NamedTuple):
    """What became of a task."""

    task: Task
    output: Packed
    bad_lines: list[tuple[range, str]]  # the indices of each record among the task's lines, and its fault

    def first_failure(self) -> str:
        """The message for the first bad line."""
        indices, fault = self.bad_lines[0]
        lines = self.task.lines
        return f"{lines.name}:{lines.first_number + indices[0]}: {self.task.describe_fault(fault)}"


class Pump:
    """Converts tasks, and delivers their output and their bad lines."""

    def __init__(
        self,
        stages: Sequence[Stage],
        output: Output,
        on_bad: OnBad,
        rejects: Output | None,
        jobs: int,
        can_keep: bool = True,
    ) -> None:
        self._lenient_flags = "--skip-bad or --keep-bad" if can_keep else "--skip-bad"
        self._stages = stages
        self._output = output
        self._on_bad = on_bad
        self._rejects = rejects
        self._jobs = jobs
        self.bad_line_count = 0
        self.first_failure = ""
        self.has_good_lines = False

    def run(self, tasks: Iterator[Task]) -> None:
        """Convert all the tasks."""
        if self._jobs == 1:
            worker = ByteWorker(self._stages)
            for task in tasks:
                self._deliver(self._convert(worker, task))
        else:
            from mmtools.streams.threads import InOrder

            workers = [ByteWorker(self._stages) for _ in range(2 * self._jobs)]
            InOrder(tasks, self._convert, self._deliver).run(workers, self._jobs)

    def _convert(self, worker: ByteWorker, task: Task) -> Result:
        data = task.lines.data
        output, bad = worker.convert(
            data, task.reader, task.writer, task.for_bad_line if self._on_bad == "keep" else None
        )
        if bad and self._on_bad == "stop":
            output, _ = worker.convert(data[: bad[0][0]], task.reader, task.writer)
        bad_lines, index, counted_to = [], 0, 0
        for start, size, fault in bad:
            index, counted_to = index + data.count(b"\n", counted_to, start), start
            bad_lines.append((range(index, index + 1 + data.count(b"\n", start, start + size)), fault))
        return Result(task, self._output.packed(task.preface or output), bad_lines)

    def _deliver(self, result: Result) -> None:
        self._output.write_packed(result.output)
        lines, bad_indices = (
            result.task.lines,
            [index for indices, _ in result.bad_lines for index in indices],
        )
        if self._on_bad != "stop" and not self.has_good_lines:
            bad = set(bad_indices)
            self.has_good_lines = any(
                line.strip() and k not in bad for k, line in enumerate(lines.data.split(b"\n"))
            )
        if not bad_indices:
            return
        if self._on_bad == "stop":
            raise Error(f"{result.first_failure()}, or pass over such lines with {self._lenient_flags}")
        self.bad_line_count += len(result.bad_lines)
        self.first_failure = self.first_failure or result.first_failure()
        if self._rejects:
            self._rejects.write(lines.as_saved(bad_indices))
