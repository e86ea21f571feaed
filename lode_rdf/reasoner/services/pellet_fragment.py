"""The part of OWL 2 DL in which the tests find Pellet right, once `workarounds` has been applied.

Most of what lies outside is about values. Pellet is good at checking a told value against a data range, and poor at
reasoning about the unnamed value that an ∃ calls for.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from lode_rdf.logic.concepts import (
    AtLeast,
    AtMost,
    Cardinality,
    HasSelf,
    HasValue,
    Junction,
    Not,
    OneOf,
    Only,
    Restricted,
    Some,
    is_data_range,
)
from lode_rdf.logic.expression import Expression, walk
from lode_rdf.logic.graphs import components
from lode_rdf.logic.names import (
    DATA,
    EMPTY_ATTRIBUTE,
    STRING,
    UNIVERSAL,
    XSD,
    Attribute,
    Concept,
    Dtype,
    ObjectProperty,
    Value,
    anonymous_in,
)
from lode_rdf.logic.normal import inclusions, nnf
from lode_rdf.logic.statements import (
    DisjointProperties,
    DtypeDefinition,
    EquivalentProperties,
    Instance,
    Key,
    NegativeRelation,
    Rule,
    Statement,
    SubProperty,
)
from lode_rdf.logic.values import INTEGER_BOUNDS, is_ill_typed
from lode_rdf.reasoner.encoding.fresh import X

_INTEGER, _BOOLEAN, _DECIMAL = (Dtype(XSD + word) for word in ("integer", "boolean", "decimal"))
_BOUNDED = {Dtype(XSD + word) for word in INTEGER_BOUNDS} - {_INTEGER}
_DISCRETE = {_INTEGER, *_BOUNDED, Dtype(XSD + "date"), Dtype(XSD + "dateTime")}  # `slices` makes integers of dates
_TESTED = {DATA, STRING, _BOOLEAN, _DECIMAL, *_DISCRETE, *(Dtype(XSD + word) for word in ("anyURI", "float", "double"))}

Restriction = Some | Only | Cardinality


class Fragment:
    """Whether a statement is inside depends on the others, which must have no ETG links."""

    def __init__(self, statements: Sequence[Statement]) -> None:
        self._statements = statements
        self._names_matter = any(isinstance(each, Key | Rule) for each in statements)
        self._definitions = {each.dtype: each.range for each in statements if isinstance(each, DtypeDefinition)}
        self._uses: defaultdict[Attribute, _Use] = defaultdict(_Use)
        for related in components(_attributes(each) for each in statements if _shares_values(each)):
            self._uses.update(dict.fromkeys(related, _Use(related)))
        for statement in statements:
            for attribute in _attributes(statement) if isinstance(statement, Key | Rule) else ():
                self._uses[attribute].compares_values = True
            for attribute, restriction in _restrictions(statement):
                self._uses[attribute].add(restriction, self._range(restriction.filler))

    def extended(self, more: Sequence[Statement]) -> "Fragment":
        """The same one, unless the new statements bear on the others."""
        return Fragment([*self._statements, *more]) if any(map(_attributes, more)) else self

    def __contains__(self, statement: Statement) -> bool:
        match statement:
            case SubProperty(_, sup) if sup == UNIVERSAL:
                return True
            case DisjointProperties((Attribute(), *_)):
                return False
            case Key() | Rule() if any(self._uses[each].may_pin_values for each in _attributes(statement)):
                return False
        if self._names_matter and anonymous_in(statement) and not _is_witness(statement):
            return False  # Pellet applies keys and rules to anonymous entities
        if any(isinstance(part, HasSelf) or part in (UNIVERSAL, EMPTY_ATTRIBUTE) for part in walk(statement)):
            return False
        attributes = _attributes(statement)
        if attributes and not any(self._uses[each].compares_values for each in attributes):
            return True  # its values meet nothing
        return all(map(self._is_tested, walk(statement))) and all(
            self._uses[attribute].allows(restriction, self._range(restriction.filler))
            for attribute, restriction in _restrictions(statement)
        )

    def has_links_of(self, prop: ObjectProperty | Attribute) -> bool:
        """Whether the list of a property's links is inside."""
        return prop != UNIVERSAL and not (isinstance(prop, Attribute) and self._uses[prop].may_pin_values)

    def has_place_of(self, attribute: Attribute) -> bool:
        """Whether what is above it is inside. Pellet knows only what is told, but values may be forced to coincide."""
        restrictions = self._uses[attribute].restrictions
        is_shared = len(self._uses[attribute].attributes) > 1
        is_limited = any(isinstance(each, AtMost) for each in restrictions)
        return not (is_shared and is_limited and any(isinstance(each, Some | AtLeast) for each in restrictions))

    def _is_tested(self, part: Expression) -> bool:
        match part:
            case Value():
                return part.dtype in _TESTED and not is_ill_typed(part)
            case Dtype():
                return part in _TESTED or (isinstance(self._definitions.get(part), Restricted) and not part.is_builtin)
            case Restricted(dtype):
                return dtype in _DISCRETE or dtype == _DECIMAL
            case Junction() | Not(Not()):
                return not is_data_range(part)
        return True

    def _range(self, filler: Concept) -> Concept:
        """The data range that a filler asserts or denies."""
        values = filler.operand if isinstance(filler, Not) else filler
        return self._definitions.get(values, values) if isinstance(values, Dtype) else values


@dataclass
class _Use:
    """How an attribute is used, together with those that it shares values with."""

    attributes: Sequence[Attribute] = ()
    compares_values: bool = False
    restrictions: set[Restriction] = field(default_factory=set)
    existentials: set[Restriction] = field(default_factory=set)  # those that call for an unnamed value
    ranges: set[Concept] = field(default_factory=set)

    def add(self, restriction: Restriction, values: Concept) -> None:
        self.compares_values = True
        self.restrictions.add(restriction)
        if not _is_about_one_value(restriction):
            self.ranges |= {values} - {DATA}
            if isinstance(restriction, Some | AtLeast):
                self.existentials.add(restriction)

    @property
    def may_pin_values(self) -> bool:
        """Whether an unnamed value may be left with only a few to choose from."""
        bounds = {facet for each in self.ranges if isinstance(each, Restricted) for facet in each.facets}
        bounded = _BOUNDED.intersection(map(_base, self.ranges))
        is_finite = any(isinstance(each, OneOf) or each == _BOOLEAN for each in self.ranges)
        return bool(self.existentials) and (is_finite or len(bounds) + len(bounded) > 1)

    def allows(self, restriction: Restriction, values: Concept) -> bool:
        if not self.existentials:
            return True
        if _is_about_one_value(restriction):
            return isinstance(restriction, Some) or not self.may_pin_values
        if isinstance(restriction, Cardinality) and restriction.count > 1 and self.may_pin_values:
            return False
        if all(_base(each) in _DISCRETE for each in self.ranges):
            return True
        if isinstance(values, OneOf | Restricted) and self.may_pin_values:
            return False
        # Pellet cannot take any other range away from itself, but it sees that ∃d.R and ∀d.¬R clash.
        is_denied = values != DATA and (isinstance(restriction.filler, Not) or isinstance(restriction, AtMost))
        return not is_denied or all(
            (each.property, each.filler) == (restriction.property, values) for each in self.existentials
        )


def _restrictions(statement: Statement) -> Iterator[tuple[Attribute, Restriction]]:
    """Those over attributes, in negation normal form."""
    if not _attributes(statement):
        return
    match statement:
        case Instance(concept):
            concepts = [nnf(concept)]
        case NegativeRelation(prop, _, target):
            concepts = [Only(prop, Not(OneOf((target,))))]
        case _ if (parts := inclusions(statement)) is not None:
            concepts = [side for each in parts for side in (nnf(each.sub, negated=True), nnf(each.sup))]
        case _:
            inside = [part for part in walk(statement) if isinstance(part, Restriction | HasValue)]
            concepts = [nnf(each, negated=negated) for each in inside for negated in (False, True)]
    while concepts:
        for part in walk(concepts.pop()):
            match part:
                case Only(Attribute(), Not(values)) if values == DATA:
                    pass  # as in a domain: it is about no value
                case Some(Attribute() as each) | Only(Attribute() as each) | Cardinality(_, Attribute() as each):
                    yield each, part
                case AtMost(filler=filler):
                    concepts.append(nnf(filler, negated=True))  # each neighbour is found to count or not to


def _is_about_one_value(restriction: Restriction) -> bool:
    """∃d.{v} or its negation."""
    match restriction:
        case Some(_, OneOf((_,))) | Only(_, Not(OneOf((_,)))):
            return True
    return False


def _is_witness(statement: Statement) -> bool:
    """`workarounds` hides it from keys and rules."""
    return isinstance(statement, Instance) and statement.entity == X


def _shares_values(statement: Statement) -> bool:
    return isinstance(statement, SubProperty | EquivalentProperties | Rule)


def _attributes(statement: Statement) -> list[Attribute]:
    return [part for part in walk(statement) if isinstance(part, Attribute)]


def _base(values: Concept) -> Dtype | None:
    return values.dtype if isinstance(values, Restricted) else values if isinstance(values, Dtype) else None
