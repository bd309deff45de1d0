"""From a file as it was saved to numbered lines of text, as soon as they arrive.

Compression, encodings, byte-order marks, line endings, blank lines and comments end here, so no format
needs to know of them.
"""

import codecs
import io
import logging
import os
import re
import sys
import zlib
from collections.abc import Iterable, Iterator
from importlib import import_module
from itertools import chain
from typing import IO, Any, NamedTuple, TypeAlias

from rwd2.errors import InputError, LimitError, at

Source: TypeAlias = str | os.PathLike[str] | IO[str] | IO[bytes]
"""A path, "-" for standard input, or an open file."""

MAX_LINE_LENGTH = 64_000_000
_CHUNK = 1 << 16
_SKIPPED = re.compile(
    r"""[\s,;"]*$                                 # blank, or a spreadsheet's empty row
    | \s*("?\#(?!N/A|[A-Z/0]+[!?])|%|//)          # a comment, but not a spreadsheet's error such as #REF!
    | ```\w{0,12}\s*$                             # a Markdown fence
    | (?=.*(--|==))[-=+|:\s]++$                   # a rule under a header
    | sep=.\s*$                                   # Excel's hint at the delimiter
    """,
    re.VERBOSE,
)
_COMPRESSIONS = {rb"\x1f\x8b": "gzip", rb"\xfd7zXZ": "lzma", rb"BZh\d1AY&SY": "bz2"}
_BINARY_KINDS = {
    b"PK\x03\x04": "a zip archive or a workbook. Unpack it, or save the sheet as CSV",
    b"\xd0\xcf\x11\xe0": "a workbook. Save the sheet as CSV",
    b"SQLite format 3": "a database. `rwd2 export` writes the graphs of a search",
    b"\x93NUMPY": "a numpy file. numpy.savetxt writes a matrix as text",
}
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_INVISIBLE = "\ufeff\u200b\x1a"  # byte-order marks, zero-width spaces and DOS's end of file


class Line(NamedTuple):
    """A line that is neither blank nor a comment."""

    source: str
    number: int
    text: str

    @property
    def place(self) -> str:
        """The file and the line, for messages."""
        return f"{self.source}, line {self.number}"

    def error(self, cause: str) -> InputError:
        """Return an error that names this line."""
        return InputError(f"{self.place}: {cause}")

    def note(self, reading: str) -> None:
        """Tell the user how this line was read, where they might have meant something else."""
        logging.getLogger("rwd2").warning("%s: note: %s", self.place, reading)


def source_name(source: Source) -> str:
    """Return what messages call the source."""
    name = os.fspath(source) if isinstance(source, str | os.PathLike) else getattr(source, "name", None)
    return "standard input" if name in ("-", "<stdin>") else name if isinstance(name, str) else "the input"


def read_blocks(source: Source) -> Iterator[list[Line]]:
    """Yield the lines in blocks. A block is what had arrived: none waits for more input to fill it."""
    name = source_name(source)
    count = 0
    with at(name):
        for texts in _split(_text(source)):
            yield [
                Line(name, number, text)
                for number, text in enumerate(texts, count + 1)
                if not _SKIPPED.match(text)
            ]
            count += len(texts)


def _text(source: Source) -> Iterator[str]:
    try:
        if source == "-":
            if sys.stdin is None:
                raise InputError("it is closed.")
            source = getattr(sys.stdin, "buffer", sys.stdin)
        if isinstance(source, str | os.PathLike):
            with open(source, "rb") as file:
                yield from _decoded(_chunks(file))
        elif not hasattr(source, "read"):
            raise InputError(f"graphs are read from a path or an open file, not {type(source).__name__}.")
        elif isinstance(source.read(0), str):
            yield from iter(lambda: str(source.readline(_CHUNK)), "")
        else:
            yield from _decoded(_chunks(source))
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror or error}.") from None
    except UnicodeError as error:
        raise InputError(
            f"the text is damaged, or in an encoding that rwd2 does not know: {error}."
        ) from None


def _chunks(file: Any) -> Iterator[bytes]:
    read = getattr(file, "read1", file.read)
    while chunk := read(_CHUNK):
        yield chunk


def _decoded(chunks: Iterator[bytes], packed: bool = False) -> Iterator[str]:
    start = b""
    while len(start) < 16 and not re.search(rb"[\r\n]", start) and (chunk := next(chunks, b"")):
        start += chunk
    chunks = chain([start], chunks)
    for magic, module in _COMPRESSIONS.items():
        if re.match(magic, start) and not packed:
            yield from _decoded(_unpacked(chunks, module), packed=True)
            return
    for magic, kind in _BINARY_KINDS.items():
        if start.startswith(magic):
            raise InputError(f"this is {kind}.")
    encoding = _encoding(start)
    decoder = codecs.getincrementaldecoder(encoding)("rwd2-windows" if encoding == "utf-8" else "strict")
    yield from map(decoder.decode, chunks)
    yield decoder.decode(b"", final=True)


def _encoding(start: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding
    if start[:2].count(0) == 1:
        return "utf-16-le" if start[0] else "utf-16-be"
    return "utf-8"


def _as_windows_text(error: UnicodeError) -> tuple[str, int]:
    """Read the bytes that are not UTF-8 as Windows-1252, keeping different bytes different."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "backslashreplace"), error.end


codecs.register_error("rwd2-windows", _as_windows_text)


class _Stream(io.RawIOBase):
    """Chunks of bytes as a file, for the decompressors."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks = chunks
        self._left = b""

    def read(self, size: int = -1, /) -> bytes:
        while len(self._left) < min(size, 2) and (chunk := next(self._chunks, b"")):
            self._left += chunk  # gzip takes a short read of its two magic bytes for damage
        taken, self._left = self._left[:size], self._left[size:]
        return taken


def _unpacked(chunks: Iterator[bytes], module_name: str) -> Iterator[bytes]:
    module = import_module(module_name)
    try:
        yield from _chunks(module.open(_Stream(chunks)))
    except (EOFError, OSError, zlib.error, getattr(module, "LZMAError", OSError)) as error:
        raise InputError(f"the compressed data is damaged or cut short: {error}.") from None


def _split(pieces: Iterable[str]) -> Iterator[list[str]]:
    """Yield the lines that each piece completes. A line ends with LF, CRLF or CR."""
    unfinished: list[str] = []
    length = 0
    after_return = False
    for piece in filter(None, pieces):
        if "\0" in piece:
            raise InputError("this is not a text file: it holds a zero byte.")
        text = piece.removeprefix("\n") if after_return else piece
        after_return = piece.endswith("\r")
        for character in _INVISIBLE:
            text = text.replace(character, "")
        *texts, rest = text.replace("\r\n", "\n").replace("\r", "\n").split("\n")
        if texts:
            texts[0] = "".join(unfinished) + texts[0]
            unfinished, length = [], 0
            yield texts
        unfinished.append(rest)
        length += len(rest)
        if length > MAX_LINE_LENGTH:
            raise LimitError(
                f"a line has more than {MAX_LINE_LENGTH:,} characters, the most that rwd2 reads."
            )
    yield ["".join(unfinished)]
