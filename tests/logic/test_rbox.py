from shorthand import ontology

from lode_rdf.logic.core import lowered
from lode_rdf.logic.hierarchy import told_etypes
from lode_rdf.logic.names import DEFAULT_NAMESPACE, Etype, Inverse, ObjectProperty
from lode_rdf.logic.rbox import RBox

r, s, t = (ObjectProperty(DEFAULT_NAMESPACE + word) for word in "rst")
A, B, C, D = (Etype(DEFAULT_NAMESPACE + word) for word in "ABCD")


def core(text):
    return lowered(ontology(text).logical())


def test_the_hierarchy_holds_of_inverses_too():
    hierarchy = RBox(core("r ⊑ s⁻; s ⊑ t")).hierarchy
    assert hierarchy.above(Inverse(r)) == {Inverse(r), s, t}
    assert [*map(str, hierarchy.why(r, Inverse(t)))] == ["r ⊑ s⁻", "s ⊑ t"]


def test_a_property_above_a_transitive_one_is_not_simple():
    rbox = RBox(core("r ⊑ s; Trans(s); s ⊑ t"))
    assert [rbox.is_simple(each) for each in (r, s, t, Inverse(t))] == [True, False, False, False]
    assert [*map(str, rbox.why_not_simple(t))] == ["Trans(s)", "s ⊑ t"]


def test_a_chain_that_depends_on_its_result_is_irregular():
    assert [*RBox(core("r ∘ s ⊑ r; t ∘ r ⊑ r")).irregularities()] == []
    assert [each.step for each in RBox(core("r ∘ s ⊑ t; t ⊑ s")).irregularities()] == [s]


def test_an_etype_is_below_its_named_conjuncts_and_the_unions_that_hold_it():
    hierarchy = told_etypes(core("A ≡ B ⊓ ∃r.D; C ≡ B ⊔ D"))
    assert hierarchy.above(A) == {A, B, C}
    assert hierarchy.lowest([C, B, D]) == [B, D]
