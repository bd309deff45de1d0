"""From a file as it was saved, in any compression and encoding, to numbered lines as they arrive."""

import codecs
import io
import json
import logging
import os
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from itertools import chain, count, islice
from typing import IO, Any, NamedTuple, TypeAlias

from rwd2.errors import Action, InputError, LimitError, Part, at, notice

Source: TypeAlias = str | os.PathLike[str] | IO[str] | IO[bytes]
"""A path, "-" for standard input, or an open file."""

MAX_LINE_LENGTH = 64_000_000
MAX_HELD_LINES = 1_000_000
"""With MAX_LINE_LENGTH characters in all, the most that is held at once: to look ahead, or as one value."""
_CHUNK = 1 << 16
_SKIPPED = re.compile(
    r"""[\s,;"]*$                                 # blank, or a spreadsheet's empty row
    | \s*("?\#(?!N/A|[A-Z/0]+[!?])|%|//)          # a comment, but not a spreadsheet's error such as #REF!
    | ```\w{0,12}\s*$                             # a Markdown fence
    | (?=[-=+|:\s]++$).*(--|==)                   # a rule under a header
    | sep=.\s*$                                   # Excel's hint at the delimiter
    """,
    re.VERBOSE,
)
_BINARY_KINDS: dict[bytes, tuple[Part, ...]] = {
    b"PK\x03\x04": ("a zip archive, an .npz or a workbook. Unpack it, or save the sheet as CSV.",),
    b"\xd0\xcf\x11\xe0": ("a workbook. Save the sheet as CSV.",),
    b"SQLite format 3": ("a database. ", Action("export"), " writes the graphs of a search."),
}
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\x1a"))  # byte-order marks, zero-width spaces, DOS's end


class Line(NamedTuple):
    """A line of a file, without its ending."""

    source: str
    number: int
    text: str

    @property
    def place(self) -> str:
        """The file and the line, for messages."""
        return f"{self.source}, line {self.number}"

    @property
    def shown(self) -> str:
        """The start of the text, quoted for messages."""
        return repr(self.text.strip()[:60])

    def error(self, *cause: Part, remedy: str | tuple[Part, ...] = ()) -> InputError:
        """Return an error that names this line."""
        return InputError(f"{self.place}: ", *cause, remedy=remedy)

    def note(self, reading: str) -> None:
        """Tell the user how this line was read, where they might have meant something else."""
        notice(f"{self.place}: note: {reading}", level=logging.WARNING)


def source_name(source: Source) -> str:
    """Return what messages call the source."""
    name = os.fspath(source) if isinstance(source, str | os.PathLike) else getattr(source, "name", None)
    return "standard input" if name in ("-", "<stdin>") else name if isinstance(name, str) else "the input"


class Text:
    """The lines of a file, blank ones and comments too. One may look ahead at will, and then read once."""

    def __init__(self, name: str, chunks: Iterator[bytes]) -> None:
        self._blocks = _numbered(name, chunks)
        self.seen: list[Line] = []

    def ahead(self) -> Iterator[Line]:
        """Yield the lines from the first on, waiting for no more of them than are asked for."""
        return held(self._remembered())

    def head(self, most: int) -> list[Line]:
        """Return the first lines that are neither blank nor comments."""
        return list(islice(filter(is_content, self.ahead()), most))

    def _remembered(self) -> Iterator[Line]:
        for position in count():
            if position == len(self.seen):
                self.seen += next(self._blocks, [])
            if position == len(self.seen):
                return
            yield self.seen[position]

    def blocks(self) -> Iterator[list[Line]]:
        """Yield the lines in blocks. A block is what had arrived: none waits for more input to fill it."""
        return chain([self.seen], self._blocks)

    def __iter__(self) -> Iterator[Line]:
        return chain.from_iterable(self.blocks())


def is_content(line: Line) -> bool:
    """Return whether the line is neither blank nor a comment."""
    return not _SKIPPED.match(line.text)


def held(lines: Iterable[Line], characters: int = MAX_LINE_LENGTH) -> Iterator[Line]:
    """Yield lines that the caller will keep in memory, and refuse too many."""
    size = 0
    for taken, line in enumerate(lines):
        size += len(line.text)
        if size > characters or taken == MAX_HELD_LINES:
            limit = f"{characters:,} characters" if size > characters else f"{MAX_HELD_LINES:,} lines"
            raise LimitError(f"{line.place}: rwd2 holds at most {limit} of such text. graph6 is far shorter.")
        yield line


def read_blocks(source: Source) -> Iterator[list[Line]]:
    """Yield the lines that are neither blank nor comments, in blocks as they arrive."""
    return (list(filter(is_content, block)) for block in _numbered(source_name(source), read_chunks(source)))


def _numbered(name: str, chunks: Iterator[bytes]) -> Iterator[list[Line]]:
    start = 1
    with at(name):
        for texts in _split(_decoded(chunks)):
            yield [Line(name, number, text) for number, text in enumerate(texts, start)]
            start += len(texts)


def read_chunks(source: Source) -> Iterator[bytes]:
    """Yield the bytes of a source as they arrive, uncompressed. A file that is open as text gives UTF-8."""
    from xopen import xopen

    file: Any = getattr(sys.stdin, "buffer", sys.stdin) if source == "-" else source
    is_path = isinstance(file, str | os.PathLike)
    if not is_path and not hasattr(file, "read"):
        kind = type(file).__name__
        raise InputError(
            f"graphs are read from a path or an open file, not {kind}." if file else "it is closed."
        )
    try:
        with open(file, "rb") if is_path else nullcontext(file) as file:
            if isinstance(file.read(0), str):
                yield from iter(lambda: file.readline(_CHUNK).encode(), b"")
            else:
                unpacked = xopen(io.BufferedReader(_Nameless(file), _CHUNK), "rb", threads=0)
                yield from iter(lambda: _arrived(unpacked, _CHUNK), b"")
    except MemoryError:
        raise
    except Exception as error:  # each decompressor has errors of its own
        cause = getattr(error, "strerror", None) or f"it is damaged or cut short: {error}"
        raise InputError(f"cannot read it: {cause}.") from None


class _Nameless(io.RawIOBase):
    """A file for xopen, which would close the user's own, and believe its name over its content."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = _arrived(self._file, len(buffer))
        buffer[: len(data)] = data
        return len(data)


def _arrived(file: Any, size: int) -> bytes:
    """Return the bytes that have arrived: enough for a magic number, unless they end a line or the file."""
    read, data = getattr(file, "read1", file.read), b""
    while len(data) < min(size, 16) and b"\n" not in data and (more := read(size - len(data))):
        data += more
    return data


def _decoded(chunks: Iterator[bytes]) -> Iterator[str]:
    start = next(chunks, b"")
    for magic, kind in _BINARY_KINDS.items():
        if start.startswith(magic):
            raise InputError("this is ", *kind)
    encoding = json.detect_encoding(start[:2] if len(start) == 3 else start)  # looks at the first bytes only
    errors = "rwd2-windows" if encoding.startswith("utf-8") else "strict"
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)(errors), translate=True)
    try:
        yield from map(decoder.decode, chain([start], chunks))
        yield decoder.decode(b"", final=True) + "\n"
    except UnicodeError as error:
        raise InputError(
            f"the text is damaged, or in an encoding that rwd2 does not know: {error}."
        ) from None


def _as_windows_text(error: Any) -> tuple[str, int]:
    """Read the bytes that are not UTF-8 as Windows-1252, keeping different bytes different."""
    return error.object[error.start : error.end].decode("cp1252", "backslashreplace"), error.end


codecs.register_error("rwd2-windows", _as_windows_text)


def _split(pieces: Iterable[str]) -> Iterator[list[str]]:
    """Yield the lines that each piece completes."""
    rest = ""
    for piece in pieces:
        if "\0" in piece:
            raise InputError("this is not a text file: it holds a zero byte.")
        first, *texts = piece.translate(_INVISIBLE).split("\n")
        rest += first
        if len(rest) > MAX_LINE_LENGTH:
            raise LimitError(
                f"a line has more than {MAX_LINE_LENGTH:,} characters, the most that rwd2 reads."
            )
        if texts:
            *texts, rest = rest, *texts
            yield texts
