"""The standard streams, made safe against being closed or full."""

import fcntl
import io
import os
import sys
from typing import Any


class _Forgiving(io.FileIO):
    """A message that cannot be written is lost, and changes no exit status."""

    def write(self, data: Any) -> int:
        try:
            return super().write(data) or len(data)
        except OSError:
            return len(data)


def _stand_in_if_closed(descriptor: int, access: int) -> None:
    """Otherwise the next file opened would take the stream's number, and get what is meant for it."""
    try:
        fcntl.fcntl(descriptor, fcntl.F_GETFD)
    except OSError:
        os.set_inheritable(os.open(os.devnull, access), True)


def secure_streams() -> None:
    """Make it an error to use a closed stdin or stdout, as in other programs, and never one to use stderr."""
    for descriptor, access in enumerate([os.O_WRONLY, os.O_RDONLY, os.O_WRONLY]):
        _stand_in_if_closed(descriptor, access)
    sys.stdin = sys.stdin or open(0)  # noqa: SIM115
    sys.stdout = sys.stdout or open(1, "w")  # noqa: SIM115
    encoding = sys.stdout.encoding
    sys.stderr = io.TextIOWrapper(
        _Forgiving(2, "w", False), encoding, "backslashreplace", line_buffering=True
    )
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # for labels that the locale cannot write
