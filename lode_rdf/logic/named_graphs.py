"""Which graphs of an RDF dataset each statement came from. Only saving looks at this: reasoning sees their union."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeAlias, TypeVar

from lode_rdf.logic.expression import Expression, substitute
from lode_rdf.logic.names import Anonymous, Iri, Value, names_in
from lode_rdf.logic.statements import Note, Statement

K = TypeVar("K")

GraphName: TypeAlias = str | Anonymous  # a plain string is an IRI
Places: TypeAlias = tuple[GraphName, ...]
GroundTriple: TypeAlias = tuple[str | Anonymous, str, str | Anonymous | Value]

DEFAULT_GRAPH = ""
UNNAMED_ONTOLOGY = ""  # as the subject of a triple


@dataclass(frozen=True)
class NamedGraphs:
    """It never changes, so copies of an ontology share it. What it does not list is in the default graph.

    Most triples are saved as they were read, and are listed as they are. The blank nodes that spell out a concept, a
    list or an annotation are made anew by each save, so those go where their statement is listed.
    """

    names: tuple[GraphName, ...] = ()
    triples: Mapping[GroundTriple, Places] = field(default_factory=dict)
    statements: Mapping[Statement, Places] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self.names)

    def __or__(self, other: "NamedGraphs") -> "NamedGraphs":
        if not (self and other) or self is other:
            return self or other
        return NamedGraphs(
            tuple(dict.fromkeys(self.names + other.names)),
            gathered([*self.triples.items(), *other.triples.items()]),
            gathered([*self.statements.items(), *other.statements.items()]),
        )

    def of_note(self, note: Note) -> Places:
        subject, target = (end.iri if isinstance(end, Iri) else end for end in (note.subject, note.object))
        return () if isinstance(subject, Value) else self.triples.get((subject, note.property.iri, target), ())

    def without(self, iri: str) -> "NamedGraphs":
        """A retracted statement keeps its place, in case it is told again. A name that is given anew starts afresh."""
        triples = {triple: places for triple, places in self.triples.items() if iri not in triple}
        statements = {
            each: places for each, places in self.statements.items() if all(name.iri != iri for name in names_in(each))
        }
        return NamedGraphs(self.names, triples, statements)

    def substituted(self, replacement: Callable[[Any], Expression | None]) -> "NamedGraphs":
        """After the same substitution in the statements. The IRIs of triples and graphs are offered as `Iri`s."""
        known: dict[object, Any] = {}

        def changed(term: Any) -> Any:
            if term not in known:
                is_iri = isinstance(term, str)
                known[term] = substitute(Iri(term), replacement).iri if is_iri else substitute(term, replacement)
            return known[term]

        def each(terms: tuple[Any, ...]) -> Any:
            return tuple(map(changed, terms))

        return NamedGraphs(
            tuple(dict.fromkeys(each(self.names))),
            gathered((each(triple), each(places)) for triple, places in self.triples.items()),
            gathered((changed(statement), each(places)) for statement, places in self.statements.items()),
        )


def gathered(entries: Iterable[tuple[K, Places]]) -> dict[K, Places]:
    """All the places of each key, which may come several times."""
    table: dict[K, Places] = {}
    for key, places in entries:
        if (earlier := table.setdefault(key, places)) != places:
            table[key] = tuple(dict.fromkeys(earlier + places))
    return table
