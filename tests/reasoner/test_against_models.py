"""The reasoner's ways of answering agree with each other, and with the model finder, which shares no code with it."""

from itertools import product
from random import Random

import pytest
import random_knowledge
from random_knowledge import ENTITIES, ETYPES, PROPERTIES

from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Declaration, Instance, Relation
from lode_rdf.models import countermodel, find_model
from lode_rdf.reasoner import Reasoner

ATOMS = [
    *(Instance(*pair) for pair in product(ETYPES, ENTITIES)),
    *(Relation(*triple) for triple in product(PROPERTIES, ENTITIES, ENTITIES)),
]


def ignore(_warning):
    pass


@pytest.mark.parametrize("seed", range(25))
def test_generated_knowledge(seed):
    random = Random(seed)
    told = [random_knowledge.statement(random) for _ in range(7)]
    ontology = Ontology([*told, *map(Declaration, ETYPES + ENTITIES + PROPERTIES)])
    reasoner = Reasoner(ontology, warn=ignore)
    assert reasoner.is_consistent() == (find_model(ontology, max_size=6, warn=ignore) is not None)
    if reasoner.is_consistent():
        assert set(reasoner.materialize().assertions()) == {atom for atom in ATOMS if reasoner.ask(atom)}
        for question in (random_knowledge.statement(random) for _ in range(3)):
            assert bool(reasoner.ask(question)) == (countermodel(ontology, question, max_size=6, warn=ignore) is None)
