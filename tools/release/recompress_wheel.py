"""Packs wheels again with libdeflate, which beats zlib on the models: python recompress_wheel.py WHEEL"""

import sys
import zipfile
from pathlib import Path

import deflate

BEST_LEVEL = 12


class WholeFileCompressor:
    """Has the methods of zlib's compressor, for a file that is written in one piece."""

    def compress(self, data: bytes) -> bytes:
        return bytes(deflate.deflate_compress(data, BEST_LEVEL))

    def flush(self) -> bytes:
        return b""


def recompress(path: Path) -> None:
    packed = path.with_suffix(".part")
    with zipfile.ZipFile(path) as source, zipfile.ZipFile(packed, "w") as target:
        for member in source.infolist():
            data = source.read(member)
            member.compress_type = zipfile.ZIP_DEFLATED if data else zipfile.ZIP_STORED
            with target.open(member, "w") as file:
                if data:  # zipfile has no public way to choose its compressor
                    file._compressor = WholeFileCompressor()  # type: ignore[attr-defined]
                    file.write(data)
    with zipfile.ZipFile(packed) as result:
        if faulty := result.testzip():
            raise SystemExit(f"{packed}: {faulty} does not unpack")
    packed.replace(path)


if __name__ == "__main__":
    for name in sys.argv[1:]:
        recompress(Path(name))
