"""Every result shows itself in Jupyter."""

import lode_rdf as lode
from lode_rdf.support.showable import Showable


def kinds_of(base):
    for kind in base.__subclasses__():
        yield from kinds_of(kind) if kind.__subclasses__() else [kind.__name__]


def test_every_kind_of_result_has_its_own_view():
    kb = lode.parse('Cat ⊑ Pet ⊓ ∃eats.Fish\nCat(tom)\nsays(tom, "<b>miaow</b>")')
    results = [
        (kb, "&lt;b&gt;miaow"),
        (kb.profile(), "TBox kind"),
        (kb.explain("Pet(tom)"), "Pet(tom) follows from"),
        (lode.formula("¬¬A"), "Negation normal form"),
        (lode.parse("A ≡ B ⊓ C").unfolding("A"), "by A ≡ B ⊓ C"),
        (kb.prove("Pet(tom)"), "Proof of Pet(tom)"),
        (kb.check(), "every etype is satisfiable"),
        (lode.parse("A(x); ¬A(x)").repairs()[0], "Retract 1 statement"),
        (kb.describe("tom"), "Told about it"),
        (kb.classify(), 'class="tree"'),
        (kb.validate(), "Well-formed"),
        (kb.owl_profiles(), "OWL 2 EL"),
        (kb.query("Fish(?x)"), "0 rows"),
        (kb.expansion(), "eats(tom, Anonymous#1)"),
        (kb.expansion().why(kb["Pet(tom)"]), "By these steps"),
        (lode.parse("A ⊑ ¬B; A(x); B(x)").expansion().clash, "A clash"),
        (kb.compare(), "Course rules"),
        (kb.compare_answers("Pet(tom)"), "Closed world"),
        (kb.diff(lode.parse("Cat(tom)")), "The meaning has changed"),
        (kb.find_model(), "data:image/svg+xml"),
        (kb.as_model().satisfies(kb), "fails at tom"),
        (kb.as_model().satisfies(kb).failures[0], "fails at tom"),
        (next(iter(kb.closed_world().grounds(kb["Cat(tom)"]))), "Cat(tom)"),
    ]
    assert {type(result).__name__ for result, _ in results} == set(kinds_of(Showable))
    for result, expected in results:
        markup = result._repr_html_()
        assert expected in markup and "<b>" not in markup


def test_a_large_knowledge_base_is_abridged():
    markup = lode.parse("\n".join(f"Cat(c{n})" for n in range(1000)))._repr_html_()
    assert markup.count("<li>") == 200 and "800 more" in markup
