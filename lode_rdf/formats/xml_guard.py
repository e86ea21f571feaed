"""Makes XML safe and plain before a parser sees it: no document type, no entities of its own, nothing external."""

import re
from collections import Counter
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from xml.parsers import expat

from lode_rdf.errors import InputError, Source, Warn
from lode_rdf.limits import Limit
from lode_rdf.support.escapes import xml_escaper
from lode_rdf.support.folding import per_file, recurring

_DECLARATION = re.compile(r"\A\ufeff?(\s*<\?xml\s[^>]*>)?")
_BEFORE_DOCTYPE = re.compile(r"(?:\s++|<!--.*?-->|<\?.*?\?>)*+(?=<!DOCTYPE)", re.DOTALL)
# The first alternatives step over the places where "&" is an ordinary character.
_REFERENCE = re.compile(
    r"<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z)|&(?!(?:amp|lt|gt|quot|apos);)([\w.:-]++);", re.DOTALL
)
_QUOTED = r"""(?:"[^"<]*+"|'[^'<]*+')"""
_PASTED_TAG = re.compile(
    rf"""<!\[CDATA\[.*?(?:\]\]>|\Z)|(<\w(?:[^<>"'\xa0]++|{_QUOTED})*+\xa0(?:[^<>"']++|{_QUOTED})*+>)""", re.DOTALL
)
_NO_BREAK_SPACE = re.compile(rf"({_QUOTED})|\xa0")
_fit_for_attributes = xml_escaper("\"'\n")


@dataclass
class _Doctype:
    entities: dict[str, str] = field(default_factory=dict)
    external: set[str] = field(default_factory=set)
    has_defaults: bool = False
    end: int = 0


class _DoctypeEnded(Exception):  # noqa: N818
    """Stops the parser before it can expand anything."""


def prepared(text: str, file: str | None, warn: Warn) -> str:
    """The same document, on the same lines, with its internal entities written out."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")  # as XML prescribes
    text = _DECLARATION.sub(lambda match: _blanked(match[0]), text, count=1)
    if "\xa0" in text:
        text = _PASTED_TAG.sub(_with_plain_spaces, text)
    if not (prolog := _BEFORE_DOCTYPE.match(text)):
        return text
    doctype = _read_doctype(text, file)
    text = prolog[0] + _blanked(text[prolog.end() : doctype.end]) + text[doctype.end :]
    if doctype.has_defaults:
        warn(per_file(file, "the default XML attribute values of the DOCTYPE were not applied"))

    uses = Counter(_references(text))
    order = _inner_first(uses, doctype.entities, file)
    for name in order:
        if name in doctype.external:
            message = "the external XML entity {} was left out: other files are never read through XML"
            warn(recurring(file, message, f"&{name};"))
        elif name not in doctype.entities:
            line = text.count("\n", 0, max(0, text.find(f"&{name};"))) + 1
            raise InputError(f"the XML entity &{name}; is not declared", Source(file, line))
    entities = {name: doctype.entities.get(name, "") for name in order}
    _check_size(entities, uses, file)
    for name, value in entities.items():
        entities[name] = _resolved(value if "<" in value else _fit_for_attributes(value), entities)
    return _resolved(text, entities)


def _with_plain_spaces(tag: re.Match[str]) -> str:
    """A paste brings no-break spaces between the attributes. Those in their values, or in CDATA, are text."""
    return _NO_BREAK_SPACE.sub(lambda match: match[1] or " ", tag[1]) if tag[1] else tag[0]


def _blanked(text: str) -> str:
    return "\n" * text.count("\n")


def _references(text: str) -> list[str]:
    return [name for name in _REFERENCE.findall(text) if name]


def _resolved(text: str, entities: dict[str, str]) -> str:
    return _REFERENCE.sub(lambda match: entities[match[1]] if match[1] else match[0], text)


def _read_doctype(text: str, file: str | None) -> _Doctype:
    doctype, data, parser = _Doctype(), text.encode(errors="replace"), expat.ParserCreate("utf-8")

    def declare_entity(name: str, is_parameter: bool, value: str | None, *_identifiers: object) -> None:
        if is_parameter:
            return
        if value is None:
            doctype.external.add(name)
        else:
            doctype.entities[name] = value

    def declare_attribute(_element: str, _name: str, _kind: object, default: str | None, _required: object) -> None:
        doctype.has_defaults |= default is not None

    def stop() -> None:
        doctype.end = len(data[: parser.CurrentByteIndex + 1].decode())
        raise _DoctypeEnded

    # With no handler for external entities, expat opens nothing.
    parser.SetParamEntityParsing(expat.XML_PARAM_ENTITY_PARSING_ALWAYS)
    parser.EntityDeclHandler = declare_entity
    parser.AttlistDeclHandler = declare_attribute
    parser.EndDoctypeDeclHandler = stop
    try:
        parser.Parse(data, True)
    except _DoctypeEnded:
        pass
    except expat.ExpatError as error:
        cause = f"the DOCTYPE cannot be read: {expat.ErrorString(error.code)}"
        raise InputError(cause, Source(file, error.lineno, error.offset + 1)) from None
    return doctype


def _inner_first(uses: Counter[str], entities: dict[str, str], file: str | None) -> list[str]:
    """The entities that the document needs, each after those that it is made of."""
    needs: dict[str, list[str]] = {}
    pending = list(uses)
    while pending:
        if (name := pending.pop()) not in needs:
            needs[name] = _references(entities.get(name, ""))
            pending += needs[name]
    try:
        return list(TopologicalSorter(needs).static_order())
    except CycleError as error:
        raise InputError(f"the XML entity &{error.args[1][0]}; contains itself", Source(file)) from None


def _check_size(entities: dict[str, str], uses: Counter[str], file: str | None) -> None:
    """Count the characters without making them."""
    sizes: dict[str, int] = {}
    total = 0
    for name, value in entities.items():
        sizes[name] = len(value) + sum(sizes[inner] for inner in _references(value))
        total += sizes[name] * max(1, uses[name])
        Limit.XML_EXPANSION.check(total, file)
