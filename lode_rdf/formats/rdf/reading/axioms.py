"""The statements that one triple makes, together with the descriptions that hang from it."""

from collections.abc import Sequence

from lode_rdf.formats.rdf import terms as t
from lode_rdf.formats.rdf.reading.expressions import Expressions
from lode_rdf.formats.rdf.reading.matcher import UnmappableError
from lode_rdf.formats.rdf.reading.node_map import iri
from lode_rdf.formats.rdf.reading.structure import (
    AXIOM_PREDICATES,
    CONSTRUCTORS,
    DECLARED_KINDS,
    DEPRECATED_TYPES,
    EXPRESSION_TYPES,
    OLD_DECLARATIONS,
    RDF_PROPERTY,
    STATEMENT_TYPES,
    is_structural,
)
from lode_rdf.formats.rdf.reading.swrl import read_rule
from lode_rdf.formats.rdf.reading.triple_table import Blank, Row, Term
from lode_rdf.logic import statements as s
from lode_rdf.logic.names import OWL, AnnotationProperty, Attribute, Dtype, Etype, Iri, Name, Property, Value
from lode_rdf.logic.statements import Statement, Trait

_TRAITS: dict[Term, Trait] = {target: trait for trait, target in t.TRAITS.items()}
_OLD_TYPES = (*OLD_DECLARATIONS, *DEPRECATED_TYPES, RDF_PROPERTY)
_DEPRECATED = AnnotationProperty(OWL + "deprecated")


def may_state(row: Row) -> bool:
    """A quick test that rules out most of the triples that are only parts of a description."""
    if isinstance(row.subject, str):
        return True
    return row.object not in EXPRESSION_TYPES if row.predicate == t.TYPE else row.predicate in AXIOM_PREDICATES


def is_old_form(row: Row) -> bool:
    """Whether OWL 2 writes the row's statement with other triples, so that the row must be kept besides."""
    return not row.has_blank and (
        row.object in _OLD_TYPES if row.predicate == t.TYPE else row.predicate in CONSTRUCTORS
    )


class Axioms:
    def __init__(self, expressions: Expressions) -> None:
        self._expressions = expressions
        self._matcher, self._kinds, self._node_map = expressions.matcher, expressions.kinds, expressions.node_map

    def read(self, row: Row) -> Sequence[Statement]:
        """None at all for a triple that is only a part of some description."""
        _, subject, predicate, target = row
        if predicate == t.TYPE:
            return self._typing(subject, target)
        if not is_structural(predicate):
            return [self._link(subject, predicate, target)]
        if predicate in CONSTRUCTORS:
            return [self._definition(subject, predicate, target)] if isinstance(subject, str) else []
        if predicate in (t.SAME_AS, t.DIFFERENT_FROM):
            pair = self._node_map.individual(subject), self._node_map.individual(target)
            return [s.Same(pair) if predicate == t.SAME_AS else s.Different(pair)]
        return self._about_concept(subject, predicate, target) or self._about_property(subject, predicate, target)

    def _link(self, subject: Term, predicate: str, target: Term) -> Statement:
        match prop := self._kinds.predicate(predicate, data=isinstance(target, Value)):
            case None:
                raise UnmappableError
            case AnnotationProperty():
                return s.Note(prop, self._node_map.resource(subject), self._node_map.target(target))
        return s.Relation(prop, self._node_map.individual(subject), self._node_map.node(target))

    def _typing(self, subject: Term, target: Term) -> Sequence[Statement]:
        if not isinstance(target, str):
            return [s.Instance(self._expressions.concept(target), self._node_map.individual(subject))]
        if trait := _TRAITS.get(target):
            if trait is Trait.FUNCTIONAL:
                return [s.Characteristic(trait, prop) for prop in self._expressions.properties(subject)]
            return [s.Characteristic(trait, self._expressions.role(subject))]
        if target == t.IMP:
            return [read_rule(subject, self._expressions)]
        if target in STATEMENT_TYPES and isinstance(subject, Blank):
            return self._described(subject, target)
        if target in DECLARED_KINDS or target in _OLD_TYPES:
            return self._declarations(subject, target) if isinstance(subject, str) else []
        etype = self._kinds.etype(target)
        return [s.Instance(etype, self._node_map.individual(subject))] if etype else []

    def _declarations(self, subject: str, target: str) -> Sequence[Statement]:
        if target in DEPRECATED_TYPES:
            is_annotated = subject in self._matcher.structure.remarks  # the ontology or a rule, which takes no note
            return [] if is_annotated else [s.Note(_DEPRECATED, Iri(subject), t.TRUE)]
        if target == RDF_PROPERTY:
            return [s.Declaration(each) for each in self._expressions.readings(subject) if isinstance(each, Name)]
        return [s.Declaration(DECLARED_KINDS[target](subject))]

    def _described(self, node: Blank, target: str) -> Sequence[Statement]:
        """A statement that is a blank node."""
        matcher, expressions = self._matcher, self._expressions
        if target == t.NEGATIVE_ASSERTION:
            subject = self._node_map.individual(matcher.one(node, t.SOURCE_INDIVIDUAL))
            end = matcher.one(node, t.TARGET_INDIVIDUAL, t.TARGET_VALUE)
            prop = expressions.property_to(matcher.one(node, t.ASSERTION_PROPERTY), data=isinstance(end, Value))
            return [s.NegativeRelation(prop, subject, self._node_map.node(end))]
        members = matcher.items(matcher.one(node, t.MEMBERS, t.DISTINCT_MEMBERS), least=2)
        if target == t.ALL_DIFFERENT:
            return [s.Different(tuple(map(self._node_map.individual, members)))]
        if target == t.ALL_DISJOINT_CLASSES:
            return [s.Disjointness(tuple(map(expressions.concept, members)))]
        return [s.DisjointProperties(each) for each in self._alike(members)]

    def _definition(self, name: str, constructor: str, argument: Term) -> Statement:
        """OWL 1 puts the description of a defined class on the class itself."""
        first = None if self._kinds.declares(name, Etype) else next(self._matcher.structure.items(argument), None)
        data = any(self._expressions.is_data(term) for term in (name, first) if term is not None)
        data |= constructor in (t.ON_DATATYPE, t.DATATYPE_COMPLEMENT_OF)
        self._matcher.take_types(name, t.RESTRICTION)
        meaning = self._expressions.constructed(name, constructor, argument, data=data)
        return s.DtypeDefinition(Dtype(name), meaning) if data else s.Equivalence((Etype(name), meaning))

    def _about_concept(self, subject: Term, predicate: str, target: Term) -> Sequence[Statement]:
        expressions = self._expressions
        concept = expressions.concept
        match predicate:
            case t.SUB_CLASS_OF:
                return [s.Inclusion(concept(subject), concept(target))]
            case t.EQUIVALENT_CLASS if self._defines_dtype(subject, target):
                return [s.DtypeDefinition(Dtype(iri(subject)), concept(target, data=True))]
            case t.EQUIVALENT_CLASS:
                return [s.Equivalence((concept(subject), concept(target)))]
            case t.DISJOINT_WITH:
                return [s.Disjointness((concept(subject), concept(target)))]
            case t.DISJOINT_UNION_OF:
                return [s.DisjointUnion(Etype(iri(subject)), expressions.concepts(target, least=2))]
            case t.HAS_KEY:
                keys = tuple(expressions.properties(item)[0] for item in self._matcher.items(target, least=1))
                return [s.Key(concept(subject), keys)]
        return []

    def _defines_dtype(self, subject: Term, target: Term) -> bool:
        is_dtype = self._expressions.is_data(subject)
        return bool(self._expressions.is_data(target) if is_dtype is None else is_dtype)

    def _about_property(self, subject: Term, predicate: str, target: Term) -> Sequence[Statement]:
        role = self._expressions.role
        match predicate:
            case t.SUB_PROPERTY_OF:
                return self._inclusions(subject, target)
            case t.EQUIVALENT_PROPERTY:
                return [s.EquivalentProperties(each) for each in self._alike([subject, target])]
            case t.PROPERTY_DISJOINT_WITH:
                return [s.DisjointProperties(each) for each in self._alike([subject, target])]
            case t.PROPERTY_CHAIN:
                steps = tuple(map(role, self._matcher.items(target, least=1)))
                return [s.Chain(steps, role(subject)) if len(steps) > 1 else s.SubProperty(steps[0], role(subject))]
            case t.INVERSE_OF if not self._describes_inverse(subject, target):
                return [s.InverseProperties((role(subject), role(target)))]
            case t.DOMAIN | t.RANGE:
                return self._end(subject, predicate, target)
        return []

    def _describes_inverse(self, subject: Term, target: Term) -> bool:
        return isinstance(subject, Blank) and self._matcher.structure.objects(subject, t.INVERSE_OF)[:1] == [target]

    def _inclusions(self, sub: Term, sup: Term) -> Sequence[Statement]:
        try:
            return [s.SubProperty(*pair) for pair in self._alike([sub, sup])]
        except UnmappableError:
            pair = AnnotationProperty(iri(sub)), AnnotationProperty(iri(sup))
            if all(each in self._expressions.readings(each.iri) for each in pair):
                return [s.SubAnnotation(*pair)]
            raise

    def _alike(self, terms: list[Term]) -> list[tuple[Property, ...]]:
        """The properties as roles, as attributes, or as both: whichever all of them can be."""
        readings = [self._expressions.properties(term) for term in terms]
        attempts = (
            tuple(each for found in readings for each in found if isinstance(each, Attribute) is data)
            for data in (False, True)
        )
        if not (alike := [attempt for attempt in attempts if len(attempt) == len(terms)]):
            raise UnmappableError
        return alike

    def _end(self, subject: Term, predicate: str, target: Term) -> Sequence[Statement]:
        expressions = self._expressions
        if isinstance(prop := expressions.readings(subject)[0], AnnotationProperty):
            return [(s.AnnotationDomain if predicate == t.DOMAIN else s.AnnotationRange)(prop, Iri(iri(target)))]
        if predicate == t.DOMAIN:
            concept = expressions.concept(target)
            return [s.Domain(each, concept) for each in expressions.properties(subject)]
        return [s.Range(*expressions.with_filler(subject, target, data=expressions.is_data(target)))]
