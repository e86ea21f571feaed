"""Proof by refutation: a statement follows if the knowledge base admits none of its counterexamples.

The engines' own checks of entailment have gaps, so consistency is the only thing that they are asked.
"""

from collections.abc import Iterable, Iterator
from itertools import combinations, pairwise
from typing import Any, assert_never

from lode_rdf.errors import LodeError
from lode_rdf.logic import statements as s
from lode_rdf.logic.concepts import And, HasSelf, HasValue, Not, Only, Some, is_data_range
from lode_rdf.logic.core import CoreForm, core_forms
from lode_rdf.logic.expression import substitute
from lode_rdf.logic.names import BOTTOM, DATA, Attribute, Concept, Dtype, Entity, Etype, Property, Value, Variable
from lode_rdf.logic.normal import negation
from lode_rdf.logic.rules import rule_variables
from lode_rdf.reasoner.encoding.fresh import X, Y, fresh
from lode_rdf.reasoner.encoding.theory import Hypothesis

ANY_VALUE = fresh(Dtype, "any")  # a value of this dtype could be any value at all

_MARKED = fresh(Etype, "marked")
_CHOSEN = fresh(Attribute, "chosen")


def example(concept: Concept) -> Hypothesis:
    """Something in the concept."""
    return (s.Instance(Some(_CHOSEN, concept) if is_data_range(concept) else concept, X),)


def supposing(assertion: s.Statement, label: object = "") -> Hypothesis:
    """That an assertion holds. Those that are supposed together need different labels."""
    match forms := core_forms(assertion):
        case [s.NegativeRelation(prop, subject, target)]:
            if isinstance(target, Value):
                return (s.Instance(Not(HasValue(prop, target)), subject),)
            reached = fresh(Etype, f"reached{label}")
            return s.Instance(Only(prop, reached), subject), s.Instance(Not(reached), target)
    return tuple(forms)


def denying(assertion: s.Statement, label: object = "") -> Hypothesis:
    """For an assertion about one or two things, which has another as its negation."""
    denial = negation(assertion)
    assert denial is not None
    return supposing(denial, label)


def counterexamples(statement: s.Statement) -> list[Hypothesis]:
    if isinstance(statement, s.Remark):
        raise LodeError(f"{statement} has no logical meaning, so it neither follows nor fails to")
    return [hypothesis for form in core_forms(statement) for hypothesis in _violations(form)]


def _violations(form: CoreForm) -> Iterable[Hypothesis]:
    match form:
        case s.Inclusion(HasSelf(role), sup) if sup == BOTTOM:  # as a link, it needs neither Self nor a simple role
            return [supposing(s.Relation(role, X, X))]
        case s.Inclusion(sub, sup):
            return [example(And((sub, Not(sup))))]
        case s.Disjointness(concepts):
            return (example(And(pair)) for pair in combinations(concepts, 2))
        case s.DtypeDefinition(dtype, values):
            return [example(And((dtype, Not(values)))), example(And((values, Not(dtype))))]
        case s.SubProperty(Attribute() as sub, sup):
            return [(s.SubProperty(_CHOSEN, sub), s.DisjointProperties((_CHOSEN, sup)), *example(DATA))]
        case s.SubProperty(sub, sup):
            return [_path_without_link((sub,), sup)]
        case s.Chain(steps, sup):
            return [_path_without_link(steps, sup)]
        case s.DisjointProperties(properties):
            return (_shared_link(*pair) for pair in combinations(properties, 2))
        case s.Key(concept, properties):
            return _body_without_head(_as_rule(concept, properties))
        case s.Rule():
            return _body_without_head(form)
        case s.Same(entities):
            return (denying(s.Same(pair)) for pair in pairwise(entities))
        case s.Different(entities):
            return (denying(s.Different(pair)) for pair in combinations(entities, 2))
        case s.Instance() | s.ValueInstance() | s.Relation() | s.NegativeRelation():
            return [denying(form)]
    assert_never(form)


def _path_without_link(steps: tuple[Property, ...], sup: Property) -> Hypothesis:
    path: Concept = _MARKED
    for step in reversed(steps):
        path = Some(step, path)
    return example(And((path, Only(sup, Not(_MARKED)))))


def _shared_link(first: Property, second: Property) -> Hypothesis:
    if isinstance(first, Attribute):
        return s.SubProperty(_CHOSEN, first), s.SubProperty(_CHOSEN, second), *example(DATA)
    return supposing(s.Relation(first, X, Y)) + supposing(s.Relation(second, X, Y))


def _as_rule(concept: Concept, key: tuple[Property, ...]) -> s.Rule:
    pair: Any = fresh(Variable, "first"), fresh(Variable, "second")
    shared: list[Any] = [fresh(Variable, index) for index in range(len(key))]
    body: list[s.Assertion] = [s.Instance(concept, each) for each in pair]
    body += [s.Relation(prop, each, target) for prop, target in zip(key, shared, strict=True) for each in pair]
    return s.Rule(tuple(body), (s.Same(pair),))


def _body_without_head(rule: s.Rule) -> Iterator[Hypothesis]:
    """The body holds of some fresh entities and values, and a part of the head does not."""
    if any(isinstance(atom, s.BuiltIn) for atom in (*rule.body, *rule.head)):
        raise LodeError(f"the reasoner cannot tell whether a rule with built-ins follows: {rule}")
    constants = {
        variable: Value(variable.iri, ANY_VALUE) if is_value else fresh(Entity, variable.iri)
        for variable, is_value in rule_variables(rule).items()
    }
    case = substitute(rule, constants.get)
    body = tuple(form for atom in case.body for form in core_forms(atom))
    if not case.head:
        yield body
    yield from (body + denial for atom in case.head for denial in counterexamples(atom))
