import plain_hermit
import pytest
from generators.knowledge import ATOMS, Knowledge, declared
from generators.redrawing import assume, redrawn

import lode_rdf as lode
from lode_rdf.services.inferring import INFERRED


def marked(kb):
    return {str(each.statement) for each in kb.ontology.told() if INFERRED in each.annotations}


def test_what_is_added_and_what_is_not():
    kb = lode.parse(
        """@ontology <urn:pets>
        Cat ≡ Pet ⊓ ∃says.Miaow; Kitten ⊑ Pet ⊓ ∃says.Miaow; Puss ≡ ∃says.Miaow ⊓ Pet; Odd ⊑ Cat ⊓ ¬Pet; A ≡ B ≡ C
        Kitten(tom); Func(mum); mum(tom, kit); mum(tom, kat); mum ⊑ knows; Rule(mum(?x, ?y) → loves(?y, ?x))
        years ⊑ age; years(kit, 3); @note Cat rdfs:label "gatto"@it"""
    )
    result = kb.infer()
    assert marked(result) == {
        *("Cat ≡ Puss", "Cat ⊑ Pet", "Puss ⊑ Pet", "Kitten ⊑ Cat", "Kitten ⊑ Puss", "Odd ⊑ ⊥", "kat = kit"),
        *("knows(tom, kat)", "knows(tom, kit)", "loves(kat, tom)", "loves(kit, tom)"),
        *("age(kat, 3)", "age(kit, 3)", "years(kat, 3)"),
    }
    assert marked(kb) == set() and result.infer().serialize() == result.serialize()
    again = lode.parse(result.serialize("turtle"))
    assert (len(marked(again)), again.label("Cat"), again.ontology.header.iri) == (14, "gatto", "urn:pets")


def test_nothing_is_inferred_from_an_inconsistency():
    with pytest.raises(lode.InconsistentError):
        lode.parse("A(x); ¬A(x)").infer()


@pytest.mark.oracle(seeds=3)
@redrawn
def test_all_that_is_marked_follows_and_no_link_is_missed(seed):
    told = Knowledge(seed, ["inverses", "counting", "equality", "traits"]).statements(8)
    assume(plain_hermit.is_consistent(told))
    result = lode.KnowledgeBase.holding(declared(told)).infer()
    added = [each for each in result.statements if each not in told]
    assume(len(added) > 2)
    assert [each for each in added if not plain_hermit.entails(told, each)] == []
    links = (each for each in ATOMS if isinstance(getattr(each, "property", None), lode.ObjectProperty))
    assert [each for each in links if each not in result and plain_hermit.entails(told, each)] == []
