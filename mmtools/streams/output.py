"""Standard output, or a file that appears whole or not at all."""

import os
import stat

from mmtools.errors import Error, file_error
from mmtools.kernel.core.system import widen_pipe
from mmtools.lean import Iterable
from mmtools.streams.compression import Packed, compressor_for
from mmtools.streams.descriptors import write_all
from mmtools.streams.encodings import lines_to_bytes

MOST_LINKS = 40
FLUSH_BYTES = 2 << 20


class NamingErrors:
    """A context that turns an error of the system into ours, about this file."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __enter__(self) -> None:
        pass

    def __exit__(self, _: object, error: BaseException | None, __: object) -> None:
        if isinstance(error, OSError) and not isinstance(error, BrokenPipeError):
            raise file_error(self._name, error) from None


def temporary_beside(path: str) -> str:
    """A new hidden name in the same folder, from which a rename is atomic."""
    folder, name = os.path.split(path)
    return os.path.join(folder, f".{name[:40]}.{os.urandom(4).hex()}.part")


def _descriptor_named(path: str) -> int | None:
    """For /dev/stdout, /dev/fd/3 and links to them, the descriptor that we were given."""
    own_folders = {os.path.realpath("/dev/fd"), os.path.realpath("/proc/self/fd")}
    for _ in range(MOST_LINKS):
        folder, name = os.path.split(path)
        if name.isdecimal() and os.path.realpath(folder) in own_folders:
            return int(name)
        if not os.path.islink(path):
            break
        path = os.path.join(folder, os.readlink(path))
    return None


def _copy_owner_and_mode(earlier: os.stat_result, descriptor: int) -> None:
    for user, group in ((-1, earlier.st_gid), (earlier.st_uid, -1)):
        try:
            os.fchown(descriptor, user, group)
        except OSError:  # only root may give a file away
            continue
    os.fchmod(descriptor, stat.S_IMODE(earlier.st_mode))


def file_identity(path: str, standard_descriptor: int) -> object:
    """Equal for any two paths to one file, with - for the standard one. None for a terminal or /dev/null."""
    try:
        status = os.stat(standard_descriptor if path == "-" else path)
    except OSError:
        return os.path.realpath(path)
    return None if stat.S_ISCHR(status.st_mode) else (status.st_dev, status.st_ino)


class Output:
    """A file is written under another name and renamed, so its readers keep the old one."""

    def __init__(self, path: str | None, jobs: int = 1) -> None:
        self._path = None if path == "-" else path
        self._name = self._path or "<stdout>"
        self._compressor = compressor_for(self._name, jobs)
        self._temporary: str | None = None
        self._flushed = 0

    def __enter__(self) -> "Output":
        with NamingErrors(self._name):
            self._descriptor = os.dup(1) if self._path is None else self._open(self._path)
        widen_pipe(self._descriptor)
        return self

    def _open(self, path: str) -> int:
        if (inherited := _descriptor_named(path)) is not None:
            return os.dup(inherited)  # opening it again would lose the place that other writers share
        if not os.path.basename(path):
            raise Error(f"{path}: that is the name of a folder; name a file in it")
        earlier = os.stat(path) if os.path.exists(path) else None
        if earlier and not stat.S_ISREG(earlier.st_mode):
            return os.open(path, os.O_WRONLY | os.O_APPEND)
        if earlier and not (earlier.st_mode & 0o222 and os.access(path, os.W_OK)):
            raise Error(f"{path}: the file is read-only; allow writing with chmod, or name another")
        self._target = os.path.realpath(path)
        descriptor = self._create_temporary()
        if earlier:
            _copy_owner_and_mode(earlier, descriptor)
        return descriptor

    def _create_temporary(self) -> int:
        folder, self._temporary = os.path.dirname(self._target), temporary_beside(self._target)
        try:
            return os.open(self._temporary, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o666)
        except (FileNotFoundError, NotADirectoryError):
            raise Error(f"{folder}: no such folder; create it, or check the path") from None
        except PermissionError:
            advice = "check the folder's permissions, or redirect the output with >"
            raise Error(f"{folder}: no new file can be made in this folder; {advice}") from None

    def packed(self, data: bytes | memoryview) -> Packed:
        """Do as much of the compressing as any thread can, in any order."""
        return self._compressor.pack(data) if self._compressor else Packed(data)

    def write_packed(self, packed: Packed) -> None:
        """Write what `packed` gave."""
        with NamingErrors(self._name):
            write_all(self._descriptor, self._compressor.finish(packed) if self._compressor else packed.data)
            if self._temporary and hasattr(os, "posix_fadvise"):
                self._start_flushing()

    def _start_flushing(self) -> None:
        """The disk can work while we do, so that the last wait for it is short."""
        size = os.lseek(self._descriptor, 0, os.SEEK_CUR) // FLUSH_BYTES * FLUSH_BYTES
        if size > self._flushed:
            os.posix_fadvise(self._descriptor, self._flushed, size - self._flushed, os.POSIX_FADV_DONTNEED)
            self._flushed = size

    def write(self, data: bytes | memoryview) -> None:
        """Compress the data if the name asks for that, and write it."""
        self.write_packed(self.packed(data))

    def write_lines(self, lines: Iterable[str]) -> None:
        """Write each line with an LF after it."""
        self.write(lines_to_bytes(lines))

    def __exit__(self, failure: object, *_: object) -> None:
        try:
            with NamingErrors(self._name):
                try:
                    if self._compressor and not failure:
                        write_all(self._descriptor, self._compressor.flush())
                    if self._temporary and not failure:
                        os.fsync(self._descriptor)  # or a crash could leave the new name on an empty file
                finally:
                    os.close(self._descriptor)
                if self._temporary and not failure:
                    os.replace(self._temporary, self._target)
        finally:
            if self._temporary and os.path.lexists(self._temporary):
                os.unlink(self._temporary)
