"""RDF/XML, nested as Protégé nests it."""

import re
from collections.abc import Iterable
from functools import cache
from itertools import count
from xml.parsers import expat

from lode_rdf.errors import LodeError, Warn
from lode_rdf.formats import language_tags
from lode_rdf.formats.rdf.reading.xml_literals import is_vocabulary, literal_text
from lode_rdf.formats.rdf.terms import AXIOM, FIRST, ITS, NIL, REST, SWRL, TYPE
from lode_rdf.formats.rdf.writing.graph import Blank, Graph, Term, is_label, label_for
from lode_rdf.formats.rdf.writing.layout import INDENT, LETTER, NAME_CHARACTER, Layout
from lode_rdf.formats.rdf.writing.mapping import reification
from lode_rdf.logic.names import OWL, RDF, RDFS, STRING, Value
from lode_rdf.support.escapes import NOT_IN_XML, xml_attribute, xml_text
from lode_rdf.support.wording import some_of

_TRAILING_NAME = re.compile(rf"[{NAME_CHARACTER}.]*")  # matched against the reversed IRI
_NAME_START = re.compile(rf"(?<!%)(?<!%.)[{LETTER}_]")
_XML_LITERAL = RDF + "XMLLiteral"
_SYNTAX_WORDS = "RDF Description ID about parseType resource nodeID datatype li aboutEach aboutEachPrefix bagID"
_SYNTAX_TERMS = {RDF + word for word in _SYNTAX_WORDS.split()}
_RESERVED_NAMESPACES = ("http://www.w3.org/XML/1998/namespace", "http://www.w3.org/2000/xmlns/")


def write(graph: Graph, warn: Warn) -> str:
    _reify_unwritable(graph, warn)
    return _RdfXml(graph, warn).document()


class _RdfXml(Layout):
    """A spelled term is what follows the name in a property's start tag: all up to the end tag, or up to a `/>`."""

    def __init__(self, graph: Graph, warn: Warn) -> None:
        super().__init__(graph, warn)
        self.prefixes = {
            key: iri
            for key, iri in (self.prefixes | {"rdf": RDF}).items()
            if key not in ("xml", "xmlns") and iri not in _RESERVED_NAMESPACES and (not key or _is_name(key))
        }
        self.keys = {iri: key for iri, key in self.keys.items() if self.prefixes.get(key) == iri} | {RDF: "rdf"}
        self._tag = cache(self._new_tag)
        self._has_directions = False
        self._its = next(key for key in ("its" + "_" * extra for extra in count()) if key not in self.prefixes)
        self._replaced: set[str] = set()

    def document(self) -> str:
        parts = []
        for title, blocks in self.sections():
            parts += [f"\n<!-- {title} -->\n", *blocks] if title else blocks
        namespaces = "".join(
            f"\n{INDENT}{self._attribute(f'xmlns:{key}' if key else 'xmlns', self.encoded(iri))}"
            for key, iri in sorted(self.prefixes.items())
        )
        if self._has_directions:
            namespaces += f'\n{INDENT}xmlns:{self._its}="{ITS}" {self._its}:version="2.0" rdf:version="1.2"'
        self.encoded.report(self.warn)
        if self._replaced:
            codes = ", ".join(f"U+{ord(char):04X}" for char in sorted(self._replaced))
            self.warn(f"XML cannot hold {codes}, so U+FFFD was written instead; Turtle would keep such characters")
        return "\n".join([f'<?xml version="1.0" encoding="UTF-8"?>\n<rdf:RDF{namespaces}>\n', *parts, "</rdf:RDF>\n"])

    def term(self, term: Term, depth: int = 1) -> str:
        match term:
            case str():
                return f" {self._reference('rdf:resource', term)}/>"
            case Value():
                return self._literal(term)
            case Blank():
                return f">\n{self._item(term, depth + 1)}{INDENT * depth}"
            case ():
                return self.term(NIL)
            case _ if all(isinstance(item, str | Blank) for item in term):
                items = "".join(self._item(item, depth + 1) for item in term if isinstance(item, str | Blank))
                return f' rdf:parseType="Collection">\n{items}{INDENT * depth}'
        return self._cells(term, depth)

    def rows(self, predicate: str, objects: Iterable[str], depth: int = 1) -> list[str]:
        tag = self._tag(predicate)
        start, end = f"{INDENT * depth}<{tag}", f"</{tag}>\n"
        return [start + each + ("\n" if each.endswith("/>") else end) for each in objects]

    def block(self, subject: str | None, types: list[str], rows: list[str], depth: int = 0) -> str:
        tag = "rdf:Description"
        if types and types[0].startswith((OWL, RDFS, SWRL)) and _split(types[0]):
            tag, types = self._tag(types[0]), types[1:]
        start = f"{INDENT * depth}<{tag}" + (f" {self._reference('rdf:about', subject)}" if subject else "")
        content = "".join(self.rows(TYPE, map(self.term, types), depth + 1) + rows)
        return f"{start}>\n{content}{INDENT * depth}</{tag}>\n" if content else f"{start}/>\n"

    def _item(self, item: str | Blank, depth: int) -> str:
        if isinstance(item, str):
            return self.block(item, [], [], depth)
        return self.block(None, *self.described(item.pairs, depth + 1), depth)

    def _cells(self, items: tuple[Term, ...], depth: int) -> str:
        """A list that holds values, for which RDF/XML has no short form."""
        margin = INDENT * (depth + 1)
        firsts = (self.row(FIRST, item, depth + 1) for item in items)
        cells = f'{margin}<rdf:rest rdf:parseType="Resource">\n'.join(firsts)
        end = self.row(REST, NIL, depth + 1) + f"{margin}</rdf:rest>\n" * (len(items) - 1)
        return f' rdf:parseType="Resource">\n{cells}{end}{INDENT * depth}'

    def _literal(self, value: Value) -> str:
        if value.dtype.iri == _XML_LITERAL and _survives_as_markup(value.text, self.prefixes.get("", "#")):
            return f' rdf:parseType="Literal">{value.text}'  # the OWL API would escape the other form a second time
        text = xml_text(NOT_IN_XML.sub(self._replacement, value.text))
        if value.language:
            language, direction = language_tags.split(value.language)
            self._has_directions |= bool(direction)
            directed = f' {self._its}:dir="{direction}"' if direction else ""
            return f' xml:lang="{language}"{directed}>{text}'
        return f">{text}" if value.dtype == STRING else f" {self._reference('rdf:datatype', value.dtype.iri)}>{text}"

    def _reference(self, attribute: str, target: str) -> str:
        return f'rdf:nodeID="{target[2:]}"' if is_label(target) else self._attribute(attribute, self.encoded(target))

    def _attribute(self, name: str, text: str) -> str:
        return f'{name}="{xml_attribute(NOT_IN_XML.sub(self._replacement, text))}"'

    def _replacement(self, match: re.Match[str]) -> str:
        self._replaced.add(match[0])
        return "\ufffd"

    def _new_tag(self, iri: str) -> str:
        if (parts := _split(iri)) is None:
            raise _no_way_to_write(iri)
        namespace, local = parts
        if namespace not in self.keys:
            key = "ns" + label_for(namespace)[-6:]
            self.keys[namespace], self.prefixes[key] = key, namespace
        return f"{key}:{local}" if (key := self.keys[namespace]) else local


def _split(iri: str) -> tuple[str, str] | None:
    """A namespace and the longest XML name that the IRI ends in."""
    tail = _TRAILING_NAME.match(iri[::-1])
    starts = _NAME_START.finditer(iri, max(1, len(iri) - (tail.end() if tail else 0)))
    cut = next((start.start() for start in starts if _is_name(iri[start.start() :])), None)
    return None if cut is None or iri in _SYNTAX_TERMS else (iri[:cut], iri[cut:])


def _is_name(word: str) -> bool:
    """Parsers know fewer letters than today's XML allows, so ask one."""
    return _is_well_formed(f"<{word}/>")


def _survives_as_markup(text: str, default_namespace: str) -> bool:
    in_force = {} if is_vocabulary(default_namespace) else {"": default_namespace}
    return bool(text.strip()) and _is_well_formed(f"<a>{text}</a>") and literal_text(text.encode(), in_force) == text


def _is_well_formed(document: str) -> bool:
    try:
        expat.ParserCreate(namespace_separator=" ").Parse(document, True)
    except expat.ExpatError:
        return False
    return True


def _no_way_to_write(predicate: str) -> LodeError:
    return LodeError(f"RDF/XML cannot hold the property <{predicate}>, which is not an XML name; save as Turtle")


def _reify_unwritable(graph: Graph, warn: Warn) -> None:
    """A predicate has to be an element's name. Where it cannot, an `owl:Axiom` node says the same to OWL tools."""
    if not (unwritable := sorted(iri for iri in {*graph.triples, *dict(graph.links)} if not _split(iri))):
        return
    reified = {root.pairs[:4] for roots in graph.roots.values() for root in roots}
    for predicate in unwritable:
        for subject, target in graph.take(predicate):
            if subject == graph.ontology:  # an annotation of the ontology is no axiom
                raise _no_way_to_write(predicate)
            if (pairs := reification(AXIOM, subject, predicate, target)) not in reified:
                graph.add_root(subject, None, pairs)
    warn(
        f"RDF/XML cannot use {some_of(f'<{iri}>' for iri in unwritable)} as a predicate, so such triples were written "
        "as owl:Axiom nodes, which OWL tools read and plain RDF tools do not; Turtle has no such limit"
    )
