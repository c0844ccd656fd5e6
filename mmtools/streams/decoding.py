"""Any supported encoding to UTF-8, and the policy for bytes that are valid in none."""

import codecs
import itertools

from mmtools.errors import Error
from mmtools.kernel.core.scan import is_utf8, survey
from mmtools.lean import Callable, Iterator
from mmtools.streams.descriptors import peek
from mmtools.streams.encodings import InputOptions, to_bytes

SAMPLE_BYTES = 4096
FOREIGN_LINES_IN_A_ROW = 16
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
SURROGATE = b"\xed[\xa0-\xbf]."
ASCII = bytes(range(128))


class UndecodableInput(Exception):
    """Bytes that are not valid in the file's encoding."""


def _encoding_named(label: str) -> str:
    if label.lower() in ("utf-8", "utf8"):
        return "utf-8"
    from mmtools.streams.legacy_codecs import encoding_named

    return encoding_named(label)


def _is_foreign(data: bytes) -> bool:
    """Legacy text read as UTF-8 is over half invalid; a stray byte or a clipped character is not."""
    from mmtools.streams.guess_encoding import invalid_share

    invalid, beyond_ascii = invalid_share(data)
    return invalid > 2 and invalid * 3 > beyond_ascii


class Decoding:
    """The encoding of one file, settled by -e, by its first bytes, or at its first text beyond ASCII."""

    def __init__(self, name: str, options: InputOptions) -> None:
        self._name = name
        self._options = options
        self._codec = _encoding_named(options.encoding) if options.encoding else None
        self._decode: Callable[[bytes], str] | None = None
        self._advice = f"name the encoding with {options.encoding_flag}"
        self.wide_codec: str | None = None
        self.is_plain_utf8 = True
        self._foreign_lines = 0
        self._has_warned = False

    def start(self, chunks: Iterator[bytes]) -> Iterator[bytes]:
        """Drop a byte-order mark, and convert here the encodings in which LF is not a byte."""
        head = peek(chunks, list(BYTE_ORDER_MARKS))
        mark = next((mark for mark in BYTE_ORDER_MARKS if head.startswith(mark)), None)
        if mark:
            self._codec, head = BYTE_ORDER_MARKS[mark], head[len(mark) :]
            self.is_plain_utf8 = False
        elif self._codec is None and (b"\n\0" in head[:SAMPLE_BYTES] or b"\0\n" in head[:SAMPLE_BYTES]):
            from mmtools.streams.guess_encoding import unmarked_utf16

            self._codec = unmarked_utf16(head)
            if self._codec:
                self._options.reporter.say(f"{self._name}: reading as {self._codec.upper()}")
        chunks = itertools.chain([head], chunks)
        if self._codec and self._codec.startswith(("utf-16", "utf-32")):
            self.wide_codec, self.is_plain_utf8 = self._codec, False
            return self._from_wide(chunks, self._codec)
        if self._codec:
            self._settle(self._codec)
        return chunks

    def _from_wide(self, chunks: Iterator[bytes], codec: str) -> Iterator[bytes]:
        decoder = codecs.getincrementaldecoder(codec)("surrogatepass")
        try:
            for chunk in chunks:
                yield decoder.decode(chunk).encode("utf-8", "surrogatepass")
            decoder.decode(b"", final=True)
        except UnicodeDecodeError as error:
            raise UndecodableInput(f"not valid {codec.upper()} ({error.reason})") from None

    def _settle(self, codec: str) -> None:
        self._codec = codec
        if codec != "utf-8":
            from mmtools.streams.legacy_codecs import LegacyDecoder

            self._decode, self.is_plain_utf8 = LegacyDecoder(codec).decode, False

    def wants_more(self, lines: bytes) -> bool:
        """Would these lines settle the encoding, on little evidence?"""
        if self._codec is not None or lines.isascii():
            return False
        return all(
            len(part.translate(None, ASCII)) < SAMPLE_BYTES // 16 for part in (lines[:SAMPLE_BYTES], lines)
        )

    def _guess(self, lines: bytes, number: int) -> None:
        if lines.isascii():
            if b"\x1b" in lines and any(shift in lines for shift in (b"\x1b$B", b"\x1b$@", b"\x1b(I")):
                self._options.reporter.say(f"{self._name}: reading as ISO-2022-JP")
                self._settle("iso-2022-jp")
            return
        if is_utf8(lines):
            self._settle("utf-8")
            return
        from mmtools.streams.guess_encoding import invalid_share, is_mostly_utf8, likely_encodings

        first, sample = _first_foreign_text(lines)
        if is_mostly_utf8(sample):
            self._settle("utf-8")
            return
        where, likely = f"{self._name}:{number + first}", likely_encodings(sample)
        invalid, beyond_ascii = invalid_share(sample)
        if len(likely) == 1:
            self._options.reporter.say(f"{self._name}: reading as {likely[0].name}")
            self._settle(likely[0].codec)
        elif self._options.encoding_if_unclear:
            self._settle(_encoding_named(self._options.encoding_if_unclear))
        elif likely:
            names = " or ".join(candidate.name for candidate in likely)
            raise Error(f"{where}: not UTF-8, and could be {names}; {self._advice}")
        elif invalid > 16 and invalid * 2 > beyond_ascii:
            raise Error(f"{where}: not UTF-8, CP932, EUC-JP, GB18030 or Big5; {self._advice}")
        else:
            self._settle("utf-8")

    def convert(self, lines: bytes, number: int) -> Iterator[tuple[bytes, int]]:
        """Yield the lines as UTF-8, and their number. Before an error, yield those that precede it."""
        if self._codec is None:
            self._guess(lines, number)
        if self._decode:
            lines = self._recoded(self._decode, lines, number)
        is_valid, has_marks, count = survey(lines)
        if has_marks:  # of files that were joined by cat
            lines = lines.removeprefix(codecs.BOM_UTF8).replace(b"\n" + codecs.BOM_UTF8, b"\n")
        if is_valid:
            self._foreign_lines *= bool(self._foreign_lines) and lines.isascii()
            yield lines, count
            return
        end, failure = self._judge(lines, number)
        if end:
            kept = lines[:end]
            if self.wide_codec:
                import re

                kept = re.sub(SURROGATE, "\ufffd".encode(), kept)
            if self._options.errors == "replace":
                kept = kept.decode("utf-8", "replace").encode()
            yield kept, kept.count(b"\n")
        if failure:
            raise failure

    def _recoded(self, decode: Callable[[bytes], str], lines: bytes, number: int) -> bytes:
        """A decoder holds back a clipped character with the LF after it; more LFs make it decide."""
        try:
            text = decode(lines + b"\n\n\n")
            if text.endswith("\n\n\n\n"):
                return to_bytes(text[:-3])
            fault = len(lines) - 1
        except UnicodeError as error:
            fault = getattr(error, "start", 0)
        where = f"{self._name}:{number + lines.count(10, 0, fault)}"
        raise Error(f"{where}: not valid {self._codec}; {self._advice}")

    def _judge(self, lines: bytes, first_number: int) -> tuple[int, Error | None]:
        """Return how many bytes may go on, and why no more."""
        start = 0
        for number, line in enumerate(lines.split(b"\n"), first_number):
            if not is_utf8(line):
                where = f"{self._name}:{number}"
                if self._options.errors == "strict":
                    advice = f"{self._advice}, or use --errors pass"
                    return start, Error(f"{where}: invalid bytes; {advice}")
                self._foreign_lines = self._foreign_lines + 1 if _is_foreign(line) else 0
                if self._foreign_lines >= FOREIGN_LINES_IN_A_ROW and not self._options.encoding:
                    cause = "many lines in a row are in another encoding"
                    return start, Error(
                        f"{where}: {cause}; split the file, or name one with {self._options.encoding_flag}"
                    )
                if not self._has_warned:
                    action = (
                        "replaced"
                        if self._options.errors == "replace" or self.wide_codec
                        else "passed through"
                    )
                    self._options.reporter.say(
                        f"{where}: invalid bytes are {action}, here and in later lines"
                    )
                    self._has_warned = True
            elif not line.isascii():
                self._foreign_lines = 0
            start += len(line) + 1
        return len(lines), None


def _first_foreign_text(lines: bytes) -> tuple[int, bytes]:
    """The index of the first line beyond ASCII, and a sample of such lines from there on."""
    found = [(index, line) for index, line in enumerate(lines.split(b"\n")) if not line.isascii()]
    first_line = found[0][1]
    ascii_head = len(first_line) - len(first_line.lstrip(ASCII))
    return found[0][0], b"\n".join(line for _, line in found[:SAMPLE_BYTES])[ascii_head:][:SAMPLE_BYTES]
