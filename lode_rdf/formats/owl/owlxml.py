"""OWL/XML."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any
from xml.parsers import expat

from lode_rdf.errors import Source, Warn
from lode_rdf.formats import language_tags
from lode_rdf.formats.anonymous_labels import node_id
from lode_rdf.formats.owl.constructs import NAME_TAGS
from lode_rdf.formats.owl.quick_terms import QuickTerms
from lode_rdf.formats.owl.reading import OwlDocument, Read, Reader, count, literal
from lode_rdf.formats.owl.syntax_tree import InexpressibleError, MalformedError, Term, build, spell
from lode_rdf.formats.owl.writing import Omissions, ShortNames, paragraphs
from lode_rdf.formats.xml_guard import prepared
from lode_rdf.logic.names import OWL, RDF, STRING, Anonymous, Iri, Name, Value
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Annotation, Told
from lode_rdf.support.escapes import NOT_IN_XML, xml_attribute, xml_text

_CHUNK = 1 << 16
_INDENT = "    "
_PLAIN_LITERAL = RDF + "PlainLiteral"
_WITH_TEXT = ("Literal", "IRI", "AbbreviatedIRI", "Import")
_IRI_AS_ATTRIBUTE = {"FacetRestriction": "facet", "BuiltInAtom": "IRI"}


def _axioms(document: OwlDocument) -> Iterator[Read]:
    document.text = prepared(document.text, document.file, document.warn)
    return _Parser(document).axioms()


read, read_header = Reader(_axioms).read, Reader(_axioms).read_header


@dataclass(slots=True)
class _Element:
    tag: str
    attributes: dict[str, str]
    line: int
    column: int
    outer_base: str | None
    children: list[Any] = field(default_factory=list)
    text: list[str] = field(default_factory=list)

    def required(self, attribute: str) -> str:
        if attribute not in self.attributes:
            raise MalformedError(f"{self.tag} lacks the XML attribute {attribute}")
        return self.attributes[attribute]


class _Parser:
    """Builds each element as it closes, so that no tree is kept."""

    def __init__(self, document: OwlDocument) -> None:
        self._document = document
        self._unclosed: list[_Element] = []
        self._found: list[Read] = []
        self._build = QuickTerms(build).build
        self._parser = expat.ParserCreate("utf-8")
        self._parser.buffer_text = True
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.CharacterDataHandler = lambda text: self._unclosed[-1].text.append(text)

    def axioms(self) -> Iterator[Read]:
        data = self._document.text.encode(errors="replace")
        for start in range(0, len(data) + 1, _CHUNK):
            try:
                self._parser.Parse(data[start : start + _CHUNK], start + _CHUNK > len(data))
            except expat.ExpatError as error:
                place = Source(self._document.file, error.lineno, error.offset + 1)
                raise self._document.error(f"this is not XML: {expat.ErrorString(error.code)}", place) from None
            yield from self._found
            self._found.clear()

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        document, parser = self._document, self._parser
        line, column = parser.CurrentLineNumber, parser.CurrentColumnNumber + 1
        element = _Element(tag.rpartition(":")[2], attributes, line, column, document.base)
        if len(self._unclosed) > 3:  # the ontology, the axiom and the name at the bottom are no levels
            document.check_nesting(len(self._unclosed) - 3, self._place(element))
        try:
            if "xml:base" in attributes:
                document.base = document.resolved(attributes["xml:base"])
            if not self._unclosed:
                self._start_ontology(element)
        except MalformedError as cause:
            raise document.error(cause, self._place(element)) from None
        self._unclosed.append(element)

    def _start_ontology(self, element: _Element) -> None:
        if element.tag != "Ontology":
            raise MalformedError(f"OWL/XML starts with Ontology, not with {element.tag}")
        header, resolved = self._document.header, self._document.resolved
        if iri := element.attributes.get("ontologyIRI"):
            header.iri = resolved(iri)
        if version := element.attributes.get("versionIRI"):
            header.version = resolved(version)

    def _end(self, _tag: str) -> None:
        element = self._unclosed.pop()
        try:
            if len(self._unclosed) > 1:
                self._unclosed[-1].children.append(self._built(element))
            elif self._unclosed:
                self._add_to_ontology(element)
        except MalformedError as cause:
            raise self._document.error(cause, self._place(element)) from None
        self._document.base = element.outer_base

    def _add_to_ontology(self, element: _Element) -> None:
        document = self._document
        if element.tag == "Prefix":
            document.header.prefixes[element.required("name").rstrip(":")] = document.resolved(element.required("IRI"))
            return
        match self._built(element):
            case Told(statement, annotations):
                self._found.append((statement, annotations, Source(document.file, element.line)))
            case Annotation() as annotation:
                document.header.annotations.append(annotation)
            case Iri(iri) if element.tag == "Import":
                document.header.imports.append(iri)
            case _:
                raise MalformedError(f"expected an axiom, not {element.tag}")

    def _built(self, element: _Element) -> Any:
        tag, text = element.tag, "".join(element.text)
        if tag in _WITH_TEXT and element.children:
            raise MalformedError(f"{tag} holds only text")
        match tag:
            case "Literal":
                return self._literal(text, element.attributes)
            case "IRI" | "Import":
                return Iri(self._document.resolved(text.strip()))
            case "AbbreviatedIRI":
                return Iri(self._document.expanded(text.strip()))
            case "AnonymousIndividual":
                return self._document.anonymous(element.required("nodeID"))
        if text.strip():
            raise MalformedError(f"{tag} holds no text")
        return self._build(tag, [*self._first_argument(element.attributes), *element.children])

    def _first_argument(self, attributes: dict[str, str]) -> Iterator[Iri | int]:
        """A name, facet, built-in or cardinality has its first argument in an attribute."""
        for key, text in attributes.items():
            if key in ("IRI", "facet"):
                yield Iri(self._document.resolved(text))
            elif key == "abbreviatedIRI":
                yield Iri(self._document.expanded(text))
            elif key == "cardinality":
                yield count(text.strip())

    def _literal(self, text: str, attributes: dict[str, str]) -> Value:
        dtype = self._document.resolved(attributes["datatypeIRI"]) if "datatypeIRI" in attributes else None
        return literal(text, None if dtype == _PLAIN_LITERAL else dtype, attributes.get("xml:lang"))

    def _place(self, element: _Element) -> Source:
        return Source(self._document.file, element.line, element.column)


def write(ontology: Ontology, warn: Warn) -> str:
    header, omissions = ontology.header, Omissions("OWL/XML")
    names = ShortNames(omissions.prefixes(header))
    said = omissions.kept(header.annotations, lambda annotation: _xml(spell(annotation), names))
    identity = {"xml:base": header.iri, "ontologyIRI": header.iri, "versionIRI": header.version} if header.iri else {}
    blocks = [
        [
            '<?xml version="1.0" encoding="UTF-8"?>',
            f'<Ontology xmlns="{OWL}"{_attributes(identity)}>',
            *(_leaf("Prefix", {"name": prefix, "IRI": namespace}) for prefix, namespace in names.prefixes.items()),
            *(_leaf("Import", {}, iri) for iri in sorted(header.imports)),
            *sorted(text for _, text in said),
        ],
        *paragraphs(ontology, lambda told: _xml(spell(told), names), omissions),
    ]
    omissions.report(warn)
    return "\n\n".join(map("\n".join, blocks)) + "\n</Ontology>\n"


def _xml(term: Any, names: ShortNames, indent: str = _INDENT) -> str:
    match term:
        case Iri(iri):
            short = names.abbreviated(iri)
            return _leaf("AbbreviatedIRI" if short else "IRI", {}, short or iri, indent)
        case Name(iri):
            short = names.abbreviated(iri)
            return _leaf(NAME_TAGS[type(term)], {"abbreviatedIRI" if short else "IRI": short or iri}, None, indent)
        case Anonymous():
            return _leaf("AnonymousIndividual", {"nodeID": node_id(term).removeprefix("_:")}, None, indent)
        case Value(text, dtype, language):
            if dtype.iri == _PLAIN_LITERAL:  # this syntax has only the short form of those
                text, _, language = text.rpartition("@") if "@" in text else (text, "", "")
                if language and not language_tags.is_sound(language):
                    raise InexpressibleError("ill-formed values of rdf:PlainLiteral")
            typed = None if language or dtype == STRING else dtype.iri
            spoken = language_tags.mended(language) or None
            return _leaf("Literal", {"datatypeIRI": typed, "xml:lang": spoken}, text, indent)
        case Term(tag, [int(number), *children]):
            attributes = _attributes({"cardinality": str(number)})
        case Term(tag, [Iri(iri), *children]) if tag in _IRI_AS_ATTRIBUTE:
            attributes = _attributes({_IRI_AS_ATTRIBUTE[tag]: iri})
        case _:
            tag, children, attributes = term.tag, term.arguments, ""
    inner = [_xml(child, names, indent + _INDENT) for child in children]
    return "\n".join([f"{indent}<{tag}{attributes}>", *inner, f"{indent}</{tag}>"])


def _leaf(tag: str, attributes: dict[str, str | None], text: str | None = None, indent: str = _INDENT) -> str:
    start = f"{indent}<{tag}{_attributes(attributes)}"
    return f"{start}/>" if text is None else f"{start}>{_escaped(text, xml_text)}</{tag}>"


def _attributes(attributes: dict[str, str | None]) -> str:
    given = ((key, text) for key, text in attributes.items() if text is not None)
    return "".join(f' {key}="{_escaped(text, xml_attribute)}"' for key, text in given)


def _escaped(text: str, escape: Callable[[str], str]) -> str:
    if NOT_IN_XML.search(text):
        raise InexpressibleError("control characters")
    return escape(text)
