"""Queries against the plain way: the whole graph in the store, and one question for each possible answer."""

from collections import Counter
from itertools import permutations, product
from random import Random

import plain_hermit
import pytest
from generators.horn import Horn
from generators.knowledge import ATOMS, ENTITIES, ETYPES, PROPERTIES, VALUES, Knowledge, declared
from generators.queries import sparql_query
from generators.redrawing import assume, redrawn

import lode_rdf as lode
from lode_rdf.formats.rdf import terms
from lode_rdf.logic import statements as s
from lode_rdf.logic.expression import substitute
from lode_rdf.logic.names import VARIABLE_NAMESPACE, Variable
from lode_rdf.logic.rules import variables
from lode_rdf.services.querying import consequences, sparql
from lode_rdf.services.querying.slicing import sliced


@pytest.mark.oracle(seeds=8)
@redrawn
def test_a_slice_gives_what_the_whole_graph_gives(seed, monkeypatch):
    random = Random(seed)
    told = [*Horn(seed).statements(5), *random.sample(ATOMS, 14)]
    kb = lode.KnowledgeBase.holding(declared(told))
    assume(not kb.expansion(full=True).clash)
    if random.random() < 0.5:
        kb = lode.parse(kb.serialize("turtle"))
    savings = []

    def whole(graph, reach):
        part = sliced(graph, reach)
        everything = [*part, *graph.told(None, None, None), *graph.inferred(None, None, None, reach.iris)]
        savings.append(0 < len(set(part)) < len(set(everything)))
        return everything

    def result(text, options):
        rows = kb.query(text, **options)
        # The blank nodes of concepts are numbered as they come.
        return (
            rows
            if isinstance(rows, bool)
            else Counter(
                tuple(type(cell) if isinstance(cell, lode.Anonymous) else cell for cell in row) for row in rows.terms
            )
        )

    for _ in range(40):
        text, options = sparql_query(random), random.choice([{"told": True}, {"engine": "expansion"}])
        quick = result(text, options)
        with monkeypatch.context() as patch:
            patch.setattr(sparql, "sliced", whole)
            assert quick == result(text, options), text
    assume(sum(savings) > 5)


def triple_of(statement):
    match statement:
        case s.Instance(etype, entity):
            return entity.iri, terms.TYPE, etype.iri
        case s.Relation(prop, subject, target):
            return subject.iri, prop.iri, getattr(target, "iri", target)
        case s.Inclusion(sub, sup) | s.SubProperty(sub, sup):
            return sub.iri, terms.SUB_CLASS_OF if sub in ETYPES else terms.SUB_PROPERTY_OF, sup.iri
    first, second = statement.operands
    return first.iri, terms.SAME_AS if first in ENTITIES else terms.EQUIVALENT_CLASS, second.iri


@pytest.mark.oracle(seeds=6)
@redrawn
def test_the_graph_holds_just_what_follows(seed, monkeypatch):
    """Odd draws fetch the facts name by name, and even ones all at once."""
    monkeypatch.setattr(consequences, "_MOST_ONE_BY_ONE", 100 * (seed % 2))
    told = Knowledge(seed).statements(8)
    assume(plain_hermit.is_consistent(told))
    candidates = [
        *Random(seed).sample(ATOMS, 20),
        *(kind for pair in permutations(ETYPES, 2) for kind in (s.Inclusion(*pair), s.Equivalence(pair))),
        *(s.SubProperty(*pair) for pair in permutations(PROPERTIES[:2], 2)),
        *map(s.Same, permutations(ENTITIES, 2)),
    ]
    follow = [each for each in candidates if plain_hermit.entails(told, each)]
    assume(set(follow) - set(told))
    rows = lode.KnowledgeBase.holding(declared(told)).query("SELECT ?s ?p ?o { ?s ?p ?o }").terms
    triples = {tuple(getattr(cell, "iri", cell) for cell in row) for row in rows}
    assert [each for each in candidates if triple_of(each) in triples] == follow


@pytest.mark.oracle(seeds=8)
@redrawn
def test_a_join_gives_what_asking_of_every_binding_gives(seed):
    random, knowledge = Random(seed), Knowledge(seed)
    kb = lode.KnowledgeBase.holding(declared([*knowledge.statements(3), *random.sample(ATOMS, 14)]))
    assume(kb.is_consistent())
    x, y, z, v = (Variable(VARIABLE_NAMESPACE + word) for word in "xyzv")

    def who():
        return random.choice([x, x, y, y, z, knowledge.entity()])

    def atom():
        links = [s.Relation(knowledge.role(), who(), who()), s.Relation(knowledge.attribute(), who(), v)]
        rare = random.choice([s.Same((who(), who())), s.Different((who(), who()))])
        return random.choice([s.Instance(knowledge.concept(1), who()), *links, links[0], rare])

    atoms = [atom() for _ in range(3)]
    assume(wanted := variables(*atoms))
    bindings = product(*(VALUES if each == v else ENTITIES for each in wanted))
    expected = {
        row
        for row in bindings
        if all(kb.ask(substitute(each, dict(zip(wanted, row, strict=True)).get)) for each in atoms)
    }
    assume(expected)
    assert Counter(kb.query(", ".join(map(kb.printer(), atoms))).terms) == Counter(expected)


@pytest.mark.oracle(seeds=8)
@redrawn
def test_the_abox_is_left_out_only_where_it_changes_no_inclusion(seed):
    kb = lode.KnowledgeBase.holding(declared([*Horn(seed).statements(6), *Random(seed).sample(ATOMS, 6)]))
    assume(kb.is_consistent())
    text = "SELECT * { { ?x rdfs:subClassOf ?y } UNION { ?x rdfs:subPropertyOf ?y } FILTER(isIRI(?x) && isIRI(?y)) }"
    quick = kb.query(text, engine="expansion")
    assume(not kb.warnings and quick != kb.query(text, told=True))
    assert quick == kb.query(text, engine="hermit")
