"""Runs a command's stages over its files."""

import os

from mmtools.commands.hints import with_language_hint
from mmtools.commands.parquet_options import FilterWithParquet
from mmtools.commands.stream_options import Filter, Streaming
from mmtools.errors import Error, UsageError
from mmtools.formats.layout import Layout
from mmtools.formats.tasks import FileTasks
from mmtools.kernel.core.stage import Stage
from mmtools.kernel.formats.base import Writer
from mmtools.lean import Callable, Iterator, Sequence
from mmtools.report import counted
from mmtools.streams.descriptors import usable_cores
from mmtools.streams.output import Output, file_identity
from mmtools.streams.pump import Pump, Task


def tasks_of(
    arguments: Streaming, layout: Layout, counter: Writer | None = None, paths: Sequence[str] = ()
) -> Iterator[Task]:
    """Of these paths, or else of the call's files."""
    return FileTasks(arguments.input_options, layout, arguments.on_formats, counter).of(
        paths or arguments.files
    )


def _check_rejects(arguments: Streaming, rejects: str) -> None:
    identity = file_identity(rejects, 1)
    inputs = [*(arguments.files or ["-"]), *arguments.other_inputs()]
    if identity and identity in [file_identity(path, 0) for path in inputs]:
        raise UsageError(f"--rejects {rejects} would overwrite an input; name another file")
    if identity and identity == file_identity(arguments.output or "-", 1):
        raise UsageError(f"--rejects {rejects} is the output too; name another file")


def with_pump(
    arguments: Streaming, stages: Sequence[Stage], work: Callable[[Pump, Output], None], jobs: int = 1
) -> None:
    """Give `work` a pump into the output. At the end, the bad lines are reported."""
    path, on_bad = arguments.rejects, arguments.on_bad()
    if path:
        _check_rejects(arguments, path)
    with Output(arguments.output, jobs) as output:
        with Output(path or os.devnull) as rejects:
            pump = Pump(
                stages, output, on_bad, rejects if path else None, jobs, isinstance(arguments, Filter)
            )
            work(pump, output)
        if pump.bad_line_count and not pump.has_good_lines:
            raise Error(f"{pump.first_failure} (every line is bad, so nothing was written)")
    if pump.bad_line_count:
        lines, saved = counted(pump.bad_line_count, "bad line"), f"; they are in {path}" if path else ""
        arguments.reporter.say(f"{'kept' if on_bad == 'keep' else 'skipped'} {lines}{saved}")


def run_filter(arguments: Filter, stages: Sequence[Stage], tasks: Iterator[Task]) -> None:
    """Run the tasks into the output."""
    with_pump(arguments, stages, lambda pump, _: pump.run(tasks), arguments.jobs or usable_cores())


def run_on_text(
    arguments: FilterWithParquet, stages: Sequence[Stage], layout: Layout, doubts_language: bool = False
) -> None:
    """Run stages that take raw text, on lines or on a table's column."""
    if arguments.table_format:
        from mmtools.commands.running_on_tables import run_on_tables

        return run_on_tables(arguments, stages, layout, doubts_language)
    tasks = tasks_of(arguments, layout)
    return run_filter(
        arguments, stages, with_language_hint(tasks, arguments.reporter) if doubts_language else tasks
    )
