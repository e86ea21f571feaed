"""Reads the header and the frames."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import chain
from typing import Any, TypeAlias

from lode_rdf.formats.owl import functional
from lode_rdf.formats.owl.manchester.atoms import read_atom
from lode_rdf.formats.owl.manchester.descriptions import DescriptionParser
from lode_rdf.formats.owl.manchester.stand_ins import stand_in, undeclared
from lode_rdf.formats.owl.manchester.words import FRAMES, SECTIONS, SETS
from lode_rdf.formats.owl.reading import OwlDocument, Read, Reader
from lode_rdf.formats.rdf.terms import TRAIT_WORDS
from lode_rdf.logic import statements as s
from lode_rdf.logic.names import (
    RDFS,
    AnnotationProperty,
    Anonymous,
    Attribute,
    Dtype,
    Entity,
    Etype,
    Iri,
    Name,
    ObjectProperty,
    Property,
    Value,
)
from lode_rdf.logic.ontology import Header
from lode_rdf.logic.statements import Statement, Told
from lode_rdf.support.folding import per_file
from lode_rdf.support.wording import some_of

# Reads one item of a section, given the subject of the frame.
Item: TypeAlias = Callable[[DescriptionParser, Any], Statement]

_TRAITS = {word: trait for trait, word in TRAIT_WORDS.items()}
_SET_FRAMES = {frame: kind for kind, (frame, _) in SETS.items()}


def _axioms(document: OwlDocument) -> Iterator[Read]:
    text, file, vocabulary, warn = document.text, document.file, document.vocabulary, document.warn
    if text.count("\n") == text.count("\r\n"):  # saved on Windows; Protégé then reads plain line ends in a literal too
        document.text = text.replace("\r\n" if "\n" in text else "\r", "\n")
    parser, ontology = DescriptionParser(document), document.ontology
    _read_header(parser)
    _learn_labels(parser)
    _learn_declarations(parser)
    commented = functional.read(_commented_text(parser), file=file, anonymous_after=document.anonymous_after, warn=warn)
    stand_ins = set(map(stand_in, commented.told()))
    exact = []
    for told in commented.told():
        if not isinstance(told.statement, s.Declaration) or told != undeclared(name := told.statement.name):
            exact.append(told)
        elif not (vocabulary and vocabulary.names(name.iri)):
            parser.kinds[name.iri].add(type(name))
    seen = set()  # Protégé repeats a symmetric statement in the frames of both its operands
    for told in chain((told for told in _frames(parser) if not stand_ins or told not in stand_ins), exact):
        if (key := (told.statement, told.annotations)) not in seen:
            seen.add(key)
            yield *key, told.source
    ontology.header.annotations += commented.header.annotations
    if guesses := sorted(f"{name.local} as {name.kind}" for name in ontology.guessed):
        warn(per_file(file, "not every property is declared; read {}", some_of(guesses)))


read = Reader(_axioms).read


def read_header(text: str, file: str | None = None) -> Header:
    """Unlike `Reader.read_header`, it does not look ahead through the whole text."""
    _read_header(DescriptionParser(document := OwlDocument(text, file)))
    return document.header


def _read_header(parser: DescriptionParser) -> None:
    header = parser.document.header
    while parser.peek().text in ("Prefix:", "Ontology:", "Import:", "Annotations:"):
        if parser.accept("Prefix:"):
            if not parser.peek().text.endswith(":"):
                raise parser.expected("a prefix that ends in a colon")
            prefix = parser.take().text[:-1]
            header.prefixes[prefix] = parser.iri("an IRI")
        elif parser.accept("Ontology:"):
            header.iri = parser.iri() if parser.peek().kind == "name" else None
            header.version = parser.iri() if parser.peek().kind == "name" else None
        elif parser.accept("Import:"):
            header.imports.append(parser.iri("an IRI"))
        else:
            header.annotations += parser.annotations()


def _learn_labels(parser: DescriptionParser) -> None:
    """Look ahead for the label of each frame, which may stand for its name, in single quotes."""
    if "'" not in parser.document.text:
        return
    start, subject, labels = parser.position, None, defaultdict[str, set[str]](set)
    while (token := parser.take()).kind != "end":
        if token.text in FRAMES:
            parser.annotations()
            word = parser.peek()
            is_name = word.kind == "name" and not word.text.startswith("_:") and parser.peek(1).kind == "keyword"
            subject = parser.iri() if is_name else None
        elif token.text != "Annotations:":
            if token.kind == "keyword" or token.text == ",":
                parser.annotations()  # those of an axiom
        elif parser.peek().kind == "name" or parser.peek().text == "Annotations:":
            for said in parser.separated(parser.annotation):
                if subject and said.property.iri == RDFS + "label" and isinstance(said.value, Value):
                    labels[said.value.text].add(subject)
    parser.position, parser.labels = start, labels


def _learn_declarations(parser: DescriptionParser) -> None:
    """Look ahead for the kinds of names, since a frame may come after the uses of its name."""
    start = parser.position
    while (token := parser.take()).kind != "end":
        if kind := FRAMES.get(token.text):
            parser.annotations()
            word = parser.peek()
            if word.kind == "name" and not word.text.startswith("_:") and parser.peek(1).kind in ("keyword", "end"):
                parser.kinds[parser.iri()].add(kind)
    parser.position = start


def _commented_text(parser: DescriptionParser) -> str:
    """The comments in Functional syntax as a document, each on the line where it stood."""
    pieces, line = ["Ontology("], 1
    for token in parser.exact_comments:
        start = parser.document.line_of(token.offset).line or 1
        pieces += "\n" * (start - line), token.text
        line = start + token.text.count("\r", 0, -1)  # a carriage return in a literal starts a line too
    return "".join(pieces) + "\n)"


def _frames(parser: DescriptionParser) -> Iterator[Told]:
    while (token := parser.peek()).kind != "end":
        if token.text not in FRAMES and token.text not in _SET_FRAMES and token.text != "Rule:":
            raise parser.expected("a section of this frame, or a new frame such as Class:")
        parser.take()
        source, annotations = parser.document.line_of(token.offset), parser.annotations()
        if kind := FRAMES.get(token.text):
            subject = _SUBJECTS[kind](parser)
            if isinstance(subject, Name):
                yield Told(s.Declaration(subject), annotations, source)
            while parser.peek().text in SECTIONS:
                yield from _section(parser, kind, subject)
        else:
            yield Told(_rule(parser) if token.text == "Rule:" else _set(parser, token.text), annotations, source)


def _section(parser: DescriptionParser, kind: type[Name], subject: Any) -> Iterator[Told]:
    keyword = parser.peek().text
    is_note = keyword == "Annotations:" and isinstance(subject, Name | Anonymous)
    item = _note if is_note else _ITEMS[kind].get(keyword)
    if item is None:
        raise parser.expected(f"one of {' '.join(_ITEMS[kind])}")
    parser.take()

    def told() -> Told:
        annotations, source = parser.annotations(), parser.document.line_of(parser.peek().offset)
        return Told(item(parser, subject), annotations, source)

    if parser.peek().text == "Annotations:" or parser.peek().kind not in ("keyword", "end"):  # it may be empty
        yield from parser.separated(told)


def _set(parser: DescriptionParser, frame: str) -> Statement:
    kind = _SET_FRAMES[frame]
    if kind in (s.Equivalence, s.Disjointness):
        operands: tuple[Any, ...] = parser.separated(parser.concept)
    elif kind in (s.Same, s.Different):
        operands = parser.separated(parser.individual)
    else:
        first = parser.property()
        operands = (first, *(parser.separated(lambda: _like(parser, first)) if parser.accept(",") else ()))
    statement: Statement = kind(operands)
    return statement


def _rule(parser: DescriptionParser) -> Statement:
    for_values: set[object] = set()

    def atoms() -> tuple[s.Assertion, ...]:
        is_empty = parser.peek().text == "->" or parser.peek().kind in ("keyword", "end")
        return () if is_empty else parser.separated(lambda: read_atom(parser, for_values), ",", "^")

    body = atoms()
    parser.expect("->")
    return s.Rule(body, atoms())


def _like(parser: DescriptionParser, other: Property) -> Property:
    """A property of the same kind as the other."""
    return Attribute(parser.iri("a data property")) if isinstance(other, Attribute) else parser.role()


def _note(parser: DescriptionParser, subject: Any) -> Statement:
    said = parser.annotation()
    return s.Note(said.property, Iri(subject.iri) if isinstance(subject, Name) else subject, said.value)


def _fact(parser: DescriptionParser, subject: Any) -> Statement:
    kind = s.NegativeRelation if parser.accept("not") else s.Relation
    prop = parser.property()
    return kind(prop, subject, parser.target(prop))


def _key(parser: DescriptionParser, concept: Any) -> Statement:
    properties = [parser.property()]
    while parser.accept(",") or parser.peek().kind == "name":  # the specification has commas, and Protégé may not
        properties.append(parser.property())
    return s.Key(concept, tuple(properties))


def _disjoint_union(parser: DescriptionParser, etype: Any) -> Statement:
    if not isinstance(etype, Etype):
        raise parser.document.error("only a named class can be a disjoint union", parser.peek().offset)
    return s.DisjointUnion(etype, parser.separated(parser.concept))


def _characteristic(parser: DescriptionParser, prop: Any) -> Statement:
    allowed = ["Functional"] if isinstance(prop, Attribute) else list(_TRAITS)
    if parser.peek().text not in allowed:
        raise parser.expected(" or ".join(allowed))
    return s.Characteristic(_TRAITS[parser.take().text], prop)


_SUBJECTS: dict[type[Name], Callable[[DescriptionParser], Any]] = {
    Etype: DescriptionParser.concept,  # newer versions of Protégé write general inclusions under a class expression
    Dtype: lambda p: Dtype(p.iri("a datatype")),
    ObjectProperty: DescriptionParser.role,
    Attribute: lambda p: Attribute(p.iri("a data property")),
    AnnotationProperty: lambda p: AnnotationProperty(p.iri("an annotation property")),
    Entity: DescriptionParser.individual,
}
_PROPERTY_ITEMS: dict[str, Item] = {
    "SubPropertyOf:": lambda p, this: s.SubProperty(this, _like(p, this)),
    "SuperPropertyOf:": lambda p, this: s.SubProperty(_like(p, this), this),
    "EquivalentTo:": lambda p, this: s.EquivalentProperties((this, _like(p, this))),
    "DisjointWith:": lambda p, this: s.DisjointProperties((this, _like(p, this))),
    "Domain:": lambda p, this: s.Domain(this, p.concept()),
    "Range:": lambda p, this: s.Range(this, p.concept(of_values=isinstance(this, Attribute))),
    "Characteristics:": _characteristic,
}
_ITEMS: dict[type[Name], dict[str, Item]] = {
    Etype: {
        "SubClassOf:": lambda p, this: s.Inclusion(this, p.concept()),
        "SuperClassOf:": lambda p, this: s.Inclusion(p.concept(), this),
        "EquivalentTo:": lambda p, this: s.Equivalence((this, p.concept())),
        "DisjointWith:": lambda p, this: s.Disjointness((this, p.concept())),
        "DisjointUnionOf:": _disjoint_union,
        "HasKey:": _key,
        "Individuals:": lambda p, this: s.Instance(this, p.individual()),
    },
    Dtype: {"EquivalentTo:": lambda p, this: s.DtypeDefinition(this, p.concept(of_values=True))},
    ObjectProperty: {
        **_PROPERTY_ITEMS,
        "InverseOf:": lambda p, this: s.InverseProperties((this, p.role())),
        "SubPropertyChain:": lambda p, this: s.Chain(p.separated(p.role, "o"), this),
    },
    Attribute: _PROPERTY_ITEMS,
    AnnotationProperty: {
        "SubPropertyOf:": lambda p, this: s.SubAnnotation(this, AnnotationProperty(p.iri())),
        "Domain:": lambda p, this: s.AnnotationDomain(this, Iri(p.iri())),
        "Range:": lambda p, this: s.AnnotationRange(this, Iri(p.iri())),
    },
    Entity: {
        "Types:": lambda p, this: s.Instance(p.concept(), this),
        "Facts:": _fact,
        "SameAs:": lambda p, this: s.Same((this, p.individual())),
        "DifferentFrom:": lambda p, this: s.Different((this, p.individual())),
    },
}
