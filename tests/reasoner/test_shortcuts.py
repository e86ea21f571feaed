"""Each of the reasoner's shortcuts gives what the plain way gives: a new HermiT for each question.

A comparison returns whether its input reached the shortcut, and a seed goes on drawing until one does.
"""

from contextlib import suppress
from itertools import combinations, permutations, product

import plain_hermit as plain
import pytest
from generators.knowledge import (
    ATOMS,
    ATTRIBUTES,
    COMPOSITE,
    ENTITIES,
    ETYPES,
    FEATURES,
    INTEGER,
    NUMBERS,
    PROPERTIES,
    VALUES,
    Knowledge,
    declared,
)

import lode_rdf as lode
from lode_rdf.logic.concepts import (
    AtLeast,
    AtMost,
    Cardinality,
    Facet,
    HasSelf,
    HasValue,
    Not,
    OneOf,
    Only,
    Restricted,
    Some,
    intersection,
    union,
)
from lode_rdf.logic.expression import substitute, walk
from lode_rdf.logic.names import (
    BOTTOM,
    EMPTY_ATTRIBUTE,
    EMPTY_PROPERTY,
    TOP,
    UNIVERSAL,
    VARIABLE_NAMESPACE,
    XSD,
    Anonymous,
    Attribute,
    Dtype,
    Inverse,
    Value,
    Variable,
)
from lode_rdf.logic.statements import (
    Assertion,
    Chain,
    Characteristic,
    Different,
    Disjointness,
    DisjointUnion,
    Domain,
    Inclusion,
    Instance,
    Key,
    Link,
    NegativeRelation,
    Range,
    Relation,
    Rule,
    Same,
    SubProperty,
    Trait,
)
from lode_rdf.reasoner.encoding import theory, translation
from lode_rdf.reasoner.explanation import justification
from lode_rdf.reasoner.explanation.justification import premises_of
from lode_rdf.reasoner.locality import module, signature
from lode_rdf.reasoner.reasoner import Reasoner
from lode_rdf.reasoner.services import retrieval

TRANSITIVE = Characteristic(Trait.TRANSITIVE, COMPOSITE)
NAMED = [Instance(TOP, each) for each in ENTITIES]  # HermiT overlooks an entity that is only declared
DECIMAL = Dtype(XSD + "decimal")
X, Y, V = (Variable(VARIABLE_NAMESPACE + word) for word in "xyv")
# The generator's values, and one of each sort that its data ranges cannot tell apart.
EVERY_SORT_OF_VALUE = [*VALUES, Value("0", INTEGER), Value("5", INTEGER), Value("y"), Value("1", Dtype(XSD + "float"))]
CONSTRUCTS = {"data": Attribute, "nominals": OneOf, "self": HasSelf, "keys": Key, "rules": Rule}


@pytest.fixture
def requests(monkeypatch):
    """The methods that were asked of the engine."""
    methods, call = [], theory.Theory.call

    def recorded(self, method, *arguments, **options):
        methods.append(method)
        return call(self, method, *arguments, **options)

    monkeypatch.setattr(theory.Theory, "call", recorded)
    return methods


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
    return plain.answer([*map(untied, told)], untied(question))


def untied(expression):
    """The same integers, between bounds that never meet. HermiT alone finds a 3 in Integer[≥ 3] ⊓ ¬Integer[≤ 3]."""

    def moved(facet):
        word, bound = facet.iri.removeprefix(XSD), int(facet.value.text)
        is_below = word in ("minInclusive", "maxExclusive")
        point = f"{bound - is_below}.{6 if word.startswith('min') else 4}"
        return Facet(f"{XSD}{word[:3]}Inclusive", Value(point, DECIMAL))

    def rewritten(part):
        if isinstance(part, Cardinality) and isinstance(part.property, Attribute):
            return part  # where it has another fault with intersections
        if isinstance(part, Restricted):
            return INTEGER & Restricted(DECIMAL, [*map(moved, part.facets)])
        return None

    return substitute(expression, rewritten)


def compared_answers(reasoner, told, questions):
    answers = {}
    for question in questions:
        if not (isinstance(question, Link) and question in told):  # one of several alternatives is yes as told
            answers[question] = expected_answer(told, question)
            assert str(reasoner.ask(question)) == answers[question], shown(told, question)
    return answers


def has(construct, expressions):
    return any(isinstance(part, construct) for each in expressions for part in walk(each))


def compare_questions(seed, feature, requests):
    def compare(knowledge):
        def about_values():
            ranges = dict.fromkeys(knowledge.data_range() for _ in range(2))
            return Some(ATTRIBUTES[0], knowledge.pick([intersection, union])(ranges))

        def about_entities():
            return knowledge.etype() & OneOf(knowledge.random.sample(ENTITIES, knowledge.random.randint(1, 2)))

        # The same sort of concept is told and asked about, since an engine may confuse the two.
        sort = {"data": about_values, "nominals": about_entities}.get(feature, knowledge.concept)
        etype = knowledge.etype()
        definition = [
            Inclusion(etype, concept := sort()),
            Inclusion(concept, etype),
            Instance(etype, knowledge.entity()),
        ]
        reasoner, told = consistent([*definition, *knowledge.statements(5)])
        special = {"keys": knowledge.key, "rules": knowledge.rule}.get(feature, knowledge.question)
        questions = [Inclusion(etype, sort()), Instance(sort(), knowledge.entity()), special(), special()]
        questions += [Inclusion(sort(), etype), knowledge.question(), *map(knowledge.question_near, [told] * 3)]
        requests.clear()
        answers = compared_answers(reasoner, told, questions)
        is_on_both_sides = has(CONSTRUCTS[feature], told) and has(CONSTRUCTS[feature], answers)
        return is_on_both_sides and "admits_assertions" in requests and len(set(answers.values())) > 1

    until_reached(seed, compare, focus=[feature])


@pytest.mark.oracle(seeds=2)
@pytest.mark.parametrize("feature", CONSTRUCTS)
def test_questions_on_the_warm_tableau(seed, feature, requests):
    compare_questions(seed, feature, requests)


@pytest.mark.parametrize("feature", ["data", "nominals"])
def test_the_comparison_notices_a_tableau_that_is_kept_warm_for_too_much(feature, requests, monkeypatch):
    def fits(statement):
        return isinstance(statement, Assertion) and translation.BUILT_IN_PROPERTIES.isdisjoint(walk(statement))

    monkeypatch.setattr(theory, "_fits_warm_tableau", fits)
    with pytest.raises(AssertionError, match="⊨"):
        for seed in range(40):
            compare_questions(seed, feature, requests)


@pytest.mark.oracle(seeds=2)
def test_told_statements(seed, requests):
    def compare(knowledge):
        first, second = knowledge.random.sample(ETYPES, 2)
        reasoner, told = consistent(statements := [*knowledge.statements(5), Disjointness((first, second))])
        requests.clear()
        compared_answers(reasoner, told, [*statements, Disjointness((second, first))])
        assert not requests
        # With a repeated operand it compares equal to the told one, and says more.
        return compared_answers(reasoner, told, [Disjointness((first, second, first))])

    until_reached(seed, compare)


@pytest.mark.oracle(seeds=3)
def test_rewritings(seed):
    def compare(knowledge):
        entity, other = knowledge.entity(), knowledge.entity()
        rewritten = [
            DisjointUnion(knowledge.etype(), knowledge.random.sample(ETYPES, 2)),
            knowledge.pick([Relation, NegativeRelation])(Inverse(knowledge.pick(PROPERTIES)), entity, other),
            NegativeRelation(knowledge.attribute(), entity, knowledge.value()),
            Inclusion(knowledge.etype(), HasValue(knowledge.attribute(), knowledge.value())),
            SubProperty(knowledge.role(), UNIVERSAL),
            Link(knowledge.pick(PROPERTIES), knowledge.etype(), knowledge.etype()),
        ]
        chosen = knowledge.random.sample(rewritten, 3)
        reasoner, told = consistent([*(others := knowledge.statements(5)), *chosen])
        questions = [*knowledge.random.sample(ATOMS, 4), *(knowledge.question_near(told) for _ in range(4))]
        answers = compared_answers(reasoner, told, questions)
        return any(answer != expected_answer([*others, *NAMED], question) for question, answer in answers.items())

    until_reached(seed, compare)


@pytest.mark.oracle(seeds=2)
def test_anonymous_entities_under_names(seed):
    def compare(knowledge):
        def unnamed():
            return knowledge.pick([Anonymous(1), Anonymous(2)])

        links = [Relation(knowledge.role(), knowledge.entity(), unnamed()) for _ in range(3)]
        members = [Instance(knowledge.concept(1), unnamed()) for _ in range(2)]
        reasoner, told = consistent([*(others := knowledge.statements(5)), *links, *members], unique_names=True)
        questions = [
            Instance(Some(link.property, each.concept), link.subject) for link, each in product(links, members)
        ]
        answers = compared_answers(reasoner, told, [*questions, knowledge.question_near(others)])
        return "yes" in answers.values() and "unknown" in answers.values()

    until_reached(seed, compare)


@pytest.mark.oracle(seeds=3)
def test_chains_in_concepts(seed):
    def compare(knowledge):
        reasoner, told = consistent([*(others := knowledge.statements()), TRANSITIVE])
        far = Some(COMPOSITE, Some(COMPOSITE, filler := knowledge.concept(1)))
        questions = [Inclusion(far, Some(COMPOSITE, filler)), *(knowledge.question_near(told) for _ in range(5))]
        answers = compared_answers(reasoner, told, questions)
        return any(answer != expected_answer(others, question) for question, answer in answers.items())

    until_reached(seed, compare, FEATURES - {"keys", "rules"}, ["chains"])


@pytest.mark.oracle(seeds=3)
def test_unique_names_by_serial_numbers(seed, monkeypatch):
    monkeypatch.setattr(translation, "_MOST_PAIRWISE", 0)

    def compare(knowledge):
        reasoner, told = consistent(statements := knowledge.statements(), unique_names=True)
        counts = (Instance(AtMost(1, knowledge.simple_role(), TOP), each) for each in ENTITIES)
        questions = [*counts, Instance(OneOf(ENTITIES[:2]), ENTITIES[2]), knowledge.question_near(told)]
        answers = compared_answers(reasoner, told, questions)
        return any(answer != expected_answer(statements, question) for question, answer in answers.items())

    until_reached(seed, compare, focus=["counting", "nominals"])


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


@pytest.mark.oracle(seeds=2)
def test_the_told_hierarchy(seed, requests):
    def compare(knowledge):
        schema = [Inclusion(*knowledge.random.sample(ETYPES, 2)) for _ in range(4)]
        others = [knowledge.property_axiom(), knowledge.property_axiom(), knowledge.assertion(), knowledge.assertion()]
        reasoner, told = consistent([*schema, *others])
        requests.clear()
        reasoner.check()
        is_as_told = "hierarchy" not in requests
        return compared_hierarchy(reasoner.classify(), told, ETYPES) and is_as_told

    until_reached(seed, compare)


@pytest.mark.oracle(seeds=3)
def test_the_hierarchy_of_etypes_and_the_places_of_entities(seed):
    def compare(knowledge):
        reasoner, told = consistent([*knowledge.statements(), knowledge.class_axiom()])
        pairs = compared_hierarchy(taxonomy := reasoner.classify(), told, ETYPES)
        for entity in ENTITIES:
            etypes = {etype for etype in ETYPES if plain.entails(told, Instance(etype, entity))}
            higher = {sup for sub, sup in pairs if sub in etypes and (sup, sub) not in pairs}
            assert set(taxonomy.etypes_of(entity)) == etypes - higher, shown(told, entity)
        for one, other in combinations(ENTITIES, 2):
            assert (other in taxonomy.equivalents(one)) == plain.entails(told, Same((one, other))), shown(told, one)
        return any(Inclusion(*pair) not in told for pair in pairs)

    until_reached(seed, compare)


@pytest.mark.oracle(seeds=2)
@pytest.mark.parametrize("through", ["a hub", "a single target", "a single value"])
def test_the_hierarchies_of_properties(seed, through):
    def compare(knowledge):
        role, hub, value = knowledge.simple_role(), knowledge.entity(), knowledge.value()
        sub, sup = knowledge.random.sample(ATTRIBUTES, 2)
        detour = {
            "a hub": [
                TRANSITIVE,
                Domain(role, HasValue(COMPOSITE, hub)),
                Range(role, HasValue(Inverse(COMPOSITE), hub)),
            ],
            "a single target": [Range(role, OneOf([hub])), Domain(role, HasValue(knowledge.role(), hub))],
            "a single value": [Range(sub, OneOf([value])), Domain(sub, HasValue(sup, value))],
        }[through]
        reasoner, told = consistent([*knowledge.statements(5), knowledge.property_axiom(), *detour])
        taxonomy = reasoner.classify()
        pairs = compared_hierarchy(taxonomy, told, PROPERTIES) | compared_hierarchy(taxonomy, told, ATTRIBUTES)
        return any(SubProperty(*pair) not in told for pair in pairs)

    until_reached(seed, compare)


@pytest.mark.oracle(seeds=3)
def test_facts_in_bulk(seed, requests):
    def compare(knowledge):
        reasoner, told = consistent(knowledge.statements(9))
        requests.clear()
        found = set(reasoner.materialize().assertions())
        had_to_check = set(requests) != {"facts"}
        if had_to_check:
            assert found == {atom for atom in ATOMS if plain.entails(told, atom)}, shown(told)
        return had_to_check and found - set(told)

    until_reached(seed, compare)


@pytest.mark.oracle(seeds=3)
def test_find(seed):
    def compare(knowledge):
        reasoner, told = consistent(knowledge.statements(9))
        role, attribute = knowledge.role(), knowledge.attribute()
        for prop, targets in ((role, ENTITIES), (attribute, VALUES)):
            pairs = [(subject, target) for subject in ENTITIES for target in targets]
            expected = {pair for pair in pairs if plain.entails(told, Relation(prop, *pair))}
            assert set(reasoner.find(prop)) == expected, shown(told, prop)
        near = (knowledge.question_near(told) for _ in range(6))
        sizes = set()
        for concept in [knowledge.concept(), *(each.concept for each in near if isinstance(each, Instance))]:
            expected = [entity for entity in ENTITIES if plain.entails(told, Instance(concept, entity))]
            assert reasoner.find(concept) == expected, shown(told, concept)
            sizes.add(len(expected))
        return sizes & {1, 2}

    until_reached(seed, compare)


@pytest.mark.oracle(seeds=2)
def test_find_among_entities_of_one_etype(seed, monkeypatch):
    proved, by_etypes_alone = {}, retrieval._by_etypes_alone

    def recorded(*arguments):
        proved.update(found := by_etypes_alone(*arguments))
        return found

    def compare(knowledge):
        shared, wanted, one, other = knowledge.random.sample(ETYPES, 4)
        cases = [Inclusion(shared, one | other), Inclusion(one, wanted), Inclusion(other, knowledge.concept(1))]
        reasoner, told = consistent([*cases, *knowledge.statements(4), *(Instance(shared, each) for each in ENTITIES)])
        expected = [entity for entity in ENTITIES if plain.entails(told, Instance(wanted, entity))]
        assert reasoner.find(wanted) == expected, shown(told, wanted)
        return proved

    monkeypatch.setattr(retrieval, "_by_etypes_alone", recorded)
    until_reached(seed, compare)


@pytest.mark.oracle(seeds=3)
def test_find_values_that_are_not_told(seed):
    def compare(knowledge):
        attribute, entity = ATTRIBUTES[0], knowledge.entity()
        between = [Facet(XSD + word, knowledge.pick(NUMBERS)) for word in ("minInclusive", "maxInclusive")]
        having = Instance(AtLeast(knowledge.pick([1, 2]), attribute, Restricted(INTEGER, between)), entity)
        bounded = Instance(Only(attribute, knowledge.data_range()), entity)
        reasoner, told = consistent([having, bounded, *knowledge.statements(4)])
        pairs, told = product(ENTITIES, VALUES), [*map(untied, told)]
        expected = {pair for pair in pairs if plain.entails(told, Relation(attribute, *pair))}
        assert set(reasoner.find(attribute)) == expected, shown(told, attribute)
        return any(Relation(attribute, *pair) not in told for pair in expected)

    until_reached(seed, compare, focus=["data"])


def assert_minimal_reason(statements, conclusion):
    """The ETG links of one property count as one statement."""
    assert plain.entails([*statements, *NAMED], conclusion), shown(statements, conclusion)
    for left_out in statements:
        fellows = [each for each in statements if isinstance(each, Link) and isinstance(left_out, Link)]
        gone = [left_out, *(each for each in fellows if each.property == left_out.property)]
        assert not plain.entails([each for each in statements if each not in gone], conclusion), shown(statements)


@pytest.mark.oracle(seeds=2)
def test_ladders(seed, requests):
    def compare(knowledge):
        rungs = [Inclusion(*knowledge.random.sample(ETYPES, 2)) for _ in range(4)]
        reasoner, told = consistent([*rungs, *knowledge.statements(3)])
        reached = False
        for question in (Inclusion(*pair) for pair in permutations(ETYPES, 2)):
            if plain.entails(rungs, question):
                requests.clear()
                (reason,) = reasoner.explain(question)
                assert "is_consistent" not in requests
                assert set(reason.statements) <= set(told)
                assert_minimal_reason(reason.statements, question)
                reached |= len(reason.statements) > 1
        return reached

    until_reached(seed, compare)


@pytest.mark.oracle(seeds=4)
def test_locality_modules(seed):
    def compare(knowledge):
        reasoner, told = consistent(statements := knowledge.statements(9))
        reached = False
        for question in [knowledge.question_near(told) for _ in range(5)] + knowledge.random.sample(ATOMS[:12], 3):
            if isinstance(question, Inclusion | Instance) and plain.entails(told, question):
                kept = [each for unit in module(premises_of(statements), signature([question])) for each in unit.told]
                assert plain.entails([*kept, *NAMED], question), shown(told, question)
                (reason,) = reasoner.explain(question)
                if question not in told:
                    assert_minimal_reason(reason.statements, question)
                    reached |= bool(reason.statements) and len(kept) < len(set(statements))
        return reached

    until_reached(seed, compare)


@pytest.mark.oracle(seeds=4)
def test_reasons_for_an_inconsistency(seed, monkeypatch):
    monkeypatch.setattr(justification, "_AT_ONCE", 1)  # so that the search starts from neighbourhoods

    def compare(knowledge):
        require_plain(told := knowledge.statements(10))
        if plain.is_consistent([*told, Different(ENTITIES)]):
            return False
        (reason,) = Reasoner(declared(told), unique_names=True, timeout=60, warn=pytest.fail).explain()
        names = [Different(ENTITIES)] if reason.unique_names else NAMED
        assert not plain.is_consistent([*reason.statements, *names]), shown(told)
        for fewer in combinations(reason.statements, len(reason.statements) - 1):
            assert has(Link, reason.statements) or plain.is_consistent(fewer), shown(told)
        return len(reason.statements) > 1

    until_reached(seed, compare, focus=["nominals", "rules"])


@pytest.mark.oracle(seeds=2)
def test_root_causes(seed):
    def compare(knowledge):
        first, second, third = knowledge.random.sample(ETYPES, 3)
        filler = knowledge.concept(1)
        trouble = [Inclusion(first, filler), Inclusion(first, Not(filler) | third), Disjointness((first, third))]
        needing = Inclusion(second, knowledge.pick([first, Some(knowledge.role(), first)]))
        reasoner, told = consistent([*trouble, needing, *knowledge.statements(4)])
        diagnosis = reasoner.check()
        assert diagnosis.unsatisfiable == [each for each in ETYPES if plain.answer(told, each) == "no"], shown(told)
        for root, reason in diagnosis.roots.items():
            assert_minimal_reason(reason.statements, Inclusion(root, BOTTOM))
        for etype, roots in diagnosis.derived.items():
            assert roots and set(roots) <= set(diagnosis.roots), shown(told, etype)
        return diagnosis.derived

    until_reached(seed, compare)


@pytest.mark.oracle(seeds=2)
def test_answers_across_tell(seed):
    def compare(knowledge):
        _, statements = consistent(knowledge.statements(9))
        kb = lode.KnowledgeBase.holding(declared([]))
        questions, history = [*statements[3:9:2], *(knowledge.question_near(statements) for _ in range(2))], []
        for end in (3, 6, 9):
            earlier = kb.copy()
            kb.tell(statements[end - 3 : end])
            history.append(compared_answers(kb, told := [*statements[:end], *NAMED], questions))
            members = [each for each in ENTITIES if plain.entails(told, Instance(ETYPES[0], each))]
            assert kb.find(ETYPES[0]) == members, shown(told, ETYPES[0])
            compared_answers(earlier, [*statements[: end - 3], *NAMED], questions[:2])
        compared_hierarchy(kb.classify(), statements, ETYPES)
        return history[0] != history[-1]

    until_reached(seed, compare)
