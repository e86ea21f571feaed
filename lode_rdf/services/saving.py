"""Saves a knowledge base: sorted, in any format, or in the notation as it was written."""

import os
from copy import copy

from lode_rdf.errors import Warn
from lode_rdf.formats import saving
from lode_rdf.formats.files import write_atomically
from lode_rdf.formats.inputs import is_same_file
from lode_rdf.formats.registry import Format, by_suffix, named
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.services.contents import Contents


def serialize(contents: Contents, format: str, warn: Warn, *, labels: bool | str, as_written: bool) -> str:
    own, manuscript = contents.own, contents.manuscript
    if as_written and _can_keep_layout(format, labels) and manuscript.passages:
        from lode_rdf.notation.revision import revised

        return revised(manuscript, own, contents.imported, warn)
    vocabulary = contents.vocabulary
    if own.former:  # they must not bear on how the other names are spelled
        own = copy(own)
        own.former = set()
        vocabulary = Vocabulary([own, *vocabulary.ontologies[1:]])
    return saving.serialize(own, format, warn=warn, labels=labels, vocabulary=vocabulary)


def save(
    contents: Contents,
    path: str | os.PathLike[str],
    format: str | None,
    warn: Warn,
    *,
    labels: bool | str,
    as_written: bool | None,
) -> None:
    """A file that is saved unchanged under another name is being converted, and so is sorted."""
    format, start = format or by_suffix(path), contents.manuscript.start
    if as_written is None and start and start.file and _can_keep_layout(format, labels):
        text = serialize(contents, format, warn, labels=labels, as_written=True)
        if text == start.text and not is_same_file(start.file, os.fspath(path)):
            text = serialize(contents, format, warn, labels=labels, as_written=False)
    else:
        text = serialize(contents, format, warn, labels=labels, as_written=bool(as_written))
    write_atomically(path, text)


def _can_keep_layout(format: str, labels: bool | str) -> bool:
    return named(format) is Format.LODE and not labels
