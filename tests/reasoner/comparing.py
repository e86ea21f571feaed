"""Compares the reasoner's shortcuts with the plain way: a new HermiT for each question.

A comparison returns whether its input reached the shortcut, and a seed goes on drawing until one does.
"""

from contextlib import suppress
from itertools import permutations

import plain_hermit as plain
import pytest
from generators.knowledge import (
    ATTRIBUTES,
    COMPOSITE,
    ENTITIES,
    ETYPES,
    FEATURES,
    INTEGER,
    VALUES,
    Knowledge,
    declared,
)

from lode_rdf.logic.expression import substitute, walk
from lode_rdf.logic.names import (
    BOTTOM,
    EMPTY_ATTRIBUTE,
    EMPTY_PROPERTY,
    TOP,
    VARIABLE_NAMESPACE,
    XSD,
    Attribute,
    Dtype,
    Value,
    Variable,
)
from lode_rdf.logic.statements import (
    Chain,
    Characteristic,
    Different,
    Domain,
    Inclusion,
    Instance,
    Key,
    Link,
    Relation,
    Rule,
    Same,
    SubProperty,
    Trait,
)
from lode_rdf.reasoner.reasoner import Reasoner

TRANSITIVE = Characteristic(Trait.TRANSITIVE, COMPOSITE)
NAMED = [Instance(TOP, each) for each in ENTITIES]  # HermiT overlooks an entity that is only declared
X, Y, V = (Variable(VARIABLE_NAMESPACE + word) for word in "xyv")
# The generator's values, and one of each sort that its data ranges cannot tell apart.
EVERY_SORT_OF_VALUE = [*VALUES, Value("0", INTEGER), Value("5", INTEGER), Value("y"), Value("1", Dtype(XSD + "float"))]


def until_reached(seed, compare, features=FEATURES, focus=None):
    for attempt in range(200):
        with suppress(plain.UndecidedError):
            if compare(Knowledge(f"{seed}/{attempt}", features, focus=focus)):
                return
    pytest.fail("no input reached the shortcut")


def require_plain(statements):
    """HermiT alone hides from keys and rules the links that chains imply. `test_chains` has an oracle for those."""
    has_chain = any(each == TRANSITIVE or isinstance(each, Chain) for each in statements)
    if has_chain and any(isinstance(each, Key | Rule) and COMPOSITE in walk(each) for each in statements):
        raise plain.UndecidedError


def consistent(told, *, unique_names=False):
    """A reasoner, and the statements for the plain way. Inconsistent input is compared and then passed over."""
    require_plain(told)
    reasoner = Reasoner(declared(told), unique_names=unique_names, timeout=60, warn=pytest.fail)
    told = [*told, *NAMED, *[Different(ENTITIES)] * unique_names]
    expected = plain.is_consistent(told)
    assert reasoner.is_consistent() == expected, shown(told)
    if not expected:
        raise plain.UndecidedError
    return reasoner, told


def shown(told, question=""):
    return f"{'; '.join(map(str, told))} ⊨ {question}"


def expected_answer(told, question):
    require_plain([*told, question])
    match question:
        case Key(concept, (Attribute() as attribute,)):
            body = [Instance(concept, X), Instance(concept, Y), Relation(attribute, X, V), Relation(attribute, Y, V)]
            return expected_answer(told, Rule(body, [Same((X, Y))]))
        case Rule() if V in walk(question):
            cases = (substitute(question, {V: value}.get) for value in EVERY_SORT_OF_VALUE)
            return "yes" if all(plain.entails(told, case) for case in cases) else "no"
    return plain.answer(told, question)


def compared_answers(reasoner, told, questions):
    answers = {}
    for question in questions:
        if not (isinstance(question, Link) and question in told):  # one of several alternatives is yes as told
            answers[question] = expected_answer(told, question)
            assert str(reasoner.ask(question)) == answers[question], shown(told, question)
    return answers


def has(construct, expressions):
    return any(isinstance(part, construct) for each in expressions for part in walk(each))


def compared_hierarchy(taxonomy, told, names):
    """The pairs of different names of which the first is below the second."""
    if names is ETYPES:
        below, bottom = Inclusion, BOTTOM
        empty = {name for name in names if plain.entails(told, Inclusion(name, BOTTOM))}
    else:
        below, bottom = SubProperty, EMPTY_ATTRIBUTE if names is ATTRIBUTES else EMPTY_PROPERTY
        empty = {name for name in names if plain.entails(told, Domain(name, BOTTOM))}
    assert set(taxonomy.equivalents(bottom)) == empty, shown(told, "the empty ones")
    names = [name for name in names if name not in empty]
    pairs = {pair for pair in permutations(names, 2) if plain.entails(told, below(*pair))}
    strict = {(sub, sup) for sub, sup in pairs if (sup, sub) not in pairs}
    for name in names:
        above = {sup for sub, sup in strict if sub == name}
        parents = {sup for sup in above if not any((other, sup) in strict for other in above)}
        assert set(taxonomy.parents(name)) == parents, shown(told, f"the parents of {name}")
        alike = {sup for sub, sup in pairs - strict if sub == name}
        assert set(taxonomy.equivalents(name)) & set(names) == alike, shown(told, f"the equivalents of {name}")
    return pairs


def assert_minimal_reason(statements, conclusion):
    """The ETG links of one property count as one statement."""
    assert plain.entails([*statements, *NAMED], conclusion), shown(statements, conclusion)
    for left_out in statements:
        fellows = [each for each in statements if isinstance(each, Link) and isinstance(left_out, Link)]
        gone = [left_out, *(each for each in fellows if each.property == left_out.property)]
        assert not plain.entails([each for each in statements if each not in gone], conclusion), shown(statements)
