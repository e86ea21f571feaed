"""The part of OWL 2 DL in which the tests find Pellet right, once `workarounds` has been applied.

Most of what lies outside is about values. Pellet is good at checking a told value against a data range, and poor at
reasoning about the unnamed value that an ∃ calls for.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import assert_never

from lode_rdf.logic import concepts as c
from lode_rdf.logic import names as n
from lode_rdf.logic import statements as s
from lode_rdf.logic.concepts import AtLeast, AtMost, Cardinality, Not, OneOf, Only, Restricted, Some
from lode_rdf.logic.core import CoreForm, forms_of
from lode_rdf.logic.dtypes import Dtypes
from lode_rdf.logic.expression import Expression, walk
from lode_rdf.logic.graphs import components
from lode_rdf.logic.names import DATA, STRING, UNIVERSAL, XSD, Attribute, Concept, Dtype, ObjectProperty, Value
from lode_rdf.logic.normal import nnf
from lode_rdf.logic.values import INTEGER_BOUNDS, is_ill_typed
from lode_rdf.reasoner.encoding.fresh import X
from lode_rdf.reasoner.encoding.theory import Context, Hypothesis, Theory, has_nominal
from lode_rdf.support.lazy import lazy
from lode_rdf.support.wording import some_of

_INTEGER, _BOOLEAN, _DECIMAL = (Dtype(XSD + word) for word in ("integer", "boolean", "decimal"))
_BOUNDED = {Dtype(XSD + word) for word in INTEGER_BOUNDS} - {_INTEGER}
_DISCRETE = {_INTEGER, *_BOUNDED, Dtype(XSD + "date"), Dtype(XSD + "dateTime")}  # `slices` makes integers of dates
_TESTED = {DATA, STRING, _BOOLEAN, _DECIMAL, *_DISCRETE, *(Dtype(XSD + word) for word in ("anyURI", "float", "double"))}

Restriction = Some | Only | Cardinality


class FragmentWatch:
    """Notes what a call asks outside the fragment. For an engine with no such faults it does nothing."""

    def __init__(self, context: Context) -> None:
        self._context, self._is_needed = context, context.engine.has_faults
        self._asked: list[object] = []

    @contextmanager
    def one_warning(self) -> Iterator[None]:
        """For a whole call, also where it fails."""
        self._asked, told = [], self._told if self._is_needed else []
        try:
            yield
        finally:
            if outside := [*self._asked, *told]:
                shown = some_of(map(str, outside), 3)
                self._context.warn(
                    f"{self._context.engine.title} may be wrong, as it is unreliable on {shown}; use HermiT"
                )

    def note_question(self, asked: Hypothesis, question: object) -> None:
        """One that is inside by itself may take a told statement outside."""
        if self._is_needed:
            fragment = self._fragment.extended(asked)
            spoils_told = fragment is not self._fragment and len(self._outside(fragment)) > len(self._told)
            if spoils_told or any(each not in fragment for each in asked):
                self._asked.append(question)

    def note_links(self, properties: Iterable[ObjectProperty | Attribute]) -> None:
        if self._is_needed:
            self._asked += (f"the links of {each}" for each in properties if not self._fragment.has_links_of(each))

    def note_properties(self, theory: Theory) -> None:
        if self._is_needed:
            unsure = self._fragment.with_untold_parents(self._context.names(Attribute))
            self._asked += (f"what is above {each}" for each in unsure)
            self._asked += ["whether a property links everything"] * theory.may_link_everything

    def _outside(self, fragment: "Fragment") -> list[s.Statement]:
        premises = (each for each in self._context.premises if any(form not in fragment for form in each.forms))
        return [statement for premise in premises for statement in premise.told]

    @lazy
    def _fragment(self) -> "Fragment":
        return Fragment(forms_of(self._context.premises))

    @lazy
    def _told(self) -> list[s.Statement]:
        return self._outside(self._fragment)


class Fragment:
    """Whether a form is inside depends on the others."""

    def __init__(self, forms: Sequence[CoreForm]) -> None:
        self._forms = forms
        self._names_matter = any(isinstance(each, s.Key | s.Rule) for each in forms)
        self._definitions = Dtypes(forms).definitions
        self._uses: defaultdict[Attribute, _Use] = defaultdict(_Use)
        for sharing in components(_attributes(each) for each in forms if isinstance(each, s.SubProperty | s.Rule)):
            self._uses.update(dict.fromkeys(sharing, _Use()))
        for form in forms:
            for attribute in _attributes(form) if isinstance(form, s.Key | s.Rule) else ():
                self._uses[attribute].compares_values = True
            for attribute, restriction in _restrictions(form):
                self._uses[attribute].add(restriction, self._range(restriction.filler))

    def extended(self, more: Sequence[CoreForm]) -> "Fragment":
        """The same one, unless the new forms bear on the others."""
        return Fragment([*self._forms, *more]) if any(map(_attributes, more)) else self

    def __contains__(self, form: CoreForm) -> bool:
        match form:
            case s.Inclusion(c.HasSelf(role), sup) if sup == n.BOTTOM:
                return role != UNIVERSAL  # it is sent as irreflexivity, with no Self
            case s.DisjointProperties((Attribute(), *_)):
                return False
            case s.Key() | s.Rule() if any(self._uses[each].may_pin_values for each in _attributes(form)):
                return False
        if self._names_matter and n.anonymous_in(form) and not (isinstance(form, s.Instance) and form.entity == X):
            return False  # Pellet applies keys and rules to anonymous entities, and `workarounds` hides only X
        if any(isinstance(part, c.HasSelf) or part in (UNIVERSAL, n.EMPTY_ATTRIBUTE) for part in walk(form)):
            return False
        attributes = _attributes(form)
        if attributes and not any(self._uses[each].compares_values for each in attributes):
            return True  # its values are compared with nothing
        return all(map(self._is_tested, walk(form))) and all(
            self._uses[attribute].allows(restriction, self._range(restriction.filler))
            for attribute, restriction in _restrictions(form)
        )

    def has_links_of(self, prop: ObjectProperty | Attribute) -> bool:
        """Whether the list of a property's links is inside."""
        return prop != UNIVERSAL and not (isinstance(prop, Attribute) and self._uses[prop].may_pin_values)

    def with_untold_parents(self, attributes: Sequence[Attribute]) -> Iterator[Attribute]:
        """Pellet knows only told parents, but an attribute with few values may be below one that must have them."""
        by_facts = any(map(has_nominal, self._forms))
        valued = {each for each in attributes if by_facts or self._uses[each].has(Some, AtLeast)}
        for attribute in attributes:
            use = self._uses[attribute]
            is_few = use.has_few_values or (use.has(AtMost) and attribute in valued)
            if is_few and any(other != attribute for other in valued):
                yield attribute

    def _is_tested(self, part: Expression) -> bool:
        match part:
            case Value():
                return part.dtype in _TESTED and not is_ill_typed(part)
            case Dtype():
                return part in _TESTED or (isinstance(self._definitions.get(part), Restricted) and not part.is_builtin)
            case Restricted(dtype):
                return dtype in _DISCRETE or dtype == _DECIMAL
            case c.Junction() | Not(Not()):
                return not c.is_data_range(part)
        return True

    def _range(self, filler: Concept) -> Concept:
        """The data range that a filler asserts or denies."""
        values = filler.operand if isinstance(filler, Not) else filler
        return self._definitions.get(values, values) if isinstance(values, Dtype) else values


@dataclass
class _Use:
    """How an attribute is used, together with those that it shares values with."""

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

    def has(self, *kinds: type[Restriction]) -> bool:
        return any(isinstance(each, kinds) for each in self.restrictions)

    @property
    def has_few_values(self) -> bool:
        """Whether the ranges, alone or together, may be finite."""
        bounds = {facet for each in self.ranges if isinstance(each, Restricted) for facet in each.facets}
        bounded = _BOUNDED.intersection(map(_base, self.ranges))
        return len(bounds) + len(bounded) > 1 or any(
            isinstance(each, OneOf) or each == _BOOLEAN for each in self.ranges
        )

    @property
    def may_pin_values(self) -> bool:
        """Whether an unnamed value may be left with only a few to choose from."""
        return bool(self.existentials) and self.has_few_values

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


def _restrictions(form: CoreForm) -> Iterator[tuple[Attribute, Restriction]]:
    """Those over attributes, in negation normal form."""
    concepts = _asserted(form) if _attributes(form) else []
    while concepts:
        for part in walk(concepts.pop()):
            match part:
                case Only(Attribute(), Not(values)) if values == DATA:
                    pass  # as in a domain: it is about no value
                case Some(Attribute() as each) | Only(Attribute() as each) | Cardinality(_, Attribute() as each):
                    yield each, part
                case AtMost(filler=filler):
                    concepts.append(nnf(filler, negated=True))  # each neighbour is found to count or not to


def _asserted(form: CoreForm) -> list[Concept]:
    """The concepts that a tableau may put on a node because of it."""
    match form:
        case s.Instance(concept):
            return [nnf(concept)]
        case s.NegativeRelation(prop, _, target):
            return [Only(prop, Not(OneOf((target,))))]
        case s.Inclusion(sub, sup):
            return [nnf(sub, negated=True), nnf(sup)]
        case s.Disjointness(concepts):
            return [nnf(each, negated=True) for each in concepts]
        case s.Key() | s.Rule():
            inside = (part for part in walk(form) if isinstance(part, Restriction | c.HasValue))
            return [nnf(each, negated=negated) for each in inside for negated in (False, True)]
        case s.SubProperty() | s.Chain() | s.DisjointProperties() | s.DtypeDefinition():
            return []
        case s.Relation() | s.ValueInstance() | s.Same() | s.Different():
            return []
    assert_never(form)


def _is_about_one_value(restriction: Restriction) -> bool:
    """∃d.{v} or its negation."""
    match restriction:
        case Some(_, OneOf((_,))) | Only(_, Not(OneOf((_,)))):
            return True
    return False


def _attributes(form: CoreForm) -> list[Attribute]:
    return [part for part in walk(form) if isinstance(part, Attribute)]


def _base(values: Concept) -> Dtype | None:
    return values.dtype if isinstance(values, Restricted) else values if isinstance(values, Dtype) else None
