"""Results go to standard output and everything else to standard error, always as UTF-8."""

import io
import json
import os
import shutil
import sys
from pathlib import Path
from typing import TextIO

from lode_rdf.cli.status import Status
from lode_rdf.support.words import worded
from lode_rdf.views.document import UNSAFE, Document, Tone, visible
from lode_rdf.views.terminal import Terminal

STANDARD = "-"
_WIDEST_PARAGRAPH = 110


def prepare() -> None:
    """Use UTF-8 whatever the locale says, since the notation fits no other encoding."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:  # closed by whoever started the program
            setattr(sys, name, Path(os.devnull).open(mode))  # noqa: SIM115
    if (own := sys.__stdout__) and own is sys.stdout and isinstance(own.buffer, io.FileIO):
        # With PYTHONUNBUFFERED, Python overlooks a write that takes only part of the bytes. A buffer does not.
        sys.stdout = open(own.fileno(), "w", buffering=1, closefd=False)  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")


def decoded(argument: str) -> str:
    """Read as UTF-8 an argument whose bytes the locale could not decode."""
    return argument.encode(errors="surrogateescape").decode(errors="replace")


def is_interactive(stream: TextIO) -> bool:
    return stream.isatty() and os.environ.get("TERM") != "dumb"


def terminal(stream: TextIO) -> Terminal:
    """What the stream can show. A pipe gets no colour and no wrapping."""
    if not is_interactive(stream):
        return Terminal()
    width = min(shutil.get_terminal_size().columns, _WIDEST_PARAGRAPH)
    return Terminal(colour=not os.environ.get("NO_COLOR") and _understands_ansi(), width=width)


def show(document: Document, stream: TextIO | None = None) -> None:
    stream = stream or sys.stdout
    stream.write(terminal(stream).render(document))


def show_json(record: object) -> None:
    text = json.dumps(record, ensure_ascii=False, indent=2)
    print(UNSAFE.sub(lambda match: f"\\u{ord(match[0]):04x}", text))


def emit(content: str | bytes) -> None:
    """Write a file's content: exactly into a pipe, harmlessly onto a terminal."""
    if isinstance(content, bytes):
        sys.stdout.buffer.write(content)
    else:
        sys.stdout.write(visible(content) if sys.stdout.isatty() else content)


def note(label: str, message: str) -> None:
    _tell(label, Tone.FAINT, message)


def warn(message: str) -> None:
    _tell("warning:", Tone.DOUBT, message)


def fail(message: str) -> None:
    _tell("error:", Tone.BAD, message)


def broken(error: OSError) -> Status:
    """Give up on standard output, whose reader has left or whose disk is full."""
    _abandon(sys.stdout)
    if isinstance(error, BrokenPipeError):
        return Status.BROKEN_PIPE
    try:
        fail(f"{error.filename or 'the output is incomplete'}: {error.strerror or error}")
    except OSError:
        _abandon(sys.stderr)
    return Status.BAD_INPUT


def _abandon(stream: TextIO) -> None:
    """Python flushes it once more on the way out, and would print that second failure."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _tell(label: str, tone: Tone, message: str) -> None:
    print(terminal(sys.stderr).paint(label, tone), visible(worded(message)), file=sys.stderr)


def _understands_ansi() -> bool:
    """The old console of Windows prints the escapes as they are; its successors announce themselves."""
    return os.name != "nt" or any(name in os.environ for name in ("WT_SESSION", "TERM", "TERM_PROGRAM"))
