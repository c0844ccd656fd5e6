"""The commands. Each module has a class `Arguments`, whose docstring is its help, and `run`."""

import gc
import os
import sys

from mmtools import __version__
from mmtools.commands.parsing import parse
from mmtools.errors import Error, UsageError, file_error
from mmtools.kernel.core.system import reuse_freed_memory
from mmtools.lean import TYPE_CHECKING, Callable, NoReturn, import_module
from mmtools.report import printable

if TYPE_CHECKING:
    import signal
else:
    import _signal as signal  # the same, without the import of enum

COMMANDS = {
    "segment": "segment",
    "postproc": "postproc",
    "postproc-merge": "postproc",
    "tag": "tag",
    "count": "count",
    "keywords": "keywords",
    "sentences": "sentences",
    "build-dict": "build_dict",
    "learn-rules": "learn_rules",
    "learn-gaps": "learn_gaps",
    "learn-costs": "learn_costs",
    "learn-cis": "learn_cis",
    "score": "score",
    "consistency": "consistency",
}
# The libraries that are not installed by default, each with what needs it and its extra.
EXTRAS = {"numpy": ("training", "train"), "scipy": ("training", "train"), "pyarrow": ("Parquet", "parquet")}


def _fail(name: str, message: object, status: int) -> int:
    if sys.stderr is not None:
        print(printable(f"{name}: {message}".replace("\n", " ")), file=sys.stderr, flush=True)
    return status


def run_command(command: str, argv: list[str]) -> int:
    """Return the exit status. Whatever a user can cause ends in one line, not a traceback."""
    name = f"mm-{command}"
    try:
        module = import_module(f"mmtools.commands.{COMMANDS[command]}")
        arguments = parse(module.Arguments, name, argv)
        if arguments is not None:
            arguments.check()
            module.run(arguments)
    except UsageError as error:
        return _fail(name, error, 2)
    except Error as error:
        return _fail(name, error, 1)
    except BrokenPipeError:
        return 128 + signal.SIGPIPE
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
    except OSError as error:
        return _fail(name, file_error(str(error.filename or "<stdout>"), error), 1)
    except MemoryError:
        return _fail(name, "out of memory; use shorter lines or a smaller corpus", 1)
    except OverflowError as error:
        return _fail(name, f"{error}; use a smaller lexicon or corpus", 1)
    except ModuleNotFoundError as error:
        library = (error.name or "").partition(".")[0]
        if library not in EXTRAS:
            raise
        job, extra = EXTRAS[library]
        return _fail(name, f"{job} needs {library}; pip install {library}, or the extra mmtools[{extra}]", 1)
    return 0


def _main(command: str, argv: list[str]) -> NoReturn:
    for stream in (sys.stdout, sys.stderr):
        if stream is not None:
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")  # type: ignore[union-attr]
    for number in (signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) == signal.SIG_DFL:  # unwind, so that no half-written file stays
            signal.signal(number, lambda received, _: sys.exit(128 + received))
    # BLAS threads slow L-BFGS down on a busy machine, and make its sums depend on the number of cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.disable()  # nothing here makes cycles, and passes over a dictionary's millions of objects are slow
    reuse_freed_memory()
    status = run_command(command, argv)
    if status == 128 + signal.SIGINT:  # a shell stops its loop only if the signal itself ended us
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        signal.raise_signal(signal.SIGINT)
    # All output is written by now. Python's own shutdown would only add time, and wait on blocked threads.
    os._exit(status)


def _script(command: str) -> Callable[[], NoReturn]:
    return lambda: _main(command, sys.argv[1:])


def module_main() -> NoReturn:
    """Run the command that the first argument names."""
    command = sys.argv[1].removeprefix("mm-") if len(sys.argv) > 1 else ""
    if command in COMMANDS:
        _main(command, sys.argv[2:])
    if command == "--version":
        print(f"mmtools {__version__}")
    elif command in ("-h", "--help"):
        print(f"Usage: python -m mmtools COMMAND [ARGUMENT...]\n\nCommands: {', '.join(COMMANDS)}")
        print("\nExample: python -m mmtools segment --help")
    else:
        sys.exit(_fail("mmtools", f"no command {command!r}; choose one of {', '.join(COMMANDS)}", 2))
    sys.exit(0)


segment_main = _script("segment")
postproc_main = _script("postproc")
postproc_merge_main = _script("postproc-merge")
tag_main = _script("tag")
count_main = _script("count")
keywords_main = _script("keywords")
sentences_main = _script("sentences")
build_dict_main = _script("build-dict")
learn_rules_main = _script("learn-rules")
learn_gaps_main = _script("learn-gaps")
learn_costs_main = _script("learn-costs")
learn_cis_main = _script("learn-cis")
score_main = _script("score")
consistency_main = _script("consistency")
