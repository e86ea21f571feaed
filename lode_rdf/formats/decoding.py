"""From a file's bytes to its text, however it was packed and encoded."""

import codecs
import gzip
import io
import os
import re
import sys
import zlib
from itertools import islice
from pathlib import Path

from lode_rdf.errors import InputError, Source, Warn
from lode_rdf.limits import Limit
from lode_rdf.support.folding import per_file

STANDARD_INPUT = "<stdin>"

_GZIP = b"\x1f\x8b"
_CHUNK = 1 << 20
_HEAD = 4096
_BINARY = {
    rb"PK\x03\x04": "a ZIP archive or an office document; unpack it, or save it as plain text",
    rb"BZh\d1AY": "packed with bzip2; unpack it first",
    rb"\xfd7zXZ": "packed with xz; unpack it first",
    rb"\x28\xb5\x2f\xfd": "packed with zstd; unpack it first",
    rb"%PDF-\d": "a PDF; copy its formulas into a .lode file",
    rb"\x89PNG|\xff\xd8\xff": "a picture, not text",
}
# A byte order mark or, failing that, the zero bytes that ASCII has in UTF-16. UTF-32's marks begin like UTF-16's.
_WIDE = {
    rb"\xff\xfe\0\0|\0\0\xfe\xff": "utf-32",
    rb"\xff\xfe|\xfe\xff": "utf-16",
    rb"([\t-~]\0){4}": "utf-16-le",
    rb"(\0[\t-~]){4}": "utf-16-be",
}
_UNESCAPED_SYNTAX = re.compile(rb"(?:Prefix|Ontology)[(:]")  # Functional and Manchester hold any character as it is
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*?\sencoding\s*=\s*["']([\w.:-]+)["']""")
# What "surrogateescape" makes of a byte that is not UTF-8, and what Windows means by that byte.
_WINDOWS_1252 = {0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(0x80, 0x100)}


def read_text(path: str | os.PathLike[str], warn: Warn) -> str:
    """The text of a file, or of the standard input for "-"."""
    if path == "-":
        return decode(sys.stdin.buffer.read(), STANDARD_INPUT, warn)
    file = os.fspath(path)
    try:
        data = Path(file).read_bytes()
    except FileNotFoundError:
        raise InputError("there is no such file", Source(file)) from None
    except (OSError, ValueError) as error:
        cause = "this is a folder, not a file" if os.path.isdir(file) else getattr(error, "strerror", None)  # noqa: PTH112
        raise InputError(cause or str(error), Source(file)) from None
    return decode(data, file, warn)


def decode(data: bytes, file: str | None, warn: Warn) -> str:
    data = unpacked(data, file)
    if not data:
        warn(per_file(file, "the file is empty"))
    if what := _recognised(_BINARY, data):
        raise InputError(f"this is {what}", Source(file))
    if wide := _recognised(_WIDE, data):
        return _decoded(data, wide, file)
    if b"\0" in data[:_HEAD] and not _UNESCAPED_SYNTAX.match(data):
        raise InputError("this is a binary file, not text", Source(file))
    if declared := _declared_encoding(data, file):
        return _decoded(data, declared, file)
    return _utf8_or_windows(data.removeprefix(codecs.BOM_UTF8), file, warn)


def line_at(text: str, offset: int | None = None) -> int:
    """The number of the line at an offset, or at the end, whichever way the lines end."""
    return 1 + text.count("\n", 0, offset) + text.count("\r", 0, offset) - text.count("\r\n", 0, offset)


def text_of_line(text: str, number: int) -> str:
    return next(islice(io.StringIO(text, newline=None), number - 1, None), "").removesuffix("\n")


def _recognised(signatures: dict[bytes, str], data: bytes) -> str | None:
    return next((what for signature, what in signatures.items() if re.match(signature, data)), None)


def unpacked(data: bytes, file: str | None) -> bytes:
    """The data without its gzip, if it has one. It is measured first, so that a refusal costs no memory."""
    if not data.startswith(_GZIP):
        return data
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
            while stream.read(_CHUNK):
                Limit.UNPACKED.check(stream.tell(), file)
            stream.seek(0)
            return stream.read()
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"the gzip file is damaged or cut short ({error})", Source(file)) from None


def _declared_encoding(data: bytes, file: str | None) -> str | None:
    """The encoding that an XML declaration names, unless the bytes are to be tried as UTF-8 anyway."""
    if not (match := _DECLARED.match(data[:_HEAD])):
        return None
    name = match[1].decode()
    try:
        # A declaration that can be read as ASCII is not in UTF-16, whatever it says.
        plausible = match[0].decode(name, "replace") == match[0].decode("latin-1")
    except (LookupError, ValueError):
        raise InputError(f"the encoding {name} is not known", Source(file, 1)) from None
    return name if plausible and codecs.lookup(name).name not in ("utf-8", "ascii") else None


def _decoded(data: bytes, encoding: str, file: str | None) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = line_at(data[: error.start].decode(encoding, "replace"))
        raise InputError(f"this is not valid {encoding.upper()}", Source(file, line)) from None


def _utf8_or_windows(data: bytes, file: str | None, warn: Warn) -> str:
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        source = Source(file, line_at(data[: error.start].decode()))
        warn(per_file(source, "this is not UTF-8, so it was read as Windows-1252; check the accented letters"))
        return data.decode(errors="surrogateescape").translate(_WINDOWS_1252)
