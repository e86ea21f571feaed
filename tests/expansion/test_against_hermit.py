"""Generated knowledge bases, with an unmodified HermiT as the judge."""

from itertools import combinations

import plain_hermit
import pytest
from generators.horn import Horn
from generators.knowledge import ATOMS, ENTITIES, Knowledge, declared
from generators.redrawing import assume, redrawn
from generators.terminology import Terminology

from lode_rdf.expansion import contract, expand, unfold
from lode_rdf.logic.answer import Answer
from lode_rdf.logic.concepts import HasValue, Not, Some, intersection
from lode_rdf.logic.expression import walk
from lode_rdf.logic.names import Anonymous, Etype, Inverse, Value, anonymous_in
from lode_rdf.logic.normal import negation
from lode_rdf.logic.statements import Different, Equivalence, Instance, Relation, Same
from lode_rdf.logic.values import identity

either_expansion = pytest.mark.parametrize("full", [False, True], ids=["course", "full"])


def shown(statements):
    return "\n".join(map(str, statements))


def named(facts):
    return [fact for fact in facts if not anonymous_in(fact)]


def drawn(seed):
    """A generator of either sort, and what it tells."""
    if seed % 2:
        return (knowledge := Horn(seed)), knowledge.knowledge_base()
    return (knowledge := Knowledge(seed)), knowledge.statements(10)


def lacking(expansion):
    """The atomic facts about named entities that an expansion does not have, under any spelling."""

    def sense(fact):
        is_valued = isinstance(fact, Relation) and isinstance(fact.object, Value)
        return (fact.property, fact.subject, identity(fact.object)) if is_valued else fact

    known = {*map(sense, expansion.facts.assertions())}
    known.update(Same(pair) for group in expansion.synonyms for pair in combinations(group, 2))
    return [atom for atom in (*ATOMS, *map(Same, combinations(ENTITIES, 2))) if sense(atom) not in known]


def denial(atom):
    """OWL 2 DL denies a link of a composite property only as a concept."""
    return (
        Instance(Not(HasValue(atom.property, atom.object)), atom.subject) if type(atom) is Relation else negation(atom)
    )


def assert_complete(told, expansion, more=()):
    """With no choices there is one least model, so what does not follow can be denied all at once."""
    missing = [*lacking(expansion), *more]
    if not plain_hermit.is_consistent([*told, *map(denial, missing)]):
        assert plain_hermit.is_consistent(told), f"no clash in\n{shown(told)}"
        missed = [atom for atom in missing if plain_hermit.entails(told, atom)]
        pytest.fail(f"missed {shown(missed) or 'a choice'} in\n{shown(told)}")


@pytest.mark.oracle(seeds=40)
@redrawn
def test_the_full_expansion_of_a_horn_knowledge_base_lacks_nothing(seed):
    horn = Horn(seed)
    told = horn.knowledge_base()
    expansion = expand(declared(told), full=True)
    # Two links of one property are alternatives, and a chain may lead past a cut.
    assert {each.reason for each in expansion.unused} <= {"⊔", "a path past a cut cycle"}
    assume(not expansion.unused and not expansion.clash and named(expansion.added()))
    conditions = [horn.condition(3) for _ in range(4)]
    outside = [Instance(each, name) for each in conditions for name in ENTITIES if name not in expansion.find(each)]
    assert_complete(told, expansion, outside)


@pytest.mark.oracle(seeds=40)
@redrawn
def test_an_expansion_that_lists_nothing_as_unused_lacks_nothing(seed):
    told = Knowledge(seed).statements(14)
    while (expansion := expand(declared(told), full=True)).unused:
        told = [each for each in told if each not in {skipped.statement for skipped in expansion.unused}]
    assume(not expansion.clash and named(expansion.added()))
    assert_complete(told, expansion)


@pytest.mark.oracle(seeds=10)
@either_expansion
@redrawn
def test_a_new_fact_follows_from_the_statements_named_for_it(seed, full):
    knowledge, told = drawn(seed)
    expansion = expand(declared(told), full=full)
    assume(not expansion.clash and (added := sorted(named(expansion.added()), key=str)))
    assert {step.fact for step in expansion.trace()} == set(expansion.added())
    for fact in knowledge.random.sample(added, min(4, len(added))):
        statements = expansion.why(fact).statements
        assert set(statements) <= set(told)
        assert plain_hermit.entails(statements, fact), f"{fact} from\n{shown(statements)}\nof\n{shown(told)}"


@pytest.mark.oracle(seeds=10)
@either_expansion
@redrawn
def test_the_statements_named_for_a_clash_are_inconsistent(seed, full):
    _, told = drawn(seed)
    unique_names = seed % 5 == 0
    assume(clash := expand(declared(told), full=full, unique_names=unique_names).clash)
    assert set(clash.statements) <= set(told)
    apart = [Different(ENTITIES)] * unique_names
    assert not plain_hermit.is_consistent([*clash.statements, *apart]), f"{clash}\nof\n{shown(told)}"


@pytest.mark.oracle(seeds=20)
@redrawn
def test_a_yes_or_no_is_hermits(seed):
    knowledge, told = drawn(seed)
    expansion = expand(declared(told), full=seed % 3 > 0)
    assume(not expansion.clash and plain_hermit.is_consistent(told))
    asker = Knowledge(seed)
    questions = [each for _ in range(8) for each in (asker.question(), knowledge.question_near(told))]
    answers = {each: answer for each in questions if (answer := expansion.ask(each)) is not Answer.UNKNOWN}
    assume(answers.keys() - told)
    for question, answer in answers.items():
        assert answer == plain_hermit.answer(told, question), f"{question} of\n{shown(told)}"


@pytest.mark.oracle(seeds=8)
@redrawn
def test_the_anonymous_entities_of_the_courses_expansion_follow_too(seed):
    told = Horn(seed).knowledge_base()
    expansion = expand(declared(told))
    assume(0 < expansion.counts.anonymous < 30 and plain_hermit.is_consistent(told))
    facts = [fact for fact in expansion.added() if anonymous_in(fact)]
    for entity in ENTITIES:
        assert plain_hermit.entails(told, Instance(rolled_up(entity, facts), entity)), shown(told)


def rolled_up(node, facts):
    """A node's tree of anonymous successors, as one concept. A successor has a higher number than its parent."""
    etypes = [fact.concept for fact in facts if isinstance(fact, Instance) and fact.entity == node]
    links = [fact for fact in facts if isinstance(fact, Relation)]
    steps = [(link.property, link.object) for link in links if link.subject == node]
    steps += [(Inverse(link.property), link.subject) for link in links if link.object == node]
    down = [step for step in steps if isinstance(step[1], Anonymous) and step[1].number > getattr(node, "number", 0)]
    return intersection([*etypes, *(Some(role, rolled_up(child, facts)) for role, child in down)])


@pytest.mark.oracle(seeds=10)
@either_expansion
@redrawn
def test_statement_order_does_not_matter(seed, full):
    knowledge, told = drawn(seed)
    first = expand(declared(told), full=full)
    second = expand(declared(knowledge.random.sample(told, len(told))), full=full)
    assert (first.clash is None) == (second.clash is None), shown(told)
    assume(first.added() and not first.clash)
    assert set(first.ontology.assertions()) == set(second.ontology.assertions()), shown(told)


@pytest.mark.oracle(seeds=10)
@redrawn
def test_unfolding_keeps_the_meaning_and_leaves_only_primitives(seed):
    told = Terminology(seed).definitions()
    unfolded = [*unfold(declared(told)).axioms()]
    assume(unfolded != told and plain_hermit.is_consistent(told))
    assert all(plain_hermit.entails(told, each) for each in unfolded), shown(told)
    assert all(plain_hermit.entails(unfolded, each) for each in told), shown(told)
    definitions = dict(each.operands for each in unfolded if isinstance(each, Equivalence))
    used = {part for body in definitions.values() for part in walk(body) if isinstance(part, Etype)}
    assert used.isdisjoint(definitions)


@pytest.mark.oracle(seeds=10)
@pytest.mark.parametrize("acyclic", [False, True])
@redrawn
def test_expanding_a_contraction_gives_the_same_named_facts(seed, acyclic):
    terms = Terminology(seed)
    told = [*terms.definitions(), *(terms.assertion() for _ in range(6))] if acyclic else drawn(seed)[1]
    expansion = expand(declared(told))
    assume(not expansion.clash and named(expansion.added()))
    for start in declared(told), expansion.ontology:
        again = expand(contract(start))
        assert set(named(again.ontology.assertions())) == set(named(expansion.ontology.assertions())), shown(told)
