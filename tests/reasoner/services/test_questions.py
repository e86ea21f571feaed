"""Any statement can be asked, on either engine."""

import pytest

import lode_rdf as lode
from lode_rdf.logic.names import UNIVERSAL

engines = pytest.mark.parametrize("engine", ["hermit", "pellet"])

ORCHESTRA = """
Player ≡ Person ⊓ ∃plays.Instrument
Violinist ≡ Person ⊓ ∃plays.Violin
Violin ⊑ Instrument; Person ⊥ Instrument
leads ⊑ worksWith; Sym(worksWith); ledBy ≡ leads⁻; Asym(leads); InvFunc(leads)
Trans(seniorTo); leads ⊑ seniorTo; leads ∘ plays ⊑ hears
Dis(plays, leads); Ref(knows)
plays : Person → Instrument
nickname ⊑ name; Dis(name, code); Func(code); Key(Person, code)
Violinist(ida); leads(ida, leo); leads(leo, mia); plays(leo, fiddle); Violin(fiddle); ida ≠ leo
nickname(ida, "Idy"); code(ida, "1"); Person(idalia); ⊤(guest); code(idalia, "1")
"""

ANSWERS = {
    "yes": """
        Violinist ⊑ Player; Player ≡ ∃plays.⊤; Violin ⊥ Player; Player ⊓ ¬Violinist; Domain(plays, Player)
        Range(hears, ⊤); plays : Player → ¬Person; ledBy ⊑ worksWith; ledBy⁻ ≡ leads; leads ∘ leads ⊑ seniorTo
        Func(ledBy); Irr(leads); Asym(ledBy); Sym(worksWith⁻); Trans(seniorTo⁻); Ref(knows⁻); Dis(plays, ledBy⁻)
        Dis(nickname, code); Func(code); Player(leo); ¬Violin(ida); seniorTo(ida, mia); hears(ida, fiddle)
        ¬leads(leo, ida); ida = idalia; idalia ≠ leo; name(idalia, "Idy"); ¬code(ida, "2"); (≥1 plays.Violin)(leo)
    """,
    "no": """
        Player ⊑ Violinist; Violin ⊓ Player; worksWith ⊑ leads; name ⊑ nickname; Func(leads); Trans(leads); Sym(leads)
        Ref(worksWith); Irr(worksWith); Asym(knows); Dis(leads, worksWith); Dis(name, nickname); Func(name)
        Key(Person, plays); Violin(leo); leads(leo, ida); ida = leo; ida ≠ idalia; code(ida, "2"); ¬hears(ida, fiddle)
    """,
    "unknown": 'Player(mia); hears(leo, fiddle); mia = guest; mia ≠ guest; name(leo, "Idy"); ¬seniorTo(mia, fiddle)',
}


def texts(found):
    return [" ".join(map(str, each)) if isinstance(each, tuple) else str(each) for each in found]


@pytest.fixture(scope="module")
def orchestra():
    return lode.parse(ORCHESTRA)


@engines
@pytest.mark.parametrize("answer", ANSWERS)
def test_every_sort_of_statement(orchestra, engine, answer):
    questions = [each.strip() for line in ANSWERS[answer].strip().splitlines() for each in line.split(";")]
    assert [each for each in questions if orchestra.ask(each, engine=engine) != answer] == []


def test_keys_and_rules_can_be_asked(orchestra):
    assert orchestra.ask("Key(Violinist, code, name)")
    assert not orchestra.ask("Key(Person, name)")
    assert orchestra.ask("Rule(leads(?x, ?y), leads(?y, ?z) → seniorTo(?x, ?z))")
    assert not orchestra.ask("Rule(leads(?x, ?y), leads(?y, ?z) → leads(?x, ?z))")
    assert not any("helper" in warning for warning in orchestra.warnings)
    with pytest.raises(lode.LodeError, match="though HermiT can"):
        orchestra.ask("Key(Person, name)", engine="pellet")


@engines
def test_find(orchestra, engine):
    def find(query):
        return texts(orchestra.find(query, engine=engine))

    assert find("Player") == ["ida", "idalia", "leo"]
    assert find("∃ledBy.Violinist") == ["leo", "mia"]
    assert find("ledBy⁻") == find("leads") == ["ida leo", "idalia leo", "leo mia"]
    assert find("seniorTo") == ["ida leo", "ida mia", "idalia leo", "idalia mia", "leo mia"]
    assert find("name") == ['ida "Idy"', 'idalia "Idy"']
    assert find("String") == ['"1"', '"Idy"']


@engines
def test_find_reasons_by_cases_and_gives_values_from_the_tbox(engine):
    kb = lode.parse("(Cat ⊔ Dog)(rex); Cat ⊑ Pet; Dog ⊑ Pet; Pet ⊑ ∃legs.{4}; (∃legs.{2, 3})(bo)")
    assert texts(kb.find("Pet", engine=engine)) == ["rex"]
    assert kb.find("Cat", engine=engine) == kb.find("Dog", engine=engine) == []
    assert texts(kb.find("legs", engine=engine)) == ["rex 4"]


def test_a_merge_that_was_a_choice_gives_no_fact():
    kb = lode.parse("{ann, bob}(host); Tall(ann); Short(bob)")
    assert texts(kb.find("Tall")) == ["ann"]
    assert texts(kb.find("Short")) == ["bob"]
    assert kb.classify().synonyms == []


@engines
def test_classify(orchestra, engine):
    taxonomy = orchestra.classify(engine=engine)
    assert texts(taxonomy.parents("Violinist")) == ["Player"]
    assert texts(taxonomy.children("⊤")) == ["Instrument", "Person"]
    assert texts(taxonomy.parents("leads")) == ["seniorTo", "worksWith"]
    assert texts(taxonomy.children("name")) == ["nickname"]
    assert texts(taxonomy.etypes_of("leo")) == ["Violinist"]
    assert texts(taxonomy.entities_of("Violin")) == ["fiddle"]
    assert texts(taxonomy.synonyms) == ["ida idalia"]
    assert orchestra.entails(lode.KnowledgeBase.holding(taxonomy.as_ontology()))


@engines
def test_chains_take_part_in_both_hierarchies(engine):
    kb = lode.parse(
        "near ∘ sees ⊑ watches; Ref(near); Trans(in); Domain(in, Placed); Room ⊑ ∃in.Flat; Placed ⊑ Spatial"
    )
    taxonomy = kb.classify(engine=engine)
    assert texts(taxonomy.parents("sees")) == ["watches"]
    assert texts(taxonomy.parents("Room")) == ["Placed"]
    assert texts(taxonomy.parents("Placed")) == ["Spatial"]


def test_a_plain_schema_is_classified_at_any_depth():
    levels = "\n".join(f"L{level} ⊑ L{level + 1}" for level in range(5000))
    taxonomy = lode.parse(f"{levels}\nL0 ⊑ L9; L0 ⊑ Other; Domain(r, L7); r(a, b)").classify()
    assert texts(taxonomy.parents("L0")) == ["L1", "Other"]
    assert texts(taxonomy.etypes_of("a")) == ["L7"]


def test_find_by_cases_among_many_alike():
    pets = "\n".join(f"Pet(pet{number})" for number in range(500))
    kb = lode.parse(f"Pet ⊑ Cat ⊔ Dog; Cat ⊑ Furry; Dog ⊑ Furry; Cat(tom); Stone(rock)\n{pets}")
    assert len(kb.find("Furry")) == 501
    assert texts(kb.find("Cat")) == ["tom"]


def test_equivalent_and_unsatisfiable_etypes_in_a_taxonomy():
    taxonomy = lode.parse("Car ≡ Auto; Taxi ⊑ Car; Ghost ⊑ Car ⊓ ¬Auto").classify()
    assert texts(taxonomy.equivalents("Car")) == ["Auto"]
    assert texts(taxonomy.parents("Taxi")) == ["Auto", "Car"]
    assert texts(taxonomy.unsatisfiable) == ["Ghost"]
    assert texts(taxonomy.etypes) == ["Auto", "Car", "Taxi"]


@engines
def test_anonymous_entities_in_a_conclusion_mean_something(engine):
    kb = lode.parse("Twig ⊑ ∃on.Branch; Branch ⊑ ∃on.Tree; Twig(t)")
    assert kb.entails("on(t, Anonymous#1); on(Anonymous#1, Anonymous#2); Tree(Anonymous#2)", engine=engine)
    assert kb.entails("Tree(Anonymous#1)", engine=engine)
    assert not kb.entails("on(t, Anonymous#1); Tree(Anonymous#1)", engine=engine)
    with pytest.raises(lode.LodeError, match="cycle"):
        kb.entails("on(Anonymous#1, Anonymous#2); on(Anonymous#2, Anonymous#1)", engine=engine)


def test_keys_do_not_merge_anonymous_entities():
    kb = lode.parse(
        'Key(Seat, row); Seat(a); row(a, "1"); Seat(Anonymous#1); row(Anonymous#1, "1"); Taken(Anonymous#1)'
    )
    assert kb.ask("Taken(a)") == "unknown"


@engines
@pytest.mark.parametrize("others", [0, 150])
def test_unique_names(engine, others):
    text = "owns(zoe, bike); owns(zoe, kite)\n" + "\n".join(f"Toy(toy{number})" for number in range(others))
    assert lode.parse(text).ask("(≥2 owns)(zoe)", engine=engine) == "unknown"
    assert lode.parse(text, unique_names=True).ask("(≥2 owns)(zoe)", engine=engine) == "yes"


def test_unique_names_cover_those_that_only_the_conclusion_has():
    assert lode.parse("Toy(kite)", unique_names=True).entails(lode.parse("kite ≠ yoyo"))


@engines
def test_find_everything_and_nothing(engine):
    kb = lode.parse("Toy(kite); owns(zoe, Anonymous#1)")
    assert texts(kb.find("⊤", engine=engine)) == ["kite", "zoe"]
    assert len(kb.find(UNIVERSAL, engine=engine)) == 4
    assert kb.find("⊥", engine=engine) == kb.find("owns", engine=engine) == []


def test_tell_never_leaves_a_stale_answer():
    kb = lode.parse("Oak ⊑ Tree; Plant(old)")
    assert kb.ask("Tree(old)") == "unknown"
    kb.tell("Oak(old)")
    assert kb.ask("Tree(old)") == "yes"


@engines
def test_a_repeated_operand_counts(engine):
    assert not lode.parse("a ≠ a").is_consistent(engine=engine)
    assert lode.parse("A ⊥ A").ask("A", engine=engine) == "no"


def test_the_universal_property_may_first_appear_in_a_question():
    assert lode.parse("Comet(halley); Star(sun)").ask("(∃U.Comet)(sun)")


@engines
def test_rules_see_links_that_transitivity_implies(engine):
    kb = lode.parse("Trans(in); Rule(in(?x, ?y), City(?y) → Urban(?x)); in(a, b); in(b, c); City(c)")
    assert texts(kb.find("Urban", engine=engine)) == ["a", "b"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Trans(part); part ⊑ near; Func(near)", ["Func(near)", "simple", "Trans(part)", "part ⊑ near"]),
        ("r ∘ s ⊑ t; A ⊑ ∃t.Self", ["simple", "r ∘ s ⊑ t"]),
        ("r ∘ s ⊑ t; t ∘ u ⊑ s", ["not regular", "r ∘ s ⊑ t", "t ∘ u ⊑ s"]),
        ("r ∘ t ∘ s ⊑ t", ["not regular", "first or its last"]),
    ],
)
def test_leaving_owl_2_dl_is_refused_in_the_users_terms(text, words):
    with pytest.raises(lode.LodeError, match="outside OWL 2 DL") as refusal:
        lode.parse(text).is_consistent()
    assert [word for word in words if word not in str(refusal.value)] == []


def test_so_is_a_question_that_leaves_it(orchestra):
    with pytest.raises(lode.LodeError, match="seniorTo is not simple"):
        orchestra.ask("Player ⊑ ≤1 seniorTo")


def test_entities_merged_by_a_functional_property_get_a_warning():
    kb = lode.parse("Func(bornIn); bornIn(eva, wien); bornIn(eva, vienna)")
    assert kb.ask("wien = vienna")
    assert any("bornIn is functional" in each and "wien and vienna" in each for each in kb.warnings)


def test_deep_and_wide_input():
    deep = "\n".join(f"A{level} ⊑ A{level + 1}" for level in range(3000))
    wide = "Any ≡ " + " ⊔ ".join(f"B{index}" for index in range(3000))
    kb = lode.parse(f"{deep}\n{wide}")
    assert kb.ask("A0 ⊑ A3000")
    assert kb.ask("B7 ⊑ Any")
