"""Standard output, or a file that appears whole or not at all."""

import contextlib
import os
import stat
from collections.abc import Iterable, Iterator

from mmtools.errors import Error, file_error
from mmtools.streams.compression import compressor_for
from mmtools.streams.descriptors import widen_pipe, write_all
from mmtools.streams.encodings import lines_to_bytes


@contextlib.contextmanager
def naming_errors(name: str) -> Iterator[None]:
    """Turn an error of the system into ours, about this file."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise file_error(name, error) from None


def temporary_beside(path: str) -> str:
    """A new hidden name in the same folder, from which a rename is atomic."""
    folder, name = os.path.split(path)
    return os.path.join(folder, f".{name[:40]}.{os.urandom(4).hex()}.part")


class Output:
    """A file is written under another name and renamed, so its readers keep the old one."""

    def __init__(self, path: str | None) -> None:
        self._path = None if path == "-" else path
        self._name = self._path or "<stdout>"
        self._compressor = compressor_for(self._name)
        self._temporary: str | None = None

    def __enter__(self) -> "Output":
        with naming_errors(self._name):
            self._descriptor = os.dup(1) if self._path is None else self._open(self._path)
        widen_pipe(self._descriptor)
        return self

    def _open(self, path: str) -> int:
        mode = os.stat(path).st_mode if os.path.exists(path) else None
        if (mode is not None and not stat.S_ISREG(mode)) or path.startswith(("/dev/std", "/dev/fd/")):
            return os.open(path, os.O_WRONLY | os.O_APPEND)
        self._target = os.path.realpath(path)
        self._temporary = temporary_beside(self._target)
        descriptor = os.open(self._temporary, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o666)
        if mode is not None:
            os.fchmod(descriptor, stat.S_IMODE(mode))
        return descriptor

    def write(self, data: bytes | memoryview) -> None:
        """Compress the data if the name asks for that, and write it."""
        with naming_errors(self._name):
            write_all(self._descriptor, self._compressor.compress(data) if self._compressor else data)

    def write_lines(self, lines: Iterable[str]) -> None:
        """Write each line with an LF after it."""
        self.write(lines_to_bytes(lines))

    def __exit__(self, failure: object, *_: object) -> None:
        try:
            with naming_errors(self._name):
                try:
                    if self._compressor and not failure:
                        write_all(self._descriptor, self._compressor.flush())
                finally:
                    os.close(self._descriptor)
                if self._temporary and not failure:
                    os.replace(self._temporary, self._target)
        finally:
            if self._temporary:
                with contextlib.suppress(FileNotFoundError):
                    os.unlink(self._temporary)


@contextlib.contextmanager
def output_folder(path: str, file_names: Iterable[str]) -> Iterator[str]:
    """A folder that appears whole or not at all. It replaces only one that holds no other files."""
    import shutil

    target = os.path.realpath(path)
    new, old = temporary_beside(target), temporary_beside(target)
    with naming_errors(path):
        if others := set(os.listdir(target) if os.path.exists(target) else ()) - set(file_names):
            raise Error(f"{path}: the folder holds other files, such as {min(others)}; name a new one")
        os.mkdir(new)
    try:
        yield new
        with naming_errors(path):
            if os.path.exists(target):
                os.rename(target, old)
            os.rename(new, target)
    finally:
        if os.path.exists(old) and not os.path.exists(target):
            os.rename(old, target)
        for leftover in (new, old):
            shutil.rmtree(leftover, ignore_errors=True)
