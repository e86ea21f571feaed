"""Every question as hypotheses: a statement follows if the knowledge base admits none of its counterexamples.

The engines' own checks of entailment have gaps, so consistency is the only thing that they are asked.
"""

from collections.abc import Iterator
from itertools import combinations, pairwise
from typing import Any, TypeAlias

from lode_rdf.errors import LodeError
from lode_rdf.logic.concepts import And, HasValue, Not, Only, Some, is_data_range
from lode_rdf.logic.expression import substitute
from lode_rdf.logic.names import (
    DATA,
    UNIVERSAL_ATTRIBUTE,
    Attribute,
    Concept,
    Dtype,
    Entity,
    Etype,
    Property,
    Value,
    Variable,
    inverse,
)
from lode_rdf.logic.normal import inclusions, negation
from lode_rdf.logic.statements import (
    Assertion,
    BuiltIn,
    Chain,
    Characteristic,
    Different,
    DisjointProperties,
    Domain,
    DtypeDefinition,
    EquivalentProperties,
    Instance,
    InverseProperties,
    Key,
    Link,
    NegativeRelation,
    Range,
    Relation,
    Rule,
    Same,
    Statement,
    SubProperty,
    Trait,
)
from lode_rdf.reasoner.encoding import swrl
from lode_rdf.reasoner.encoding.fresh import X, Y, fresh

# Statements to add to the knowledge base, to see whether it stays consistent.
Hypothesis: TypeAlias = tuple[Statement, ...]

ANY_VALUE = fresh(Dtype, "any")  # a value of this dtype could be any value at all

_MARKED = fresh(Etype, "marked")
_CHOSEN = fresh(Attribute, "chosen")


def example(concept: Concept) -> Hypothesis:
    """Something in the concept."""
    return (Instance(Some(_CHOSEN, concept) if is_data_range(concept) else concept, X),)


def supposing(assertion: Statement, label: object = "") -> Hypothesis:
    """An assertion as a hypothesis. Those that are tried together need different labels."""
    match assertion:
        case NegativeRelation(prop, subject, Value() as value):
            return (Instance(Not(HasValue(prop, value)), subject),)
        case NegativeRelation(prop, subject, target) if not isinstance(target, Value):
            reached = fresh(Etype, f"reached{label}")
            return Instance(Only(prop, reached), subject), Instance(Not(reached), target)
    return (assertion,)


def counterexamples(statement: Statement) -> Iterator[Hypothesis]:
    if (as_inclusions := inclusions(statement)) is not None:
        yield from (example(And((each.sub, Not(each.sup)))) for each in as_inclusions)
    elif (denied := negation(statement)) is not None:
        yield supposing(denied)
    elif (parts := _in_parts(statement)) is not None:
        for part in parts:
            yield from counterexamples(part)
    else:
        yield from _witnesses(statement)


def _in_parts(statement: Statement) -> list[Statement] | None:
    """Simpler statements that say the same together."""
    match statement:
        case Same(entities):
            return [Same(pair) for pair in pairwise(entities)]
        case Different(entities):
            return [Different(pair) for pair in combinations(entities, 2)]
        case Link(prop, source, target):
            return [Domain(prop, source), Range(prop, target)]
        case EquivalentProperties(operands):
            return [SubProperty(*ends) for pair in pairwise(operands) for ends in (pair, pair[::-1])]
        case InverseProperties(roles):
            return [EquivalentProperties((roles[0], inverse(roles[-1])))]
        case Characteristic(Trait.TRANSITIVE, role) if not isinstance(role, Attribute):
            return [Chain((role, role), role)]
        case Characteristic(Trait.SYMMETRIC, role) if not isinstance(role, Attribute):
            return [SubProperty(role, inverse(role))]
        case Key(concept, operands):
            return [_as_rule(concept, operands)]
        case SubProperty(_, sup) if sup == UNIVERSAL_ATTRIBUTE:
            return []
    return None


def _witnesses(statement: Statement) -> Iterator[Hypothesis]:
    match statement:
        case SubProperty(Attribute() as sub, sup):
            yield SubProperty(_CHOSEN, sub), DisjointProperties((_CHOSEN, sup)), *example(DATA)
        case SubProperty(sub, sup):
            yield _escaping((sub,), sup)
        case Chain(steps, sup):
            yield _escaping(steps, sup)
        case DisjointProperties(operands):
            yield from (_sharing(*pair) for pair in combinations(operands, 2))
        case Characteristic(Trait.REFLEXIVE, role):
            yield _escaping((), role)
        case Characteristic(Trait.IRREFLEXIVE, role):
            yield (Relation(role, X, X),)
        case Characteristic(Trait.ASYMMETRIC, role):
            yield Relation(role, X, Y), Relation(role, Y, X)
        case DtypeDefinition(dtype, values):
            yield from (example(And((dtype, Not(values)))), example(And((values, Not(dtype)))))
        case Rule():
            yield from _breaking(statement)
        case _:
            raise LodeError(f"{statement} has no logical meaning, so it neither follows nor fails to")


def _escaping(steps: tuple[Property, ...], sup: Property) -> Hypothesis:
    """A path along the steps to somewhere that `sup` does not lead."""
    path: Concept = _MARKED
    for step in reversed(steps):
        path = Some(step, path)
    return example(And((path, Only(sup, Not(_MARKED)))))


def _sharing(first: Property, second: Property) -> Hypothesis:
    if isinstance(first, Attribute):
        return SubProperty(_CHOSEN, first), SubProperty(_CHOSEN, second), *example(DATA)
    return Relation(first, X, Y), Relation(second, X, Y)


def _as_rule(concept: Concept, key: tuple[Property, ...]) -> Rule:
    pair: Any = fresh(Variable, "first"), fresh(Variable, "second")
    shared: list[Any] = [fresh(Variable, index) for index in range(len(key))]
    body: list[Assertion] = [Instance(concept, each) for each in pair]
    body += [Relation(prop, each, target) for prop, target in zip(key, shared, strict=True) for each in pair]
    return Rule(tuple(body), (Same(pair),))


def _breaking(rule: Rule) -> Iterator[Hypothesis]:
    """The body holds of some new entities and values, and a part of the head does not."""
    if any(isinstance(atom, BuiltIn) for atom in (*rule.body, *rule.head)):
        raise LodeError(f"the reasoner cannot tell whether a rule with built-ins follows: {rule}")
    over_values = swrl.data_variables(rule)

    def frozen(part: object) -> Entity | Value | None:
        if not isinstance(part, Variable):
            return None
        return Value(part.iri, ANY_VALUE) if part in over_values else fresh(Entity, part.iri)

    case = substitute(rule, frozen)
    if not case.head:
        yield tuple(case.body)
    for atom in case.head:
        yield from ((*case.body, *hypothesis) for hypothesis in counterexamples(atom))
