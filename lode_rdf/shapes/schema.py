"""The ETG and the hierarchies that an ontology's axioms lay down, as validation reads them."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias, TypeVar

from lode_rdf.formats.rdf import terms
from lode_rdf.logic import concepts as c
from lode_rdf.logic.core import lowered
from lode_rdf.logic.dtypes import Dtypes, is_decidable
from lode_rdf.logic.expression import walk
from lode_rdf.logic.graphs import trails
from lode_rdf.logic.hierarchy import told_etypes
from lode_rdf.logic.names import (
    DATA,
    OWL,
    RDF,
    RDFS,
    STRING,
    TOP,
    Attribute,
    Concept,
    Dtype,
    Entity,
    Etype,
    Inverse,
    Name,
    ObjectProperty,
    Value,
    anything,
    iri_of,
    names_in,
)
from lode_rdf.logic.normal import nnf
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.rbox import RBox
from lode_rdf.logic.statements import (
    Axiom,
    Declaration,
    Domain,
    Inclusion,
    Link,
    Range,
    Statement,
    Triple,
    ValueInstance,
)

N = TypeVar("N", bound=Name)
EtgStatement: TypeAlias = Link | Domain | Range

_QUANTITY = re.compile(r"[+-]?\d+([.,]\d+)? ?[^\d\s.,]\S*")
_RESOURCE = Etype(RDFS + "Resource")
_PROPERTY_TYPES = [OWL + kind + "Property" for kind in ("Object", "Datatype", "Annotation")]
# The types that RDFS and OWL give to the names of a schema, each with one above it.
_BUILTIN_HIERARCHY = [
    Inclusion(Etype(child), Etype(parent))
    for child, parent in (
        *((each, RDFS + "Class") for each in (terms.CLASS, terms.DATATYPE)),
        (terms.RESTRICTION, terms.CLASS),
        *((each, RDF + "Property") for each in (*_PROPERTY_TYPES, *terms.TRAITS.values())),
        *((RDF + word, RDFS + "Container") for word in ("Bag", "Seq", "Alt")),
    )
]


@dataclass(frozen=True, eq=False, slots=True)
class Arrow:
    """What a property may lead to from some sources. The arrows of one property are alternatives."""

    source: Concept
    target: Concept


class _LenientDtypes(Dtypes):
    """A quantity such as `1,85m` is read as text, and so shows no dtype. Unless one is told, it fits any open one."""

    def __init__(self, statements: Collection[Statement]) -> None:
        super().__init__(statements)
        self._placed = {each.value for each in statements if isinstance(each, ValueInstance)}

    def _in_named(self, dtype: Dtype, value: Value) -> bool | None:
        verdict = super()._in_named(dtype, value)
        is_open = verdict is None and not dtype.is_builtin
        if is_open and value.dtype == STRING and value not in self._placed and _QUANTITY.fullmatch(value.text):
            return True
        return verdict


class Schema:
    """Properties go by their IRIs here, because faulty data uses one IRI both for links and for values."""

    def __init__(self, ontology: Ontology, ontology_iris: Iterable[str] = ()) -> None:
        """`ontology_iris` name the files that were merged into it."""
        self.ontology = ontology
        header = ontology.header
        self.ontology_iris = {*ontology_iris, *header.imports, *filter(None, [header.iri, header.version])}
        self.triples = [each for each in ontology.compound if isinstance(each, Triple)]  # which map to nothing in OWL
        self.other_predicates = {each.predicate.iri for each in self.triples}
        self.dtypes = _LenientDtypes(ontology.compound)
        # Links, domains and ranges are read as checks, from their told form. All else has its usual meaning.
        self.core = [*lowered(each for each in ontology.axioms() if not isinstance(each, EtgStatement))]
        self.hierarchy = told_etypes([*self.core, *lowered(_BUILTIN_HIERARCHY)])
        self._properties = RBox(self.core).hierarchy
        self.etg: defaultdict[str, list[EtgStatement]] = defaultdict(list)
        for statement in ontology.axioms():
            if isinstance(statement, EtgStatement):
                self.etg[iri_of(statement.property)].append(statement)

    @cached_property
    def names(self) -> set[Name]:
        """All that an axiom or a declaration mentions."""
        statements = (each for each in self.ontology.compound if isinstance(each, Axiom | Declaration))
        return {name for statement in statements for name in names_in(statement)}

    @cached_property
    def in_axioms(self) -> set[Name]:
        """The etypes, dtypes and properties of the user's that an axiom mentions."""
        names = (name for axiom in self.ontology.axioms() for name in names_in(axiom))
        return {name for name in names if not (name.is_builtin or isinstance(name, Entity))}

    @cached_property
    def own_dtypes(self) -> set[str]:
        names = self.ontology.schema_names()
        return {name.iri for name in names if isinstance(name, Dtype) and not name.is_builtin}

    def arrows(self, iri: str) -> list[Arrow]:
        """One for each target. A property with no link, domain or range has those of the nearest ones above it."""
        sources: defaultdict[Concept, list[Concept]] = defaultdict(list)
        for owner in self._owners(iri):
            for source, target in _pairs(self.etg[owner]):
                is_anything = isinstance(target, Name) and target.iri == _RESOURCE.iri
                sources[c.Or((TOP, DATA)) if is_anything else checkable(target)].append(checkable(source))
        targets: defaultdict[Concept, list[Concept]] = defaultdict(list)
        for target, alternatives in sources.items():
            targets[TOP if TOP in alternatives else c.union(alternatives)].append(target)
        return [Arrow(source, c.union(alternatives)) for source, alternatives in targets.items()]

    def _owners(self, iri: str) -> list[str]:
        def steps_up(prop: ObjectProperty | Attribute) -> list[ObjectProperty | Attribute]:
            hierarchy = self._properties
            above = [] if prop.iri in self.etg else [*hierarchy.parents.get(prop, ()), *hierarchy.equivalents(prop)]
            return [each for each in above if not isinstance(each, Inverse)]

        starts: list[ObjectProperty | Attribute] = [ObjectProperty(iri), Attribute(iri)]
        return sorted({each.iri for each in trails(starts, steps_up)} & self.etg.keys())


def by_iri(names: Iterable[N]) -> list[N]:
    return sorted(names, key=lambda name: (name.iri, name.kind))


def ends(statement: EtgStatement) -> tuple[Concept | None, Concept | None]:
    """The source and the target that a statement gives to the named property."""
    pair: tuple[Concept | None, Concept | None]
    if isinstance(statement, Link):
        pair = statement.source, statement.target
    else:
        pair = (statement.concept, None) if isinstance(statement, Domain) else (None, statement.concept)
    return pair[::-1] if isinstance(statement.property, Inverse) else pair


def _pairs(statements: list[EtgStatement]) -> Iterator[tuple[Concept, Concept]]:
    """Each link, narrowed by the domains and ranges, of which one must fit."""
    told = [ends(statement) for statement in statements]
    domains = [source for source, target in told if source and not target]
    ranges = [target for source, target in told if target and not source]
    links = [(source, target) for source, target in told if source and target]
    if not links:
        yield c.union(domains or [TOP]), c.union(ranges or [anything(statements[0].property)])
    for source, target in links:
        yield _narrowed(source, domains), _narrowed(target, ranges)


def _narrowed(end: Concept, alternatives: list[Concept]) -> Concept:
    return c.intersection([end, c.union(alternatives)]) if alternatives and end not in alternatives else end


def checkable(concept: Concept) -> Concept:
    """The concept as a test of types alone: whatever speaks of further links lets everything pass."""
    match concept if c.is_data_range(concept) else nnf(concept):
        case c.Junction(operands) as junction:
            join = c.intersection if isinstance(junction, c.And) else c.union
            return join(map(checkable, operands))
        case c.Some() | c.Only() | c.Cardinality() | c.HasSelf() | c.Not(c.HasSelf()):
            return TOP
        case Etype() as etype if etype == _RESOURCE:
            return TOP
        case c.Not() as negated if any(isinstance(part, c.Facet) and not is_decidable(part) for part in walk(negated)):
            return DATA
        case simple:
            return simple


def is_fully_checked(concept: Concept) -> bool:
    def is_skipped(part: object) -> bool:
        return isinstance(part, ObjectProperty | Attribute) or (isinstance(part, c.Facet) and not is_decidable(part))

    return not any(map(is_skipped, walk(concept)))
