"""The model finder and the closed world on generated knowledge bases, with an unmodified HermiT as the judge."""

import plain_hermit
import pytest
from generators.horn import Horn
from generators.knowledge import ENTITIES, Knowledge, declared
from generators.redrawing import assume, redrawn

from lode_rdf.expansion import expand
from lode_rdf.logic.answer import Answer
from lode_rdf.logic.concepts import Not
from lode_rdf.logic.names import Concept
from lode_rdf.logic.statements import Different, DisjointUnion, Equivalence, Instance, Link, Relation
from lode_rdf.models import ClosedWorld, as_model, countermodel, find_model


def shown(statements):
    return "\n".join(map(str, statements))


def ignore(_warning):
    pass


def questions(knowledge, told, count):
    return [each for _ in range(count) for each in (knowledge.question(), knowledge.question_near(told))]


@pytest.mark.oracle(seeds=12)
@redrawn
def test_what_has_a_model_is_consistent(seed):
    told, unique_names = Knowledge(seed).statements(14), seed % 5 == 0
    # Each way round would pass by chance with most input, so take the two sides of the line.
    while find_model(declared(told), max_size=4, unique_names=unique_names, warn=ignore) is None:
        dropped = told.pop()
    assume(len(told) < 14)
    told += [Different(ENTITIES)] * unique_names
    assert plain_hermit.is_consistent(told), shown(told)
    if plain_hermit.is_consistent(more := [*told, dropped]):
        larger = find_model(declared(more), max_size=9, warn=ignore)
        assume(larger)  # all its models may be larger still
        assert larger.size > 4, shown(more)


@pytest.mark.oracle(seeds=10)
@redrawn
def test_a_countermodel_never_exists_for_what_hermit_entails(seed):
    knowledge = Knowledge(seed)
    told = knowledge.statements()
    asked = [each for each in questions(knowledge, told, 2) if not isinstance(each, Concept)]
    refuted = [each for each in asked if countermodel(declared(told), each, max_size=3, warn=ignore)]
    assume(refuted)
    for question in refuted:
        assert not plain_hermit.entails(told, question), f"{question} of\n{shown(told)}"


def closed(seed):
    knowledge = Knowledge(seed)
    told = Horn(seed).statements(10) if seed % 2 else knowledge.statements(8)
    full, warnings = expand(declared(told), full=True), []
    assume(not full.clash and full.added())
    return knowledge, told, full, ClosedWorld(full, warn=warnings.append), warnings


@pytest.mark.oracle(seeds=20)
@redrawn
def test_the_closed_world_keeps_the_yes_and_the_no_of_the_full_expansion(seed):
    knowledge, told, full, world, _ = closed(seed)
    known = {each: full.ask(each) for each in [*questions(knowledge, told, 6), *told]}
    for question, answer in known.items():
        allowed = (Answer.YES, Answer.NO) if answer is Answer.UNKNOWN else (answer,)
        assert world.ask(question) in allowed, f"{question} of\n{shown(told)}"
    near = [each.concept for each in known if isinstance(each, Instance)]
    for concept in [*near, *(knowledge.concept() for _ in range(4))]:
        found, case = set(world.find(concept)), f"{concept} of\n{shown(told)}"
        assert found >= set(full.find(concept)), case
        assert found.isdisjoint(full.find(Not(concept))), case
        assert found == {entity for entity in ENTITIES if world.ask(Instance(concept, entity))}, case
    role = knowledge.role()
    linked = {(one, other) for one in ENTITIES for other in ENTITIES if world.ask(Relation(role, one, other))}
    assert set(world.find(role)) == linked >= set(full.find(role)), f"{role} of\n{shown(told)}"


@pytest.mark.oracle(seeds=10)
@redrawn
def test_a_closed_world_with_no_warning_is_a_model(seed):
    knowledge, told, _, world, warnings = closed(seed)
    assume(not warnings)
    assert plain_hermit.is_consistent(told), shown(told)
    for question in questions(knowledge, told, 3):
        if not isinstance(question, Concept) and not world.ask(question):
            assert not plain_hermit.entails(told, question), f"{question} of\n{shown(told)}"
        elif isinstance(question, Concept) and world.ask(question):
            assert plain_hermit.answer(told, question) == "yes", f"{question} of\n{shown(told)}"


@pytest.mark.oracle(seeds=12)
@redrawn
def test_the_closed_world_names_each_statement_that_it_breaks(seed):
    _, told, full, _, warnings = closed(seed)
    assume(not any(isinstance(each, Equivalence | DisjointUnion | Link) for each in told))  # so closing adds no fact
    assume(failures := as_model(full.ontology).satisfies(declared(told)).failures)
    for failure in failures:
        assert any(str(failure.statement) in warning for warning in warnings), f"{failure} of\n{shown(told)}"
