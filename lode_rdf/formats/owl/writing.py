"""What the three writers share: short names, the order of statements, and warnings of what is left out."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import groupby
from operator import itemgetter
from typing import TypeVar

from lode_rdf.errors import Warn
from lode_rdf.formats import language_tags
from lode_rdf.formats.anonymous_labels import node_id
from lode_rdf.formats.owl.constructs import KIND_ORDER
from lode_rdf.formats.owl.syntax_tree import InexpressibleError
from lode_rdf.logic.declarations import to_declare
from lode_rdf.logic.expression import Expression, walk
from lode_rdf.logic.names import STANDARD_PREFIXES, Anonymous, Name, Value
from lode_rdf.logic.ontology import Header, Ontology
from lode_rdf.logic.statements import (
    Declaration,
    Inclusion,
    Instance,
    NegativeRelation,
    Note,
    Relation,
    Rule,
    Statement,
    Told,
)
from lode_rdf.support import progress
from lode_rdf.support.escapes import owl_quoted
from lode_rdf.support.lazy import lazy_pattern

T = TypeVar("T")
Item = TypeVar("Item", bound=Expression | Told)

# The part of SPARQL's names that every OWL parser agrees on. U+1680 is a space.
_LETTER = "A-Za-z\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u02ff\u0370-\u037d\u037f-\u167f\u1681-\u1fff\u3001-\ud7ff"
_PREFIX = lazy_pattern(f"(?:[{_LETTER}](?:[{_LETTER}0-9_.-]*[{_LETTER}0-9_-])?)?")
_LOCAL = lazy_pattern(f"[{_LETTER}_0-9][{_LETTER}0-9_-]*")
_ENDS_A_NAMESPACE = lazy_pattern(r'[\s<>"]')
_BREAKS_BRACKETS = lazy_pattern(r"[<>\n\r]")


class Omissions:
    """Collects what a syntax cannot hold, to say so once for each reason."""

    def __init__(self, syntax: str) -> None:
        self._syntax = syntax
        self._by_reason: defaultdict[tuple[str, str], list[object]] = defaultdict(list)

    def kept(self, items: Iterable[Item], written: Callable[[Item], T]) -> Iterator[tuple[Item, T]]:
        """Each item that can be written, with its written form."""
        for item in items:
            try:
                yield item, written(item)
            except InexpressibleError as error:
                self.add(error.reason, item.statement if isinstance(item, Told) else item)

    def add(self, reason: str, item: object, outcome: str = "left out") -> None:
        self._by_reason[reason, outcome].append(item)

    def prefixes(self, header: Header) -> dict[str, str]:
        """The standard prefixes and the header's, as far as they can be declared."""
        usable = {}
        for prefix, namespace in sorted((STANDARD_PREFIXES | header.prefixes).items()):
            if _PREFIX.fullmatch(prefix) and not _ENDS_A_NAMESPACE.search(namespace):
                usable[prefix] = namespace
            else:
                self.add("prefixes of an unusual spelling", f"{prefix}:", "written out in full")
        return usable

    def report(self, warn: Warn) -> None:
        for (reason, outcome), items in sorted(self._by_reason.items()):
            example = " ".join(str(items[0]).split())[:200]
            warn(f"{self._syntax} cannot hold {reason} ({len(items):,} {outcome}), such as {example}")


class ShortNames:
    """Spells names and literals as Functional and Manchester syntax do."""

    def __init__(self, prefixes: dict[str, str]) -> None:
        self.prefixes = prefixes
        self._longest_first = sorted(self.prefixes.items(), key=lambda item: -len(item[1]))
        self._known: dict[str, str] = {}

    def abbreviated(self, iri: str) -> str | None:
        for prefix, namespace in self._longest_first:
            if iri.startswith(namespace) and _LOCAL.fullmatch(iri, len(namespace)):
                return f"{prefix}:{iri[len(namespace) :]}"
        return None

    def iri(self, iri: str) -> str:
        if iri not in self._known:
            self._known[iri] = self.abbreviated(iri) or bracketed(iri)
        return self._known[iri]

    def value(self, value: Value) -> str:
        return owl_quoted(value.text) + language_tags.suffix(value, self.iri)


def bracketed(iri: str) -> str:
    if _BREAKS_BRACKETS.search(iri):
        raise InexpressibleError("IRIs with an angle bracket or a line break")
    return f"<{iri}>"


def by_iri(names: Iterable[Name]) -> dict[str, Name]:
    """The name under which to put what is said of an IRI. Of a pun, that is the kind that is written first."""
    return {name.iri: name for name in sorted(names, key=lambda name: -KIND_ORDER.index(type(name)))}


def paragraphs(ontology: Ontology, written: Callable[[Told], str], omissions: Omissions) -> list[list[str]]:
    """Every statement's text, sorted and grouped: declarations, then what is said of each name, then rules."""
    names = ontology.schema_names()
    ranks = {iri: KIND_ORDER.index(type(name)) for iri, name in by_iri(names).items()}
    undeclared = map(Declaration, to_declare(ontology, names))
    rows = []
    with progress.task("Writing") as advance:
        for told, text in omissions.kept([*ontology.told(), *map(Told, undeclared)], written):
            rows.append((_paragraph(told.statement, ranks), not isinstance(told.statement, Note), text))
            advance(1)
    return [[text for _, _, text in group] for _, group in groupby(sorted(rows), key=itemgetter(0))]


def _paragraph(statement: Statement, ranks: dict[str, int]) -> tuple[int, int, str]:
    subject: Expression | None
    match statement:
        case Inclusion(Name() as subject):
            pass
        case Declaration(name):
            return 0, KIND_ORDER.index(type(name)), ""
        case Rule():
            return 2, 0, ""
        case Instance(_, subject) | Relation(_, subject) | NegativeRelation(_, subject) | Note(_, subject):
            pass
        case _:
            subject = next((part for part in walk(statement) if isinstance(part, Name | Anonymous)), None)
    iri = subject.iri if isinstance(subject, Name) else node_id(subject) if isinstance(subject, Anonymous) else ""
    return 1, ranks.get(iri, len(KIND_ORDER)), iri
