"""What there is to prove, and each axiom read as "for all x, y, …: if these assertions hold, then so do those"."""

from collections.abc import Iterable, Iterator
from itertools import combinations, pairwise
from typing import NamedTuple, assert_never

from lode_rdf.logic import statements as s
from lode_rdf.logic.answer import Answer, Question
from lode_rdf.logic.concepts import AtMost, HasSelf, Not, Only, Some, conjuncts, is_data_range
from lode_rdf.logic.core import CoreForm, core_forms
from lode_rdf.logic.expression import parts, substitute
from lode_rdf.logic.names import BOTTOM, DATA, TOP, Concept, Etype, Inverse, Node, Property, anything, named
from lode_rdf.logic.normal import negation
from lode_rdf.logic.rules import rule_variables
from lode_rdf.proofs.atoms import NamedWitness, ValueWitness, Witness, link, member, same, successor_kind, terms
from lode_rdf.proofs.steps import By

_X = Witness.called("?x")


class Implication(NamedTuple):
    """With no `head`, the body is a contradiction. The `variables` are those of the body, in its order."""

    body: tuple[s.Assertion, ...]
    head: tuple[s.Assertion, ...]
    variables: tuple[Node, ...]
    rule: By


class Claim(NamedTuple):
    """With no `conclusion`, a contradiction is to be derived, from the told statements and any `assumption`."""

    conclusion: s.Statement | None
    assumption: s.Statement | None = None


def claim(question: Question | None, answer: Answer) -> Claim:
    """What a proof of this answer ends in."""
    if isinstance(question, Concept):
        return Claim(s.Inclusion(question, Not(DATA) if is_data_range(question) else BOTTOM))
    if question is None or answer is Answer.YES:
        return Claim(question)
    return Claim(denial) if (denial := negation(question)) else Claim(None, question)


def obligations(statement: s.Statement) -> list[CoreForm]:
    """Core forms that together say the same, each with at most two operands or one atom in its head."""
    return list(dict.fromkeys(part for form in core_forms(statement) for part in pieces(form)))


def pieces(form: CoreForm) -> Iterable[CoreForm]:
    match form:
        case s.Disjointness(concepts):
            return map(s.Disjointness, combinations(concepts, 2))
        case s.DisjointProperties(properties):
            return map(s.DisjointProperties, combinations(properties, 2))
        case s.Different(entities):
            return map(s.Different, combinations(entities, 2))
        case s.Same(entities):
            return map(s.Same, pairwise(entities))
        case s.DtypeDefinition(dtype, values):
            return s.Inclusion(dtype, values), s.Inclusion(values, dtype)
        case s.Rule(body, head) if len(head) > 1:
            return (s.Rule(body, (atom,)) for atom in head)
    return [form]


def implication(piece: CoreForm, told: s.Statement | None = None) -> Implication | None:
    """For one of `pieces`, which may come from a `told` statement. Among assertions, only `(∀r.C)(a)` is one."""
    match piece:
        case s.Inclusion(sub, sup):
            return _of_inclusion(sub, sup, told)
        case s.Disjointness(concepts):
            return _for_all(_members(*concepts), [], By.DISJOINTNESS)
        case s.SubProperty(sub, sup):
            is_turned = isinstance(sub, Inverse) != isinstance(sup, Inverse)
            rule = (By.SYMMETRY if named(sub) == named(sup) else By.INVERSE) if is_turned else By.SUB_PROPERTY
            return _for_all([_step(sub)], [_step(sup)], rule)
        case s.Chain((), sup):
            return _for_all(_members(TOP), [link(sup, _X, _X)], By.REFLEXIVITY)
        case s.Chain(steps, sup):
            stops = [Witness.called(f"?{index}") for index in range(len(steps) + 1)]
            path = (link(step, *ends) for step, ends in zip(steps, pairwise(stops), strict=True))
            rule = By.TRANSITIVITY if steps == (sup, sup) else By.CHAIN
            return _for_all([*path], [link(sup, stops[0], stops[-1])], rule)
        case s.DisjointProperties(properties):
            is_one = len({*map(named, properties)}) == 1
            return _for_all([*map(_step, properties)], [], By.ASYMMETRY if is_one else By.DISJOINTNESS)
        case s.Key(concept, properties):
            pair = NamedWitness.called("?x"), NamedWitness.called("?y")
            members = [member(concept, each) for each in pair]
            return _for_all([*members, *_shared(properties, pair)], [same(*pair)], By.KEY)
        case s.Rule():
            return _of_rule(piece)
        case s.Instance(Only(prop, filler), entity):
            target = _successor(prop)
            return Implication((link(prop, entity, target),), (member(filler, target),), (target,), By.ONLY)
        case s.Assertion() | s.DtypeDefinition():
            return None
    assert_never(piece)


def _of_inclusion(sub: Concept, sup: Concept, told: s.Statement | None) -> Implication:
    match sub, sup:
        case _, Only(prop, filler) if sub == TOP:
            return _for_all([_step(prop)], [member(filler, _successor(prop))], By.RANGE)
        case _, AtMost(1, prop, filler) if sub == TOP and filler == anything(prop):
            pair = _successor(prop), _successor(prop, "?z")
            return _for_all([link(prop, _X, each) for each in pair], [same(*pair)], By.FUNCTIONALITY)
        case Some(prop, filler), _ if filler == anything(prop) and not isinstance(told, s.Equivalence):
            return _for_all([_step(prop)], [member(sup, _X)], By.DOMAIN)
        case HasSelf(role), _ if sup == BOTTOM:
            return _for_all([link(role, _X, _X)], [], By.IRREFLEXIVITY)
    body = _members(*conjuncts(sub) or [TOP])
    head = [] if sup in (BOTTOM, Not(DATA)) else [member(sup, *terms(body[0]))]
    return _for_all(body, head, _direction(sub, sup, told))


def _direction(sub: Concept, sup: Concept, told: s.Statement | None) -> By:
    """A definition is unfolded from its name, and recognised towards it."""
    sides = parts(told) if isinstance(told, s.Equivalence | s.DisjointUnion) else ()
    defined = next((side for side in sides if isinstance(side, Etype) and not side.is_builtin), None)
    return By.UNFOLD if defined == sub else By.RECOGNISE if defined == sup else By.INCLUSION


def _of_rule(rule: s.Rule) -> Implication | None:
    kinds = rule_variables(rule)
    witnesses = {each: (ValueWitness if kinds[each] else NamedWitness).called(f"?{n}") for n, each in enumerate(kinds)}
    general = substitute(rule, witnesses.get)
    found = _for_all([*map(_forwards, general.body)], [*map(_forwards, general.head)], By.RULE)
    return found if len(found.variables) == len(kinds) else None  # a variable of the head alone has nothing to match


def _for_all(body: list[s.Assertion], head: list[s.Assertion], rule: By) -> Implication:
    variables = dict.fromkeys(term for atom in body for term in terms(atom) if isinstance(term, Witness))
    return Implication(tuple(body), tuple(head), tuple(variables), rule)


def _members(*concepts: Concept) -> list[s.Assertion]:
    node = ValueWitness.called("?v") if any(map(is_data_range, concepts)) else _X
    return [member(concept, node) for concept in concepts]


def _step(prop: Property) -> s.Assertion:
    return link(prop, _X, _successor(prop))


def _successor(prop: Property, word: str = "?y") -> Witness:
    return successor_kind(prop).called(word)


def _shared(properties: Iterable[Property], pair: Iterable[Node]) -> Iterator[s.Assertion]:
    for index, prop in enumerate(properties):
        target = (ValueWitness if successor_kind(prop) is ValueWitness else NamedWitness).called(f"?{index}")
        yield from (link(prop, each, target) for each in pair)


def _forwards(atom: s.Assertion) -> s.Assertion:
    if isinstance(atom, s.Relation | s.NegativeRelation) and isinstance(atom.property, Inverse):
        return type(atom)(atom.property.property, *reversed(terms(atom)))
    return atom
