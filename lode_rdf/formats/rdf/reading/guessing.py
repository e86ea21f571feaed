"""Infers the kind of the properties that no file declares, from how all the files use them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from lode_rdf.errors import Warn
from lode_rdf.formats.rdf import terms as t
from lode_rdf.formats.rdf.reading.kinds import Kind, Kinds
from lode_rdf.formats.rdf.reading.structure import RDF_PROPERTY, Structure, is_reserved
from lode_rdf.formats.rdf.reading.triple_table import Row, Term
from lode_rdf.logic.graphs import components
from lode_rdf.logic.names import AnnotationProperty, Attribute, Entity, Iri, ObjectProperty, Value
from lode_rdf.logic.statements import Trait
from lode_rdf.support.wording import some_of

_FUNCTIONAL = t.TRAITS[Trait.FUNCTIONAL]
_OF_ROLES = frozenset(t.TRAITS.values()) - {_FUNCTIONAL}
_RELATING = (t.SUB_PROPERTY_OF, t.EQUIVALENT_PROPERTY, t.PROPERTY_DISJOINT_WITH)
_NAMING = (t.ON_PROPERTY, t.ASSERTION_PROPERTY, t.PROPERTY_PREDICATE)
# Beside the triple that names a property, these say whether it leads to values.
_LEADS_TO_VALUES = {
    t.ON_DATA_RANGE: True,
    t.TARGET_VALUE: True,
    t.ON_CLASS: False,
    t.HAS_SELF: False,
    t.TARGET_INDIVIDUAL: False,
}
_WORDS = {ObjectProperty: "as object properties", Attribute: "as attributes", AnnotationProperty: "as annotations"}
_MISUSES = {
    Attribute: "lead to values, and are attributes there",
    ObjectProperty: "lead to entities, and are object properties there",
}


@dataclass
class _Clues:
    """What the files show of one property. The stronger clues come first."""

    required: set[Kind] = field(default_factory=set)  # by an axiom that only one kind can stand in
    relatives: list[str] = field(default_factory=list)
    is_logical: bool = False
    on_schema: int = 0  # uses about an etype, a property, a statement or the ontology
    on_entities: int = 0
    ranges: set[Kind] = field(default_factory=set)
    targets: set[Kind] = field(default_factory=set)


def guess(structures: Sequence[Structure], kinds: Kinds) -> None:
    """Fill in `kinds.guessed`. Properties that axioms relate are of one kind, so they are decided together."""
    for row in (row for structure in structures for row in structure.typed(*_OF_ROLES)):
        if isinstance(row.subject, str) and not kinds.of_property(row.subject):
            kinds.declared[row.subject].add(ObjectProperty)  # in OWL 1, a trait is declaration enough
    finder = _ClueFinder(kinds)
    for structure in structures:
        finder.read_axioms(structure)
    for structure in structures:
        finder.read_uses(structure)
    for family in finder.families():
        found = _decision([finder.clues[iri] for iri in family], kinds)
        kinds.guessed.update(dict.fromkeys(family, found or {ObjectProperty}))
        if not found:
            kinds.defaults.update(map(ObjectProperty, family))


def report(kinds: Kinds, known: set[str], warn: Warn) -> None:
    """One warning for the guesses that no later file has settled, and one for the misuses."""
    guessed = {iri: found for iri, found in kinds.guessed.items() if iri not in known}
    by_kind = {words: [Iri(iri).local for iri in guessed if kind in guessed[iri]] for kind, words in _WORDS.items()}
    if guessed:
        groups = "; ".join(f"{words}: {some_of(sorted(found))}" for words, found in by_kind.items() if found)
        warn(f"undeclared properties were read by their use, {groups}")
    for kind, misuse in _MISUSES.items():
        if misused := sorted(name.local for name in kinds.misused if type(name) is kind):
            warn(f"properties of another kind also {misuse}: {some_of(misused)}")


def _decision(family: list[_Clues], kinds: Kinds) -> set[Kind]:
    def gathered(sets: Iterable[Iterable[Kind]]) -> set[Kind]:
        return set[Kind]().union(*sets)

    on_schema, on_entities = sum(each.on_schema for each in family), sum(each.on_entities for each in family)
    annotates = on_schema >= max(on_entities, 1) and not any(each.is_logical for each in family)
    return (
        gathered(each.required for each in family)
        or gathered(kinds.of_property(relative) for each in family for relative in each.relatives)
        or ({AnnotationProperty} if annotates else set())
        or gathered(each.ranges for each in family)
        or gathered(each.targets for each in family)
    )


class _ClueFinder:
    def __init__(self, kinds: Kinds) -> None:
        self._kinds = kinds
        self.clues: defaultdict[str, _Clues] = defaultdict(_Clues)

    def read_axioms(self, structure: Structure) -> None:
        for row in structure.rows:
            self._read_axiom(row, structure)

    def read_uses(self, structure: Structure) -> None:
        graph = structure.graph
        for row in sorted(row for rows in structure.remarks.values() for row in rows):
            clues = self._of(row.predicate)
            clues.on_schema += 1
            clues.targets |= _kinds_for(isinstance(row.object, Value))
        if not (links := {iri: rows for iri, rows in structure.links.items() if self._is_open(iri)}):
            return
        schema = self._schema_ids(structure)
        is_value = [type(term) is Value for term in graph.terms]
        for iri, numbers in links.items():
            clues, on_schema = self._of(iri), sum(map(schema.__contains__, graph.subjects_of(numbers)))
            clues.on_schema += on_schema
            clues.on_entities += len(numbers) - on_schema
            clues.targets.update(*map(_kinds_for, set(map(is_value.__getitem__, graph.objects_of(numbers)))))

    def families(self) -> Iterator[list[str]]:
        """The undeclared properties, grouped with those that axioms relate them to."""
        clues = self.clues
        return components([iri, *(each for each in clues[iri].relatives if each in clues)] for iri in clues)

    def _is_open(self, iri: str) -> bool:
        return not (is_reserved(iri) or self._kinds.of_property(iri))

    def _of(self, term: Term) -> _Clues:
        """The clues about an undeclared property; those about anything else are thrown away."""
        return self.clues[term] if isinstance(term, str) and self._is_open(term) else _Clues()

    def _read_axiom(self, row: Row, structure: Structure) -> None:
        _, subject, predicate, target = row
        if predicate == t.TYPE and target in (_FUNCTIONAL, RDF_PROPERTY):
            self._of(subject).is_logical |= target == _FUNCTIONAL
        elif predicate in _RELATING:
            self._relate([subject, target], is_logical=predicate != t.SUB_PROPERTY_OF)
        elif predicate == t.MEMBERS and structure.is_a(subject, t.ALL_DISJOINT_PROPERTIES):
            self._relate(list(structure.items(target)), is_logical=True)
        elif predicate in (t.INVERSE_OF, t.PROPERTY_CHAIN):
            for role in (subject, target, *structure.items(target)):
                self._of(role).required.add(ObjectProperty)
        elif predicate in _NAMING and isinstance(target, str) and self._is_open(target):
            clues = self._of(target)
            clues.is_logical = True
            clues.required |= _kinds_for(self._leads_to_values(subject, structure))
        elif predicate == t.HAS_KEY:
            for key in structure.items(target):
                self._of(key).is_logical = True
        elif predicate == t.RANGE:
            self._of(subject).ranges |= _kinds_for(self._kinds.is_data(target, structure))
        elif predicate == t.DOMAIN:
            self._of(subject)

    def _relate(self, properties: list[Term], *, is_logical: bool) -> None:
        for one, other in zip(properties, properties[1:] + properties[:1], strict=True):
            self._of(one).is_logical |= is_logical
            if isinstance(one, str) and isinstance(other, str):
                self._of(one).relatives.append(other)
                self._of(other).relatives.append(one)
            elif isinstance(one, str) or isinstance(other, str):  # the other is an inverse
                self._of(one if isinstance(one, str) else other).required.add(ObjectProperty)

    def _leads_to_values(self, node: Term, structure: Structure) -> bool | None:
        """Going by the rest of a restriction, a negative assertion or the atom of a rule."""
        for predicate, (row, *_) in structure.about(node).items():
            if predicate in _LEADS_TO_VALUES:
                return _LEADS_TO_VALUES[predicate]
            if predicate in t.QUANTIFIERS.values():
                return self._kinds.is_data(row.object, structure)
            if predicate == t.HAS_VALUE:
                return isinstance(row.object, Value)
            if predicate == t.PROPERTY_PREDICATE:
                return structure.is_a(node, t.DATAVALUED_PROPERTY_ATOM)
        return None

    def _schema_ids(self, structure: Structure) -> set[int]:
        """The terms that name a part of the schema, and are not told to be entities as well."""
        graph, kinds = structure.graph, self._kinds
        declared = {iri for iri, found in kinds.declared.items() if found != {Entity}}
        schema = {*declared, *kinds.etypes, *self.clues}
        ids = {index for index, term in enumerate(graph.terms) if type(term) is str and term in schema}
        return ids.difference(*map(graph.subjects_of, structure.members.values()))


def _kinds_for(leads_to_values: bool | None) -> set[Kind]:
    return set() if leads_to_values is None else {Attribute if leads_to_values else ObjectProperty}
