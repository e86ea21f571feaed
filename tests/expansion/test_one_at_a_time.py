"""The steps that unfold one concept, and those that expand one assertion."""

import pytest
from generators.knowledge import ENTITIES, ETYPES, SIMPLE
from generators.redrawing import assume, redrawn
from generators.terminology import Terminology

from lode_rdf import ClashError, InputError, LimitError, LodeError, limited, parse
from lode_rdf.expansion import expand, expand_one, unfold, unfold_stepwise
from lode_rdf.logic.names import anonymous_in
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Equivalence, Instance, Relation


def test_each_step_unfolds_one_etype_by_its_definition():
    kb = parse("Oak ≡ Tree ⊓ Broad; Cork ≡ Oak ⊓ ∃near.Oak; Tree ⊑ Plant; Hen ≡ ∃from.Hen")
    assert [(str(each.result), str(each.by)) for each in kb.unfolding("Cork").steps] == [
        ("Oak ⊓ ∃near.Oak", "Cork ≡ Oak ⊓ ∃near.Oak"),
        ("Tree ⊓ Broad ⊓ ∃near.(Tree ⊓ Broad)", "Oak ≡ Tree ⊓ Broad"),
    ]
    assert str(kb.unfolding("¬Oak ⊑ Tree").result) == "¬(Tree ⊓ Broad) ⊑ Tree"
    assert kb.unfolding("Tree").steps == ()
    with pytest.raises(LodeError, match="Hen → Hen"):
        kb.unfolding("Oak ⊔ Hen")


def test_an_unfolding_that_doubles_at_each_step_is_refused():
    kb = parse("; ".join(f"A{n} ≡ ∃r.A{n + 1} ⊓ ∀r.A{n + 1}" for n in range(40)))
    with limited(unfolded=2000), pytest.raises(LimitError):
        kb.unfolding("A0")


@pytest.mark.oracle(seeds=20)
def test_the_steps_end_where_unfolding_does(seed):
    told = Ontology(Terminology(seed).definitions())
    for each in unfold(told).axioms():
        if isinstance(each, Equivalence):
            assert unfold_stepwise(told, each.operands[0]).result == each.operands[1]


def test_one_assertion_expands_along_the_told_links():
    kb = parse(
        "Host ≡ Tree ⊓ ∃bears.Moss ⊓ ∀near.Wet; Pet ≡ Cat ⊔ Dog; Host(a); Host(b); Tree(a); near(a, c); near(b, d);"
        "bears(b, Anonymous#1)"
    )
    expansion = kb.expansion(of="Host(a)")
    assert {str(step.fact) for step in expansion.trace()} == {
        *("Tree(a)", "bears(a, Anonymous#2)", "Moss(Anonymous#2)", "Wet(c)")
    }
    assert [*map(str, expansion.told.assertions())] == ["Host(a)", "near(a, c)"]
    assert expansion.unused == []
    with pytest.raises(InputError, match="only an assertion"):
        kb.expansion(of="Host")


def test_one_assertion_can_clash():
    kb = parse("Dry ⊑ ∀near.(Wet ⊓ ¬Wet); near(a, b); Dry(c)")
    assert kb.expansion(of="Dry(c)").clash is None
    assert {*map(str, kb.expansion(of="Dry(a)").clash.facts)} == {"Wet(b)", "¬Wet(b)"}


@pytest.mark.oracle(seeds=20)
@redrawn
def test_one_assertion_gives_all_that_it_adds_to_the_links(seed):
    def named(expansion):
        return {each for each in expansion.ontology.assertions() if not anonymous_in(each)}

    draw = Terminology(seed)
    full = draw.pick([False, True])
    links = [Relation(draw.pick(SIMPLE), draw.pick(ENTITIES), draw.pick(ENTITIES)) for _ in range(4)]
    rest, assertion = [*draw.definitions(), *links], Instance(ETYPES[0], ENTITIES[0])
    before, after = expand(Ontology(rest), full=full), expand(Ontology([*rest, assertion]), full=full)
    one = expand_one(Ontology(rest), assertion, full=full, unique_names=False)
    assume(not after.clash and any(each in one.told for each in links))
    assert named(after) - named(before) <= named(one) <= named(after)


@pytest.mark.parametrize("apart", ["Cat ⊥ Fish", "Fish ⊥ Cat", "AllDisjoint(Cat, Dog, Fish)"])
def test_disjoint_names_clash_in_the_expansion_of_the_course(apart):
    kb = parse(f"{apart}; Kitten ≡ Cat ⊓ Young; Kitten(tom); Fish(cod)")
    assert {*map(str, kb.expansion().added())} == {"Cat(tom)", "Young(tom)"}
    kb.tell("Fish(tom)")
    with pytest.raises(ClashError) as raised:
        kb.expand()
    assert kb[apart] in raised.value.clash.statements
