import sys
from typing import get_args

import plain_hermit
import pytest
from generators.knowledge import FEATURES, Knowledge
from generators.redrawing import assume, redrawn
from shorthand import ontology, statement

import lode_rdf as lode
from lode_rdf.logic.concepts import ConceptKind
from lode_rdf.logic.core import CoreForm, core_forms, lowered
from lode_rdf.logic.statements import StatementKind


def concrete_kinds(base):
    for kind in base.__subclasses__():
        yield from concrete_kinds(kind)
        # A dataclass with slots leaves its first draft among the subclasses.
        is_current = getattr(sys.modules[kind.__module__], kind.__name__, None) is kind
        if is_current and kind.__module__.startswith("lode_rdf.logic") and not kind.__subclasses__():
            yield kind


@pytest.mark.parametrize(("base", "union"), [(lode.Statement, StatementKind), (lode.Concept, ConceptKind)])
def test_every_kind_is_in_its_union(base, union):
    kinds = set(concrete_kinds(base))
    assert len(kinds) > 10
    assert {kind for kind in kinds if not issubclass(kind, get_args(union))} == set()


@pytest.mark.parametrize(
    ("told", "forms"),
    [
        ("A ≡ B ⊓ C", ["A ⊑ B ⊓ C", "B ⊓ C ⊑ A"]),
        ("A ⊥ A", ["A ⊑ ⊥"]),
        ("Sym(r)", ["r ⊑ r⁻"]),
        ("Trans(r)", ["r ∘ r ⊑ r"]),
        ("r ∘ s ⊑ U", []),
        ("r⁻(a, b)", ["r(b, a)"]),
        ("a ≠ a", ["⊥(a)"]),
    ],
)
def test_core_forms(told, forms):
    assert [*map(str, core_forms(statement(told)))] == forms


def test_the_links_of_a_property_are_lowered_together():
    links = tuple(ontology("owns : Person → Dog; owns : Firm → Dog").logical())
    assert [(str(form), told) for form, told in lowered(links)] == [
        ("∃owns.⊤ ⊑ Person ⊔ Firm", links),
        ("⊤ ⊑ ∀owns.Dog", links),
    ]


@pytest.mark.oracle(seeds=30)
@redrawn
def test_a_statement_and_its_core_forms_entail_each_other(seed):
    told = Knowledge(seed, FEATURES - {"universal"}).statement()
    forms = core_forms(told)
    assume(forms != [told] and all(getattr(form, "steps", True) for form in forms))  # OWL has no empty chain
    assert all(isinstance(form, CoreForm) for form in forms)
    assert plain_hermit.entails(forms, told)
    assert [form for form in forms if not plain_hermit.entails([told], form)] == []


@pytest.mark.parametrize("repeating", ["AllDisjoint(A, B, A)", "AllDifferent(a, b, a)"])
def test_a_repeated_operand_makes_another_statement(repeating):
    kb = lode.parse(f"A ⊥ B; a ≠ b; A(a); {repeating}")
    assert len(kb.statements) == 4
    assert len(lode.parse(kb.serialize()).statements) == 4
    assert not kb.is_consistent()
