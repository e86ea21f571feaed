"""Each shortcut of the expansion, beside a plain way that does without it."""

from collections import defaultdict
from itertools import combinations, count
from random import Random

import pytest
from generators.horn import Horn
from generators.knowledge import COMPOSITE, ENTITIES, SIMPLE, Knowledge, declared
from generators.redrawing import assume, redrawn

from lode_rdf.expansion import expand
from lode_rdf.expansion.memory.links import Links
from lode_rdf.expansion.memory.open_values import any_unplaced
from lode_rdf.logic.answer import Answer
from lode_rdf.logic.concepts import And, Only, Or, Some
from lode_rdf.logic.core import core_forms
from lode_rdf.logic.dtypes import Dtypes
from lode_rdf.logic.expression import map_parts
from lode_rdf.logic.names import TOP, XSD, Anonymous, Dtype, Entity, Etype, Inverse, Value, anonymous_in
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import (
    Chain,
    Characteristic,
    Domain,
    DtypeDefinition,
    Equivalence,
    Inclusion,
    Instance,
    Range,
    Relation,
    Same,
    SubProperty,
    Trait,
)
from lode_rdf.logic.values import is_ill_typed


def shown(statements):
    return "\n".join(map(str, statements))


class Chase:
    """An expansion with no cycle to cut: an etype stands in for each ∃, and its successors are told level by level."""

    def __init__(self, told):
        self.wants = {}
        self.told = [part for each in told for part in self._without_existentials(each)]
        self.served = set()
        self.numbers = count(1)
        self.expansion = expand(declared(self.told), full=True)

    def deepen(self):
        first = {name: group[0] for group in self.expansion.synonyms for name in group}
        for fact in self.expansion.facts.assertions():
            is_wanting = isinstance(fact, Instance) and fact.concept in self.wants and fact not in self.served
            if is_wanting and first.get(fact.entity, fact.entity) == fact.entity:
                self.served.add(fact)
                (role, filler), successor = self.wants[fact.concept], Anonymous(next(self.numbers))
                self.told += Relation(role, fact.entity, successor), Instance(filler, successor)
        self.expansion = expand(declared(self.told), full=True)

    def _without_existentials(self, statement):
        match statement:
            case Inclusion() | Equivalence():
                return [Inclusion(each.sub, self._standing_in(each.sup)) for each in core_forms(statement)]
            case Instance() | Domain() | Range():
                return [map_parts(statement, self._standing_in)]
        return [statement]

    def _standing_in(self, part):
        if isinstance(part, Some):
            wanted = part.property, self._standing_in(part.filler)
            self.wants[etype := Etype(f"urn:test:Wants{len(self.wants)}")] = wanted
            return etype
        return map_parts(part, self._standing_in) if isinstance(part, And | Or | Only) else part


def about_named_entities(expansion, conditions):
    facts = {fact for fact in expansion.facts.assertions() if "urn:test:" not in repr(fact)}
    facts.update(Same(pair) for group in expansion.synonyms for pair in combinations(group, 2))
    facts.update(Instance(each, entity) for each in conditions for entity in expansion.find(each))
    return {fact for fact in facts if not anonymous_in(fact)}


@pytest.mark.oracle(seeds=10)
@redrawn
def test_cutting_cycles_loses_nothing_that_an_uncut_expansion_finds(seed):
    horn = Horn(seed)
    told = horn.knowledge_base()
    cut = expand(declared(told), full=True)
    assume(cut.cut and not cut.clash and not cut.unused)
    conditions = [horn.condition(4) for _ in range(12)]
    chase, levels = Chase(told), []
    while len(levels) < 6 and len(chase.served) < 50:
        chase.deepen()
        assert not chase.expansion.clash, shown(told)
        levels.append(about_named_entities(chase.expansion, conditions))
    assert not levels[-1] - about_named_entities(cut, conditions), shown(told)
    assume(levels[-1] != levels[0])


@pytest.mark.oracle(seeds=12)
@redrawn
def test_a_question_gets_what_a_new_expansion_answers_whatever_was_asked_before(seed):
    horn, asker, full = Horn(seed), Knowledge(seed), seed % 3 > 0
    told = declared([*horn.knowledge_base(), *asker.statements(2)])
    warm = expand(told, full=full)
    assume(not warm.clash)
    stranger = Entity("urn:test:stranger")
    questions = [asker.question() for _ in range(6)] + [asker.question_near([*told.logical()]) for _ in range(6)]
    questions += [Instance(horn.condition(3), horn.pick([*ENTITIES, stranger])) for _ in range(6)]
    queries = [TOP, horn.role(), horn.attribute(), horn.data_range(), asker.concept(), horn.condition(3)]
    calls = [*(("ask", each) for each in questions), *(("find", each) for each in queries)]
    expected = {call: getattr(expand(told, full=full), call[0])(call[1]) for call in calls}
    assume(Answer.YES in expected.values())
    for method, argument in horn.random.sample(calls * 2, 2 * len(calls)):
        assert getattr(warm, method)(argument) == expected[method, argument], f"{argument} of\n{shown(told.logical())}"


@pytest.mark.oracle(seeds=3)
def test_values_of_the_very_dtype_are_placed_as_any_other(seed):
    random, own, defined, verdicts = Random(seed), Dtype("urn:test:Own"), Dtype("urn:test:Defined"), set()
    kinds = [*(Dtype(XSD + word) for word in ("string", "token", "integer", "date")), own, defined]
    dtypes = Dtypes([DtypeDefinition(defined, own)])
    for _ in range(300):
        within = random.choice(kinds)
        texts = random.choices(["7", "a  b", "", "2020-02-29", "2021-02-29"], k=2)
        values = [Value(texts[0], within), Value(texts[1], random.choice(kinds))]
        plain = any(is_ill_typed(value) or dtypes.contains(within, value) is None for value in values)
        assert any_unplaced(values, within, dtypes) == plain, (values, within)
        verdicts.add(plain)
    assert verdicts == {True, False}


@pytest.mark.oracle(seeds=5)
def test_links_are_followed_alike_by_scan_and_by_index(seed):
    random, nodes = Random(seed), range(150)
    links, pairs = Links([], []), set()
    backwards = links.inverse()
    for _ in range(8):
        new = {(random.choice(nodes), random.choice(nodes)) for _ in range(50)} - pairs
        links.extend(new)
        pairs |= new
        for table, rows in (links, pairs), (backwards, {pair[::-1] for pair in pairs}):
            for size in 1, 2, 3, 10, 100:  # few nodes go by the index once it has paid to build it, and many by a scan
                some, goals = set(random.sample(nodes, size)), set(random.sample(nodes, 50))
                leaving = sorted(pair for pair in rows if pair[0] in some)
                sources = [source for source, _ in leaving]
                assert sorted(table.leaving(some)) == leaving
                assert table.reached(some) == {target for _, target in leaving}
                assert table.reaching(some, goals) == {source for source, target in leaving if target in goals}
                assert set(table.forking(some)) == {source for source in sources if sources.count(source) > 1}
    assert not links._prefers_scan({0})
    assert links._prefers_scan(set(nodes))


@pytest.mark.oracle(seeds=10)
@pytest.mark.parametrize(("size", "repeats"), [(5, 20), (70, 1)])
def test_transitivity_among_other_rules_gives_the_naive_closure(seed, size, repeats):
    """The other rules hand it new links round after round, and in the middle of one."""
    random, entities = Random(seed), [Entity(f"urn:test:e{number}") for number in range(size)]
    (r, s), t = SIMPLE, COMPOSITE
    others = [Chain((t, r), t), Chain((r, t), t), Chain((s, r), t), SubProperty(s, t), SubProperty(Inverse(r), s)]
    grown = 0
    for _ in range(repeats):
        links = [Relation(prop, *random.choices(entities, k=2)) for prop in (r, s, t) for _ in range(size // 2)]
        axioms = random.sample([Characteristic(Trait.TRANSITIVE, t), *random.sample(others, 3)], 4)
        closure = naive_closure(links, axioms)
        assert set(expand(Ontology([*axioms, *links]), full=True).find(t)) == closure[t], shown([*axioms, *links])
        grown += len(closure[t]) > size // 2
    assert grown


def naive_closure(links, axioms):
    pairs = defaultdict(set)
    for link in links:
        pairs[link.property].add((link.subject, link.object))

    def implied(axiom):
        match axiom:
            case SubProperty(Inverse(sub), sup):
                return sup, {pair[::-1] for pair in pairs[sub]}
            case SubProperty(sub, sup):
                return sup, pairs[sub]
            case Characteristic(_, prop):
                return implied(Chain((prop, prop), prop))
            case Chain((first, second), sup):
                onward = defaultdict(list)
                for source, target in pairs[second]:
                    onward[source].append(target)
                return sup, {(source, target) for source, middle in pairs[first] for target in onward[middle]}

    while growing := [(prop, found) for prop, found in map(implied, axioms) if not found <= pairs[prop]]:
        for prop, found in growing:
            pairs[prop] |= found
    return pairs
