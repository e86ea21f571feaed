"""Equivalent ways to say a core form, where an engine is wrong or slow on it as it stands."""

from collections.abc import Iterable, Iterator

from lode_rdf.logic import statements as s
from lode_rdf.logic.concepts import And, AtLeast, AtMost, Cardinality, Exactly, HasSelf, Not, OneOf, Only, Some
from lode_rdf.logic.core import CoreForm, core_forms
from lode_rdf.logic.expression import Expression, map_parts, walk
from lode_rdf.logic.names import BOTTOM, TOP, Attribute, Entity, Etype, Inverse, ObjectProperty, Value, anything, named
from lode_rdf.reasoner.encoding.fresh import X, fresh

_ANCHOR = fresh(Entity, "anchor")
_UNUSED = fresh(Etype, "unused")
_LEADS_TO = fresh(ObjectProperty, "leads to")
_MENTIONS = fresh(Attribute, "mentions")


def in_owl_idiom(forms: Iterable[CoreForm]) -> Iterator[s.Statement]:
    """With OWL's special axioms wherever one fits. Pellet unfolds a definition, but branches on its two halves."""
    # Rewriting can make two operands equal, and the engines would swallow the repeat, so the forms are lowered again.
    unsent = dict.fromkeys(each for form in forms for each in core_forms(form))
    for form in list(unsent):
        if form in unsent:
            del unsent[form]
            if isinstance(form, s.Inclusion) and (converse := s.Inclusion(form.sup, form.sub)) in unsent:
                del unsent[converse]
                yield s.Equivalence((form.sub, form.sup))
            else:
                yield _special_axiom(form) or form


def _special_axiom(form: CoreForm) -> s.Statement | None:
    match form:
        case s.Inclusion(Some(prop, filler), sup) if filler == anything(prop):
            return s.Domain(prop, sup)
        case s.Inclusion(sub, Only(prop, filler)) if sub == TOP:
            return s.Range(prop, filler)
        case s.Inclusion(sub, AtMost(1, prop, filler)) if sub == TOP and filler == anything(prop):
            return s.Characteristic(
                s.Trait.FUNCTIONAL if prop == named(prop) else s.Trait.INVERSE_FUNCTIONAL, named(prop)
            )
        case s.Inclusion(HasSelf(role), sup) if sup == BOTTOM:
            return s.Characteristic(s.Trait.IRREFLEXIVE, role)
        case s.Chain(steps, role) if steps in ((), (role, role)):
            return s.Characteristic(s.Trait.TRANSITIVE if steps else s.Trait.REFLEXIVE, role)
        case s.DisjointProperties((one, other)) if named(one) == named(other):
            return s.Characteristic(s.Trait.ASYMMETRIC, named(one))
    return None


def for_pellet(form: CoreForm, *, names_matter: bool) -> Iterator[CoreForm]:
    if names_matter and isinstance(form, s.Instance) and form.entity == X:
        # Pellet takes an anonymous entity for a named one, so that a rule would act as an inclusion.
        form = s.Instance(Some(_LEADS_TO, form.concept), _ANCHOR)
    yield (simplified := map_parts(form, _simplified))
    for part in walk(simplified):
        match part:
            case OneOf(members):  # `jvm.pellet` can keep apart only the values that are in the ABox
                yield from (s.Relation(_MENTIONS, _ANCHOR, each) for each in members if isinstance(each, Value))
            case Cardinality(_, ObjectProperty() | Inverse(), filler) if not isinstance(filler, Etype):
                # Pellet picks its method by the constructs that it sees, and it overlooks those in what is counted.
                yield s.Inclusion(_UNUSED, Only(_LEADS_TO, filler))


def _simplified(expression: Expression) -> Expression:
    """With no counting where a quantifier will do, and no inverse where it makes no difference."""
    match expression:
        case Value():
            return expression
        case HasSelf(Inverse(role)):
            return HasSelf(role)
        case Exactly(count, prop, filler):
            return _simplified(And((AtLeast(count, prop, filler), AtMost(count, prop, filler))))
        case AtLeast(0):
            return TOP
        case AtLeast(1, prop, filler):
            return _simplified(Some(prop, filler))
        case AtMost(0, prop, filler):
            return _simplified(Only(prop, Not(filler)))
    return map_parts(expression, _simplified)
