"""RDF/XML, read with expat.

pyoxigraph's parser for it refuses CDATA and `rdf:ID="1.0"`, takes a file that is cut short for a whole one and knows
no lines. Protégé opens such files, so we must.
"""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import count
from typing import NoReturn
from xml.parsers import expat

from lode_rdf.errors import InputError, Source, Warn
from lode_rdf.formats import xml_guard
from lode_rdf.formats.decoding import text_of_line
from lode_rdf.formats.iris import resolve
from lode_rdf.formats.rdf.reading.triple_table import Blank, Graph, GraphBuilder, Term
from lode_rdf.formats.rdf.reading.xml_literals import is_vocabulary, literal_text
from lode_rdf.formats.rdf.terms import FIRST, ITS, NIL, NO_TRIPLE_TERMS, REST, TYPE
from lode_rdf.logic.names import LANG_STRING, RDF, STRING, Dtype, Value
from lode_rdf.support import progress

# Expat is asked to join namespace and local name with nothing between, which gives the IRI.
_XML = "http://www.w3.org/XML/1998/namespace"
_BASE, _LANG = _XML + "base", _XML + "lang"
_DIRECTION = ITS + "dir"
_OF_RDF_1_2 = {_DIRECTION, ITS + "version", RDF + "version"}
_REIFYING = {RDF + "annotation", RDF + "annotationNodeID"}
_ROOT, _DESCRIPTION, _ITEM = RDF + "RDF", RDF + "Description", RDF + "li"
_WORDS = ("about", "ID", "nodeID", "resource", "datatype", "parseType")
_ABOUT, _ID, _NODE_ID, _RESOURCE, _DATATYPE, _PARSE_TYPE = _SYNTAX = tuple(RDF + word for word in _WORDS)
_UNQUALIFIED = {word: RDF + word for word in (*_WORDS, "type")}  # as the oldest files write them
_XML_LITERAL = Dtype(RDF + "XMLLiteral")
_START_TAG = re.compile(rb"""(?:[^>"']++|"[^"]*+"|'[^']*+')*+>""")
_CHUNK = 1 << 20

Attributes = dict[str, str]


@dataclass(slots=True)
class _Element:
    """An open element. `child` handles each element inside it, and `close` its end."""

    base: str
    language: str
    direction: str
    line: int
    child: Callable[["_Element", "_Element", str, Attributes], None]
    close: Callable[["_Element"], None] | None = None
    subject: Term = ""
    items: int = 0  # how many `rdf:li` it has had so far
    # Of a property element:
    predicate: str = ""
    dtype: Dtype | None = None
    statement: str | None = None  # the IRI that `rdf:ID` gives to the triple itself
    markup_start: int = 0  # the byte where an XML literal starts


def read(text: str, file: str | None, base: str | None, warn: Warn) -> Graph:
    return _Reader(xml_guard.prepared(text, file, warn), file, base).graph(warn)


class _Reader:
    def __init__(self, text: str, file: str | None, base: str | None) -> None:
        self._data, self._file = text.encode(errors="replace"), file
        self._builder = GraphBuilder[Term](file, base)
        self._prefixes: dict[str, str] = {}
        self._in_force: defaultdict[str, list[str]] = defaultdict(list)  # of each prefix, the innermost last
        self._open = [_Element("", "", "", 1, self._root)]
        self._text: list[str] = []
        self._blanks = (Blank(f" {number}") for number in count())  # no rdf:nodeID starts with a space
        self._dtype = cache(Dtype)
        self._parser = parser = expat.ParserCreate("utf-8", namespace_separator="")
        parser.buffer_text = True
        parser.StartNamespaceDeclHandler = self._declare
        parser.EndNamespaceDeclHandler = lambda prefix: self._in_force[prefix or ""].pop()
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._text.append

    def graph(self, warn: Warn) -> Graph:
        try:
            with progress.task(f"Reading {self._file or 'the text'}", len(self._data)) as advance:
                for start in range(0, len(self._data), _CHUNK):
                    self._parser.Parse(chunk := self._data[start : start + _CHUNK], False)
                    advance(len(chunk))
                self._parser.Parse(b"", True)
        except expat.ExpatError as error:
            is_cut = error.code == expat.errors.codes[expat.errors.XML_ERROR_NO_ELEMENTS]
            self._refuse("the XML is cut short" if is_cut else f"bad XML: {expat.ErrorString(error.code)}")
        del self._parser, self._data  # the parser's handlers would keep all this alive
        return self._builder.finish(lambda term: term, self._prefixes, warn)

    # Expat's events

    def _declare(self, prefix: str | None, namespace: str | None) -> None:
        if namespace:
            self._prefixes.setdefault(prefix or "", namespace)
        # Protégé puts the default namespace of the ontology on the root, and does not mean it for XML literals.
        is_of_ontology = not prefix and len(self._open) == 1 and is_vocabulary(namespace or "")
        self._in_force[prefix or ""].append("" if is_of_ontology else namespace or "")

    def _start(self, name: str, attributes: Attributes) -> None:
        parent = self._open[-1]
        if self._text:
            self._skip_space(parent)
        element = _Element(
            parent.base, parent.language, parent.direction, self._parser.CurrentLineNumber, self._property
        )
        if _BASE in attributes:
            element.base = resolve(parent.base, attributes.pop(_BASE))
        if _LANG in attributes:
            element.language = attributes.pop(_LANG)
        if attributes and not _OF_RDF_1_2.isdisjoint(attributes):
            element.direction = attributes.get(_DIRECTION, element.direction)
            attributes = {key: value for key, value in attributes.items() if key not in _OF_RDF_1_2}
        if attributes and not _UNQUALIFIED.keys().isdisjoint(attributes):
            attributes = {_UNQUALIFIED.get(key, key): value for key, value in attributes.items()}
        self._open.append(element)
        parent.child(parent, element, name, attributes)

    def _end(self, _name: str) -> None:
        element = self._open.pop()
        if element.close:
            element.close(element)
        if self._text:
            self._skip_space(element)

    def _skip_space(self, element: _Element) -> None:
        if (words := "".join(self._text).strip()) and element.child != self._markup:
            self._refuse(f"the text {words[:40]!r} stands where RDF/XML allows none")
        self._text.clear()

    # What may stand inside an element

    def _root(self, parent: _Element, element: _Element, name: str, attributes: Attributes) -> None:
        if name == _ROOT:
            element.child = self._node
        else:
            self._node(parent, element, name, attributes)

    def _node(self, parent: _Element, element: _Element, name: str, attributes: Attributes) -> None:
        if _ID in attributes:
            element.subject = resolve(element.base, "#" + attributes.pop(_ID))
        else:
            element.subject = self._identity(element, attributes, _ABOUT)
        if parent.predicate:
            self._hold(parent, element)
        if name != _DESCRIPTION:
            self._builder.add(element.subject, TYPE, name, element.line)
        self._describe(element.subject, element, attributes)

    def _property(self, parent: _Element, element: _Element, name: str, attributes: Attributes) -> None:
        if name == _ITEM:
            parent.items += 1
            name = f"{RDF}_{parent.items}"
        elif name == _DESCRIPTION:
            self._refuse("rdf:Description stands where a property is expected")
        element.subject, element.predicate = parent.subject, name
        element.child, element.close = self._node, self._close_literal
        if not attributes:
            return
        if attributes.get(_PARSE_TYPE) == "Triple" or not _REIFYING.isdisjoint(attributes):
            self._refuse(NO_TRIPLE_TERMS)
        if _ID in attributes:
            element.statement = resolve(element.base, "#" + attributes.pop(_ID))
        if _DATATYPE in attributes:
            element.dtype = self._dtype(resolve(element.base, attributes.pop(_DATATYPE)))
        if _PARSE_TYPE in attributes:
            self._parse_as(attributes.pop(_PARSE_TYPE), element)
        elif _RESOURCE in attributes or any(not key.startswith(_XML) for key in attributes):
            self._fill(element, target := self._identity(element, attributes, _RESOURCE))
            self._describe(target, element, attributes)

    def _markup(self, _parent: _Element, element: _Element, _name: str, _attributes: Attributes) -> None:
        element.child = self._markup

    def _nothing(self, *_arguments: object) -> None:
        self._refuse("this property already has its value")

    # The value of a property

    def _parse_as(self, parse_type: str, element: _Element) -> None:
        if parse_type == "Resource":
            self._fill(element, blank := next(self._blanks))
            element.subject, element.child = blank, self._property
        elif parse_type == "Collection":
            element.close = self._close_collection
        else:
            start_tag = _START_TAG.match(self._data, self._parser.CurrentByteIndex)
            element.markup_start = start_tag.end() if start_tag else 0
            element.child, element.close = self._markup, self._close_markup

    def _hold(self, parent: _Element, element: _Element) -> None:
        """Make a node the value of the property around it, or the next item of its list."""
        if parent.close != self._close_collection:
            self._fill(parent, element.subject)
            return
        self._link(parent, cell := next(self._blanks))
        self._builder.add(cell, FIRST, element.subject, element.line)
        parent.subject, parent.predicate, parent.statement = cell, REST, None

    def _close_collection(self, element: _Element) -> None:
        self._link(element, NIL)

    def _close_markup(self, element: _Element) -> None:
        markup = self._data[element.markup_start : self._parser.CurrentByteIndex]
        namespaces = {prefix: scopes[-1] for prefix, scopes in self._in_force.items() if scopes and scopes[-1]}
        self._link(element, Value(literal_text(markup, namespaces), _XML_LITERAL))

    def _close_literal(self, element: _Element) -> None:
        text = "".join(self._text)
        self._text.clear()
        self._link(element, Value(text, element.dtype) if element.dtype else _plain(text, element))

    def _fill(self, element: _Element, target: Term) -> None:
        self._link(element, target)
        element.child, element.close = self._nothing, None

    def _link(self, element: _Element, target: Term) -> None:
        self._builder.add(element.subject, element.predicate, target, element.line)
        if element.statement is not None:
            parts = {"type": RDF + "Statement", "subject": element.subject, "predicate": element.predicate}
            for word, part in (*parts.items(), ("object", target)):
                self._builder.add(element.statement, RDF + word, part, element.line)

    # Attributes

    def _identity(self, element: _Element, attributes: Attributes, key: str) -> Term:
        if key in attributes:
            return resolve(element.base, attributes.pop(key))
        return Blank(attributes.pop(_NODE_ID)) if _NODE_ID in attributes else next(self._blanks)

    def _describe(self, subject: Term, element: _Element, attributes: Attributes) -> None:
        for key, text in attributes.items():
            if key in _SYNTAX:
                self._refuse(f"rdf:{key.removeprefix(RDF)} is not allowed here")
            if not key.startswith(_XML):
                target = resolve(element.base, text) if key == TYPE else _plain(text, element)
                self._builder.add(subject, key, target, element.line)

    def _refuse(self, cause: str) -> NoReturn:
        line, column = self._parser.CurrentLineNumber, self._parser.CurrentColumnNumber + 1
        raise InputError(
            cause, Source(self._file, line, column), text_of_line(self._data.decode(), line).rstrip()
        ) from None


def _plain(text: str, element: _Element) -> Value:
    if not element.language:
        return Value(text, STRING)
    return Value(
        text, LANG_STRING, f"{element.language}--{element.direction}" if element.direction else element.language
    )
