"""A rule's variable stands for entities in all its places, or for values in all."""

import pytest
from rdf_shorthand import PREFIXES

import lode_rdf as lode

COPY = "Rule(weight(?x, ?n) → load(?x, ?n))"


def kinds(kb, word):
    return [name.kind for name in kb.ontology.schema_names() if name.local == word]


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        (f"weight(box, 5); {COPY}", "attribute"),
        (f"weight(box, heavy); {COPY}", "property"),
        (COPY, "property"),
        (f"Rule(mass(?x, ?m) → weight(?x, ?m)); {COPY}; mass ⊑ size; size(box, 5)", "attribute"),
        ("weight(box, 5); Rule(load(?x, ?n) → weight(?x, ?n))", "attribute"),
        ("Rule(load(?x, ?n), swrlb:lessThan(?n, 3) → Light(?x))", "attribute"),
        ("Rule(load(?x, ?n), Integer(?n) → Counted(?x))", "attribute"),
        ("Rule(load(?x, ?y), near(?y, ?z), swrlb:notEqual(?y, ?z) → Full(?x))", "property"),
        (f"weight(box, 5); {COPY}; load ⊑ holds; holds(van, box)", "property"),
        ("weight(box, 5); Rule(weight(?x, ?n) → Heavy(?x)); Rule(Van(?x), Box(?n) → load(?x, ?n))", "property"),
        ("weight(box, 5); Rule(weight(?x, ?n), load(?n) → Heavy(?x))", "dtype"),
    ],
)
def test_a_kind_passes_along_a_variable(text, kind):
    assert kinds(lode.parse(text), "load") == [kind]


@pytest.mark.parametrize("order", [(COPY, "weight(box, 5)"), ("weight(box, 5)", COPY)])
def test_it_does_so_in_whatever_order_things_are_told(order):
    kb = lode.KnowledgeBase()
    for text in order:
        kb.tell(text)
    assert kinds(kb, "load") == kinds(kb, "weight") == ["attribute"]


def test_a_rule_that_mixes_entities_and_values_is_saved_as_it_is():
    kb = lode.parse("weight(box, 5); Rule(weight(?x, ?n), Odd@etype(?n) → load@property(?x, ?n), ⊥(?n))")
    assert set(lode.parse(kb.serialize()).ontology.logical()) == set(kb.ontology.logical())


def test_in_rdf_the_atoms_give_undeclared_properties_their_kind():
    atom = "( [ a swrl:DatavaluedPropertyAtom ; swrl:propertyPredicate {} ; swrl:argument1 :x ; swrl:argument2 :n ] )"
    rule = f"[] a swrl:Imp ; swrl:body {atom.format(':weight')} ; swrl:head {atom.format(':load')} ."
    variables = ":x a swrl:Variable . :n a swrl:Variable ."
    kb = lode.parse(f"{PREFIXES}{variables} {rule} :box :weight 5 . :load rdfs:subPropertyOf :size .")
    assert kinds(kb, "load") == kinds(kb, "size") == ["attribute"]


def test_in_manchester_syntax_it_passes_along_a_variable_too():
    frames = "Individual: box Facts: weight 5\nRule: weight(?x, ?n) -> load(?x, ?n)"
    assert kinds(lode.parse(f"Prefix: : <urn:x:t#>\nOntology: <urn:x:t>\n{frames}"), "load") == ["attribute"]


@pytest.mark.parametrize("built_in", ["swrlb:notEqual(?x, ?y)", "<urn:x:make>@builtin(?x, ?y)"])
def test_a_built_in_that_may_take_entities_makes_no_dtype(built_in):
    """Release 0.1 saved such a rule with no declarations."""
    kb = lode.parse(f"Rule(Person(?x), knows(?x, ?y), {built_in} → Friend(?y))")
    assert [kinds(kb, word) for word in ("Person", "knows", "Friend")] == [["etype"], ["property"], ["etype"]]
