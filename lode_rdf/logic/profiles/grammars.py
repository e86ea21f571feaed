"""The grammars of OWL 2 EL, QL and RL, each a restriction of OWL 2 DL's."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterable, Iterator
from enum import Enum
from typing import ClassVar, TypeAlias, assert_never

from lode_rdf.logic import concepts as c
from lode_rdf.logic import names as n
from lode_rdf.logic import statements as s
from lode_rdf.logic.core import Provenance
from lode_rdf.logic.expression import Expression
from lode_rdf.logic.hierarchy import Hierarchy
from lode_rdf.logic.names import TOP, Attribute, Concept, Dtype, Etype, Property, Value
from lode_rdf.logic.profiles.datatypes import NOT_IN_EL_OR_QL, NOT_IN_RL
from lode_rdf.logic.profiles.results import Fault, OwlProfile
from lode_rdf.logic.sealed import sealed


class Place(Enum):
    """Where a concept stands. Each value is how a sentence says so."""

    SUB = "as a subclass"
    SUPER = "as a superclass"
    EQUIVALENT = "in an equivalence"
    ASSERTED = "in an assertion"
    VALUES = "as a data range"


Placed: TypeAlias = list[tuple[Concept, Place]]

_CONSTRUCTS: dict[object, str] = {
    s.DisjointUnion: "no disjoint unions",
    s.Key: "no keys",
    s.Chain: "no chains",
    s.DisjointProperties: "no disjoint properties",
    s.InverseProperties: "no inverses",
    n.Inverse: "no inverses",
    n.Anonymous: "no anonymous entities",
    s.Same: "no synonyms",
    s.NegativeRelation: "no negated links",
    **{trait: f"no {trait.name.lower().replace('_', '-')} properties" for trait in s.Trait},
}


class Grammar(ABC):
    profile: ClassVar[OwlProfile]
    lacks: ClassVar[frozenset[object]]  # kinds of statement, traits, kinds of part, and names

    def of_statement(self, statement: s.Statement) -> Iterator[Fault]:
        if (construct := self._construct(statement)) in self.lacks:
            yield Fault(f"{self.profile} has {_CONSTRUCTS[construct]}")
            return
        pending = _placed(statement)[::-1]
        while pending:
            concept, place = pending.pop()
            if isinstance(concept, c.Junction) and len(set(concept.operands)) == 1:  # OWL 1's spelling of the operand
                pending.append((concept.operands[0], place))
            elif (
                inner := self._inside_range(concept) if place is Place.VALUES else self._inside(concept, place)
            ) is None:
                yield Fault(f"{self.profile} does not allow {{}}{self._where(place)}", (concept,))
            else:
                pending += reversed(inner)

    def of_part(self, part: Expression) -> Iterator[Fault]:
        """What the profile allows in no place."""
        name = part.dtype if isinstance(part, Value) else part
        if isinstance(part, n.Inverse | n.Anonymous) and type(part) in self.lacks:
            yield Fault(f"{self.profile} has {_CONSTRUCTS[type(part)]}")
        elif isinstance(name, n.Name) and name in self.lacks:
            yield Fault(f"{self.profile} has {'no dtype' if isinstance(name, Dtype) else 'no'} {{}}", (name,))

    @abstractmethod
    def _inside(self, concept: Concept, place: Place) -> Placed | None:
        """The concepts within this one, each with its place. None if no production lets it stand here."""

    def _inside_range(self, values: Concept) -> Placed | None:
        match values:
            case Dtype():
                return [] if values.is_builtin else None  # one's own may be defined, but not used
            case c.And(operands):
                return _each(operands, Place.VALUES)
        return None

    def _construct(self, statement: s.Statement) -> object:
        return statement.trait if isinstance(statement, s.Characteristic) else type(statement)

    def _where(self, place: Place) -> str:
        return f" {place.value}"


class El(Grammar):
    profile = OwlProfile.EL
    lacks = frozenset[object](
        [s.DisjointUnion, s.DisjointProperties, s.InverseProperties, n.Inverse, n.Anonymous, *NOT_IN_EL_OR_QL]
    ) | (set(s.Trait) - {s.Trait.REFLEXIVE, s.Trait.TRANSITIVE})

    def __init__(self, axioms: Iterable[tuple[s.Statement, Provenance]]) -> None:
        self._ranges: defaultdict[Property, dict[Concept, Provenance]] = defaultdict(dict)
        inclusions = []
        for axiom, told in axioms:
            if isinstance(axiom, s.Range):
                self._ranges[axiom.property][axiom.concept] = told
            elif isinstance(axiom, s.SubProperty):  # the specification does not count equivalences here
                inclusions.append((axiom.sub, axiom.sup, told))
        self._hierarchy = Hierarchy(inclusions)

    def of_statement(self, statement: s.Statement) -> Iterator[Fault]:
        yield from super().of_statement(statement)
        if isinstance(statement, s.Chain) and statement.steps:
            last = statement.steps[-1]
            shared = self._imposed_ranges(last)
            for concept, told in self._imposed_ranges(statement.sup).items():
                if concept not in shared:
                    sentence = "in EL a chain's last step must have the ranges of what it implies, and {} lacks {}"
                    yield Fault(sentence, (last, concept), told)

    def _imposed_ranges(self, prop: Property) -> dict[Concept, Provenance]:
        above = sorted(self._hierarchy.above(prop), key=repr)
        return {concept: told for each in above for concept, told in self._ranges.get(each, {}).items()}

    def _inside(self, concept: Concept, place: Place) -> Placed | None:
        match concept:
            case Etype() | c.HasValue() | c.HasSelf():
                return []
            case c.OneOf(members) if len(set(members)) == 1:
                return []
            case c.And(operands):
                return _each(operands, place)
            case c.Some(prop, filler):
                return _filler(prop, filler, place)
        return None

    def _inside_range(self, values: Concept) -> Placed | None:
        return [] if isinstance(values, c.OneOf) and len(set(values.members)) == 1 else super()._inside_range(values)

    def _construct(self, statement: s.Statement) -> object:
        is_of_attribute = isinstance(statement, s.Characteristic) and isinstance(statement.property, Attribute)
        return None if is_of_attribute else super()._construct(statement)

    def _where(self, place: Place) -> str:
        return ""


class Ql(Grammar):
    """Irreflexive properties are in, as the specification's overview says. Its grammar leaves them out."""

    profile = OwlProfile.QL
    lacks = frozenset[object](
        [s.DisjointUnion, s.Key, s.Chain, s.Same, s.NegativeRelation, n.Anonymous, *NOT_IN_EL_OR_QL]
    ) | {s.Trait.FUNCTIONAL, s.Trait.INVERSE_FUNCTIONAL, s.Trait.TRANSITIVE}

    def _inside(self, concept: Concept, place: Place) -> Placed | None:
        match concept, place:
            case Etype(), _:
                return []
            case _, Place.ASSERTED:
                return None
            case c.Some(Attribute(), values), _:
                return [(values, Place.VALUES)]
            case (c.Some(_, Etype(TOP.iri)), _) | (c.Some(_, Etype()), Place.SUPER):
                return []
            case c.And(operands), Place.SUPER:
                return _each(operands, place)
            case c.Not(operand), Place.SUPER:
                return [(operand, Place.SUB)]
        return None


class Rl(Grammar):
    profile = OwlProfile.RL
    lacks = frozenset[object]([s.DisjointUnion, s.Trait.REFLEXIVE, *n.BUILT_IN_PROPERTIES, *NOT_IN_RL])

    def _inside(self, concept: Concept, place: Place) -> Placed | None:
        match concept, Place.SUPER if place is Place.ASSERTED else place:
            case Etype(), _:
                return None if concept == TOP else []
            case (c.HasValue(), _) | (c.OneOf(), Place.SUB):
                return []
            case (c.And(operands), _) | (c.Or(operands), Place.SUB):
                return _each(operands, place)
            case (c.Some(prop, filler), Place.SUB) | (c.AtMost(0 | 1, prop, filler), Place.SUPER):
                return [] if filler == TOP else _filler(prop, filler, Place.SUB)
            case c.Only(prop, filler), Place.SUPER:
                return _filler(prop, filler, place)
            case c.Not(operand), Place.SUPER:
                return [(operand, Place.SUB)]
        return None


def _placed(statement: s.Statement) -> Placed:
    match kind := sealed(statement):
        case s.Inclusion(sub, sup):
            return [(sub, Place.SUB), (sup, Place.SUPER)]
        case s.Equivalence(operands):
            return _each(operands, Place.EQUIVALENT)
        case s.Disjointness(operands):
            return _each(operands, Place.SUB)
        case s.Key(concept):
            return [(concept, Place.SUB)]
        case s.Domain(_, concept):
            return [(concept, Place.SUPER)]
        case s.Range(prop, concept):
            return _filler(prop, concept, Place.SUPER)
        case s.Instance(concept):
            return [(concept, Place.ASSERTED)]
        case s.DtypeDefinition(_, values):
            return [(values, Place.VALUES)]
        case s.SubProperty() | s.Chain() | s.EquivalentProperties() | s.DisjointProperties() | s.InverseProperties():
            return []
        case s.Characteristic() | s.Relation() | s.NegativeRelation() | s.Same() | s.Different() | s.Remark():
            return []
        case s.DisjointUnion() | s.Rule() | s.BuiltIn():  # in no profile, whatever they hold
            return []
        case s.Link() | s.ValueInstance():  # in OWL these are a domain with a range, and an annotation
            return []
    assert_never(kind)


def _each(concepts: Iterable[Concept], place: Place) -> Placed:
    return [(concept, place) for concept in concepts]


def _filler(prop: Property, filler: Concept, place: Place) -> Placed:
    return [(filler, Place.VALUES if isinstance(prop, Attribute) else place)]
