"""OWL 2 Functional syntax."""

import re
from collections.abc import Iterator
from functools import partial
from typing import Any

from lode_rdf.errors import Warn
from lode_rdf.formats.anonymous_labels import node_id
from lode_rdf.formats.language_tags import LANGUAGE
from lode_rdf.formats.owl.constructs import ATTRIBUTE, NAME_TAGS, ROLE
from lode_rdf.formats.owl.quick_terms import QuickTerms
from lode_rdf.formats.owl.reading import OwlDocument, Read, Reader, count, literal
from lode_rdf.formats.owl.syntax_tree import MalformedError, Term, build, fitted, spell
from lode_rdf.formats.owl.writing import Omissions, ShortNames, bracketed, paragraphs
from lode_rdf.logic import statements as s
from lode_rdf.logic.expression import Expression
from lode_rdf.logic.names import BOTTOM, TOP, Anonymous, Attribute, Etype, Iri, Name, Value, Variable
from lode_rdf.logic.ontology import Ontology
from lode_rdf.support.escapes import OWL_STRING, owl_unquoted
from lode_rdf.support.lazy import Memo

_GAP = r"\s*+(?:\#[^\n\r]*+\s*+)*+"
_FULL_IRI = r"<[^<>\n\r]*+>"
_WORD = r'[^\s()<>"=^@\#][^\s()<>"=^]*+'
_PREFIX = re.compile(rf"{_GAP}Prefix{_GAP}\({_GAP}([^\s:=()]*):{_GAP}={_GAP}({_FULL_IRI}){_GAP}\)")
_START = re.compile(rf"{_GAP}(Ontology{_GAP}\()?")
_END = re.compile(_GAP)
_TOKEN = re.compile(
    rf"""{_GAP}(?:
        (?P<close>\))
      | (?P<open>[A-Za-z]*+){_GAP}\(
      | (?P<name>{_FULL_IRI}|{_WORD})
      | (?P<literal>(?P<text>{OWL_STRING})(?:\s*@(?P<language>{LANGUAGE})|\s*\^\^\s*(?P<dtype>{_FULL_IRI}|{_WORD}))?)
      | (?P<stray>.|\Z)
    )""",
    re.VERBOSE,
)
_STRAY = {"": "a closing bracket is missing", '"': "this quote is never closed", "<": "this IRI is never closed"}


def _axioms(document: OwlDocument) -> Iterator[Read]:
    unclosed: list[tuple[str, list[Any], int]] = []  # each tag, the arguments of the term around it, and its offset
    arguments: list[Any] = []
    named, built = Memo(partial(_named, document)), QuickTerms(_closed).build
    deepest = 0
    for token in _TOKEN.finditer(document.text, _read_prefixes(document)):
        kind = token.lastgroup
        if kind == "open":
            if len(unclosed) > deepest:
                document.check_nesting((deepest := len(unclosed)) - 1, token.start(kind))
            unclosed.append((token[kind], arguments, token.start(kind)))
            arguments = []
            continue
        if kind == "close" and not unclosed:
            return _expect_end(document, token.end())
        offset = None
        try:
            if kind == "close":
                tag, outer, offset = unclosed.pop()
                part, arguments = built(tag, arguments), outer
            else:
                part = named[token[kind]] if kind == "name" else _literal(document, token)
            if unclosed:
                arguments.append(part)
            elif type(part) is s.Told and offset is not None:
                yield part.statement, part.annotations, document.line_of(offset)
            else:
                _add_to_header(document, part)
                named.clear()  # the ontology's IRI is the base of the names that follow
        except MalformedError as cause:
            offset = token.start(kind or "stray") if offset is None else offset
            is_cut_short = offset == len(document.text) and unclosed
            raise document.error(cause, unclosed[0][2] if is_cut_short else offset) from None
    return None


read, read_header = Reader(_axioms).read, Reader(_axioms).read_header


def _read_prefixes(document: OwlDocument) -> int:
    """The offset just inside `Ontology(`."""
    offset = 0
    while prefix := _PREFIX.match(document.text, offset):
        document.header.prefixes[prefix[1]] = document.resolved(prefix[2][1:-1])
        offset = prefix.end()
    start = _START.match(document.text, offset)
    if not start or not start[1]:
        raise document.error("expected Prefix(name:=<IRI>) or Ontology(", start.end() if start else offset)
    return start.end()


def _expect_end(document: OwlDocument, offset: int) -> None:
    if (gap := _END.match(document.text, offset)) and gap.end() < len(document.text):
        raise document.error("the ontology is already closed here; is there a bracket too many before?", gap.end())


def _named(document: OwlDocument, word: str) -> Iri | Anonymous | int:
    if word.startswith("_:"):
        return document.anonymous(word)
    return count(word) if word.isdigit() else Iri(_iri(document, word))


def _literal(document: OwlDocument, token: re.Match[str]) -> Value:
    if token["literal"]:
        return literal(
            owl_unquoted(token["text"]), token["dtype"] and _iri(document, token["dtype"]), token["language"]
        )
    raise MalformedError(_STRAY.get(token["stray"], f"unexpected {token['stray']}"))


def _iri(document: OwlDocument, word: str) -> str:
    if word.startswith("<"):
        return document.resolved(word[1:-1])
    if ":" not in word:
        raise MalformedError(f"{word[:60]} is neither an IRI nor a name with a prefix")
    return document.expanded(word)


def _closed(tag: str, arguments: list[Any]) -> Any:
    """Build a term, after undoing the few ways in which this syntax departs from the common tree."""
    match tag, arguments:
        case "" | "Import", _:
            return Term(tag, arguments)
        case "HasKey", [*front, Term("", roles), Term("", attributes)]:
            properties = [fitted(each, ROLE, tag) for each in roles]
            arguments = [*front, *properties, *(fitted(each, ATTRIBUTE, tag) for each in attributes)]
        case "DatatypeRestriction", [dtype, *bounds]:
            arguments = [dtype, *(build("FacetRestriction", bounds[at : at + 2]) for at in range(0, len(bounds), 2))]
    return build(tag, arguments)


def _add_to_header(document: OwlDocument, part: object) -> None:
    header = document.header
    is_first = not (header.imports or header.annotations or document.ontology.sources)
    match part:
        case Term("Import", [Iri(iri)]):
            header.imports.append(iri)
        case s.Annotation():
            header.annotations.append(part)
        case Iri(iri) if is_first and header.iri is None:
            header.iri = iri
        case Iri(iri) if is_first and header.version is None:
            header.version = iri
        case _:
            raise MalformedError("expected an axiom")


def write(ontology: Ontology, warn: Warn) -> str:
    header, omissions = ontology.header, Omissions("Functional syntax")
    names = ShortNames(omissions.prefixes(header))
    said = omissions.kept(header.annotations, lambda annotation: spelled(annotation, names))
    identity = [header.iri, header.version] if header.iri else []
    blocks = [
        [f"Prefix({prefix}:=<{namespace}>)" for prefix, namespace in names.prefixes.items()],
        [
            "Ontology(" + " ".join(bracketed(iri) for iri in identity if iri),
            *(f"Import({bracketed(iri)})" for iri in sorted(header.imports)),
            *sorted(text for _, text in said),
        ],
        *paragraphs(ontology, lambda told: spelled(told, names), omissions),
    ]
    omissions.report(warn)
    return "\n\n".join(map("\n".join, blocks)) + "\n)\n"


def spelled(item: s.Told | s.Annotation, names: ShortNames) -> str:
    if type(item) is s.Told and not item.annotations and (text := _between_etypes(item.statement, names)):
        return text
    return _text(spell(item), names)


def _between_etypes(statement: s.Statement, names: ShortNames) -> str | None:
    """Nearly all of a taxonomy, and most of a large TBox, with no tree of terms."""
    if type(statement) is s.Inclusion and type(statement.sub) is Etype and type(statement.sup) is Etype:
        return f"SubClassOf({names.iri(statement.sub.iri)} {names.iri(statement.sup.iri)})"
    if type(statement) is s.Declaration and type(statement.name) is Etype:
        return f"Declaration(Class({names.iri(statement.name.iri)}))"
    return None


def render(expression: Expression) -> str:
    """One statement, concept, property or node with full IRIs, for a program that wants its meaning."""
    match expression:
        case s.Disjointness(operands) | s.DisjointProperties(operands) | s.Different(operands) if len(operands) < 2:
            expression = s.Inclusion(BOTTOM, TOP)  # there is no pair, so it says nothing
        case s.DisjointUnion(etype, operands) if len(operands) < 2:
            expression = s.Equivalence((etype, *(operands or [BOTTOM])))
    return _text(spell(expression), ShortNames({}))


def _text(term: Any, names: ShortNames) -> str:
    match term:
        case Variable(iri):
            return f"Variable({names.iri(iri)})"
        case Name(iri):
            return names.iri(iri)
        case Value():
            return names.value(term)
        case Anonymous():
            return node_id(term)
        case Term("FacetRestriction", [facet, bound]):
            return f"{_text(facet, names)} {_text(bound, names)}"
        case Term(tag):
            return f"{tag}({' '.join([_text(argument, names) for argument in _arguments(term)])})"
    return str(term)


def _arguments(term: Term) -> list[Any]:
    match term:
        case Term("Declaration", [*annotations, name]):
            return [*annotations, Term(NAME_TAGS[type(name)], [name])]
        case Term("HasKey", arguments):
            first = 1 + sum(isinstance(each, Term) and each.tag == "Annotation" for each in arguments)
            roles = [each for each in arguments[first:] if not isinstance(each, Attribute)]
            attributes = [each for each in arguments[first:] if isinstance(each, Attribute)]
            return [*arguments[:first], Term("", roles), Term("", attributes)]
    return term.arguments
