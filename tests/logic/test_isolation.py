import plain_hermit
import pytest
from generators.knowledge import PROPERTIES, Knowledge
from generators.redrawing import assume, redrawn

import lode_rdf as lode
from lode_rdf.logic.concepts import Only, intersection
from lode_rdf.logic.core import lowered
from lode_rdf.logic.isolation import allows_isolated_element
from lode_rdf.logic.names import BOTTOM, Inverse


@pytest.mark.oracle(seeds=8)
@redrawn
def test_an_isolated_element_is_allowed_only_where_hermit_finds_one(seed):
    told = Knowledge(seed, focus=["nominals"]).statements()
    assume(allows_isolated_element(form for form, _ in lowered(told)) and plain_hermit.is_consistent(told))
    unlinked = intersection(Only(role, BOTTOM) for role in (*PROPERTIES, *map(Inverse, PROPERTIES)))
    assert plain_hermit.answer(told, unlinked) == "yes"


@pytest.mark.parametrize(
    ("text", "expected"),
    [("B ≡ ¬A; A ≡ {a}", True), ("B ≡ ¬A; B ⊑ ∃r.A; A ≡ {a}", False), ("¬A ⊑ ⊥; A ⊑ {a}", False), ("Ref(r)", False)],
)
def test_it_takes_the_etypes_that_it_must(text, expected):
    assert allows_isolated_element(form for form, _ in lowered(lode.parse(text))) == expected
