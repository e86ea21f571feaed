"""The evaluator's shortcuts, against one statement or one round at a time."""

import pytest
from generators.knowledge import Knowledge, declared
from generators.redrawing import assume, redrawn

from lode_rdf.logic.names import Etype, names_in
from lode_rdf.logic.normal import nnf
from lode_rdf.logic.ontology import Ontology
from lode_rdf.models import as_model, refutation
from lode_rdf.models.definitions import recognise
from lode_rdf.models.world import World


@pytest.mark.oracle(seeds=20)
@redrawn
def test_facts_checked_in_their_tables(seed):
    told, other = (declared(Knowledge(each).statements()) for each in (seed, seed + 1))
    assume(told.individuals())
    model, names = as_model(told), set(told.individuals())
    facts = [*told.facts.assertions(), *other.facts.assertions()]
    facts = [each for each in facts if all(name in names for name in Ontology([each]).individuals())]
    false = {each for each in facts if refutation(model, each)}
    assume(false and len(false) < len(facts))
    assert {failure.statement for failure in model.satisfies(Ontology(facts))} == false


@pytest.mark.oracle(seeds=20)
@redrawn
def test_definitions_applied_near_new_members_only(seed):
    knowledge = Knowledge(seed)
    told = declared(knowledge.statements())
    bodies = [nnf(knowledge.concept(2)) for _ in range(6)]
    etypes = dict.fromkeys(name for body in bodies for name in names_in(body) if isinstance(name, Etype))
    definitions = {etype: [body] for etype, body in zip(etypes, bodies[::-1], strict=False) if not etype.is_builtin}
    quick, plain, warnings = World(told), World(told), []
    assume(all(plain.find(name) is not None for body in bodies for name in names_in(body) if name.kind == "entity"))
    assume(not any(sign in str(body) for (body,) in definitions.values() for sign in "¬≤"))
    recognise(quick, definitions, warnings.append)

    rounds, before = 0, None
    while before != plain.members:
        rounds, before = rounds + 1, dict(plain.members)
        found = {etype: plain.extension(body, plain.units) for etype, (body,) in definitions.items()}
        plain.members |= {etype: before.get(etype, set()) | units for etype, units in found.items()}
    assume(rounds > 2)
    assert quick.members == plain.members and not warnings
