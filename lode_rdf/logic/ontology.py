"""An ontology: what one file holds, or several merged. Every reader, writer and engine works on this."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Any

from lode_rdf.errors import Source
from lode_rdf.logic.expression import Expression, Unordered, leaves, parts, substitute
from lode_rdf.logic.facts import Facts, Nodes
from lode_rdf.logic.named_graphs import NamedGraphs
from lode_rdf.logic.names import DECLARABLE, OWL, Anonymous, Entity, Individual, Name, Value
from lode_rdf.logic.statements import Annotation, Assertion, Axiom, Declaration, OverOperands, Remark, Statement, Told

_SCHEMA_KINDS = tuple(kind for kind in DECLARABLE if kind is not Entity)


@dataclass
class Header:
    iri: str | None = None
    version: str | None = None
    imports: list[str] = field(default_factory=list)
    annotations: list[Annotation] = field(default_factory=list)
    prefixes: dict[str, str] = field(default_factory=dict)  # "" is the default prefix
    # What loading found of the imports, direct or not. It decides which names saving may declare.
    missing_imports: tuple[str, ...] = field(default=(), compare=False)
    imported_names: frozenset[Name] = field(default=frozenset(), compare=False, repr=False)
    told_prefixes: frozenset[str] = field(default=frozenset(), compare=False)  # they came with a told statement
    graphs: NamedGraphs = field(default_factory=NamedGraphs, compare=False, repr=False)

    @property
    def lacks_imports(self) -> bool:
        return bool(self.imports and self.missing_imports)

    @property
    def version_info(self) -> str | None:
        """The version in words, which many an ontology gives in place of an IRI. Of several, the English one."""
        said = [each.value for each in self.annotations if each.property.iri == OWL + "versionInfo"]
        texts = sorted(
            (each for each in said if isinstance(each, Value)), key=lambda each: each.language not in ("", "en")
        )
        return texts[0].text if texts else None

    def copy(self) -> "Header":
        return replace(self, imports=[*self.imports], annotations=[*self.annotations], prefixes={**self.prefixes})

    def update(self, other: "Header") -> None:
        """Merge another header into this one, which keeps its own name and prefixes."""
        if self.iri is None:
            self.iri, self.version = other.iri, other.version
        self.imports = list(dict.fromkeys(self.imports + other.imports))
        self.annotations = list(dict.fromkeys(self.annotations + other.annotations))
        self.told_prefixes |= other.told_prefixes.difference(self.prefixes)
        self.prefixes = self.prefixes | other.prefixes | self.prefixes
        self.missing_imports = tuple(dict.fromkeys(self.missing_imports + other.missing_imports))
        self.imported_names = self.imported_names or other.imported_names
        self.graphs |= other.graphs


class Ontology:
    """Atomic statements are in `facts` and all others in `compound`, in the order they were told."""

    def __init__(self, statements: Iterable[Statement] = (), *, nodes: Nodes | None = None) -> None:
        self.header = Header()
        self.facts = Facts(nodes)
        self.compound: dict[Statement, Statement] = {}  # each statement, as it was first written
        # `B ⊥ A` told after `A ⊥ B`: one statement, but two triples that a file's author will look for.
        self.mirrored: dict[Statement, Statement] = {}
        self.sources: dict[Statement, Source] = {}
        # Only for annotated statements: each set of annotations that one was told with, the empty set included.
        self.annotations: dict[Statement, list[Unordered[Annotation]]] = {}
        # Names whose kind is a mere default, which a later statement may overturn.
        self.guessed: set[Name] = set()
        # Declarations that were not told, but read into an older form such as `p a rdf:Property`.
        self.implied: set[Statement] = set()
        # The names of retracted statements. Questions may still use them, though no file holds them.
        self.former: set[Name] = set()
        for statement in statements:
            self.add(statement)

    def add(self, statement: Statement, annotations: Iterable[Annotation] = (), source: Source | None = None) -> None:
        if annotations or self.annotations:
            self._annotate(statement, Unordered(annotations))
        if not self.facts.add(statement):
            first = self.compound.setdefault(statement, statement)
            if first is not statement and _mirrors(first, statement):
                self.mirrored[statement] = statement
        if source is not None:
            self.sources.setdefault(statement, source)

    def remove(self, statement: Statement) -> None:
        """With its annotations, if it is there."""
        self.facts.discard(statement)
        self.implied.discard(statement)
        for table in self.compound, self.mirrored, self.sources, self.annotations:
            table.pop(statement, None)

    def replace(self, old: Statement, new: Statement) -> None:
        """Swap a compound statement for another, which inherits its annotations and source."""
        del self.compound[old]
        self.mirrored.pop(old, None)
        if old in self.implied:
            self.implied.remove(old)
            if new not in self:
                self.implied.add(new)
        source = self.sources.pop(old, None)
        for annotations in self.annotations.pop(old, [Unordered()]):
            self.add(new, annotations, source)

    def update(self, other: "Ontology") -> None:
        """Merge another ontology into this one. An anonymous entity of one number is the same in both."""
        for statement in [*other.annotations, *(each for each in self.annotations if each in other)]:
            self.annotations[statement] = list(dict.fromkeys(self._variants(statement) + other._variants(statement)))
        self.implied -= {each for each in self.implied - other.implied if each in other}
        self.implied |= {each for each in other.implied if each not in self}
        self.header.update(other.header)
        self.facts.update(other.facts)
        self.mirrored.update(other.mirrored)
        for mine, theirs in (self.compound, other.compound), (self.sources, other.sources):
            _add_missing(mine, theirs)
        self.guessed |= other.guessed
        self.former |= other.former

    def copy(self) -> "Ontology":
        return merged([self])

    def apart_from(self, others: Iterable["Ontology"]) -> "Ontology":
        """The same, with its anonymous entities numbered after theirs."""
        if not self.last_anonymous() or not (offset := max(other.last_anonymous() for other in others)):
            return self

        def renumbered(part: Expression) -> Anonymous | None:
            return Anonymous(part.number + offset) if isinstance(part, Anonymous) else None

        result = Ontology()
        result.header, result.guessed, result.implied = self.header.copy(), set(self.guessed), set(self.implied)
        result.header.annotations = [substitute(each, renumbered) for each in self.header.annotations]
        result.header.graphs = self.header.graphs.substituted(renumbered)
        for told in self.told():
            said = [substitute(each, renumbered) for each in told.annotations]
            result.add(substitute(told.statement, renumbered), said, told.source)
        return result

    def __contains__(self, statement: Statement) -> bool:
        return statement in self.compound or statement in self.facts

    def axioms(self) -> Iterator[Axiom]:
        """The TBox, the RBox and the rules."""
        return (statement for statement in self.compound if isinstance(statement, Axiom))

    def compound_assertions(self) -> Iterator[Assertion]:
        """The part of the ABox that is not in `facts`."""
        return (statement for statement in self.compound if isinstance(statement, Assertion))

    def assertions(self) -> Iterator[Assertion]:
        return chain(self.facts.assertions(), self.compound_assertions())

    def logical(self) -> Iterator[Statement]:
        return chain(self.axioms(), self.assertions())

    def remarks(self) -> Iterator[Remark]:
        return chain((each for each in self.compound if isinstance(each, Remark)), self.facts.remarks())

    def told(self, statements: Iterable[Statement] | None = None) -> Iterator[Told]:
        """The given statements, or all, once for each set of annotations, and once more if told both ways round."""
        for statement in chain(self.logical(), self.remarks()) if statements is None else statements:
            for annotations in self.annotations.get(statement, [()]):
                yield Told(statement, annotations, self.sources.get(statement))
                if self.mirrored and not annotations and statement in self.mirrored:
                    yield Told(self.mirrored[statement], (), self.sources.get(statement))

    def sources_of(self, statements: Iterable[Statement]) -> dict[Statement, Source]:
        return {each: self.sources[each] for each in statements if each in self.sources}

    def sizes(self) -> tuple[int, int]:
        """The numbers of axioms and of assertions."""
        return sum(1 for _ in self.axioms()), len(self.facts) + sum(1 for _ in self.compound_assertions())

    def schema_names(self) -> list[Name]:
        """Every name with a kind that is not an entity, each once, in a stable order."""
        facts = self.facts
        tables = (facts.members.items(), facts.links.items(), facts.notes.items())
        found = chain(
            (name for name in leaves(self._compound_parts()) if isinstance(name, _SCHEMA_KINDS)),
            (name for table in tables for name, rows in table if rows),
            facts.dtypes(),
        )
        return list(dict.fromkeys(found))

    def individuals(self) -> list[Individual]:
        """Every entity, named or anonymous, that is declared or takes part in a logical statement."""
        stored = (self.facts.nodes[index] for index in sorted(self.facts.individuals()))
        mentioned = leaves(each for each in self.compound if not isinstance(each, Remark) or _declares_entity(each))
        return list(dict.fromkeys(each for each in chain(stored, mentioned) if isinstance(each, Entity | Anonymous)))

    def entities(self) -> list[Entity]:
        return [each for each in self.individuals() if isinstance(each, Entity)]

    def last_anonymous(self) -> int:
        """The highest number that an anonymous entity has, so that new ones can follow it."""
        inside = chain(self.header.graphs.names, leaves(self._compound_parts()))
        return max([self.facts.last_anonymous(), *(part.number for part in inside if isinstance(part, Anonymous))])

    def _annotate(self, statement: Statement, said: Unordered[Annotation]) -> None:
        if (variants := self.annotations.get(statement)) is None:
            if said:
                self.annotations[statement] = [Unordered(), said] if statement in self else [said]
        elif said not in variants:
            variants.append(said)

    def _compound_parts(self) -> Iterator[Expression]:
        said = (annotation for variants in self.annotations.values() for each in variants for annotation in each)
        return chain(self.compound, self.header.annotations, said)

    def _variants(self, statement: Statement) -> list[Unordered[Annotation]]:
        return self.annotations.get(statement) or ([Unordered()] if statement in self else [])


def _declares_entity(remark: Remark) -> bool:
    return isinstance(remark, Declaration) and isinstance(remark.name, Entity)


def _mirrors(first: Statement, second: Statement) -> bool:
    """Whether two equal statements are between the same two names, written in opposite orders."""
    if not isinstance(first, OverOperands):
        return False
    ends = [*parts(first)]
    is_pair = len(ends) == 2 and all(isinstance(end, Name) for end in ends) and ends[0] != ends[1]
    return is_pair and ends[::-1] == [*parts(second)]


def _add_missing(mine: dict[Statement, Any], theirs: dict[Statement, Any]) -> None:
    mine.update({key: value for key, value in theirs.items() if key not in mine} if mine else theirs)


def merged(ontologies: Iterable[Ontology]) -> Ontology:
    """A new ontology that holds all of them, under the first one's name."""
    first, *others = ontologies
    result = Ontology(nodes=first.facts.nodes)
    for ontology in (first, *others):
        result.update(ontology)
    return result
