import pytest

import lode_rdf as lode


def texts(items):
    return sorted(map(str, items))


def test_each_assertion_is_listed_by_who_derives_it():
    kb = lode.parse(
        """
        Kitten ⊑ Cat ⊓ ∃hasMother.Cat; Domain(chases, Hunter); Cat ⊑ Tame ⊔ Wild; Tame ⊑ Animal; Wild ⊑ Animal
        Kitten(tom); chases(tom, jerry); age(tom, 01)
        """
    )
    comparison = kb.compare()
    assert [(str(row.assertion), *row[1:]) for row in comparison.rows] == [
        ("Cat(tom)", True, True, True),
        ("Hunter(tom)", False, True, True),
        ("Animal(tom)", False, False, True),
    ]
    (needed,) = comparison.explanations.values()
    assert "Cat ⊑ Tame ⊔ Wild" in texts(needed.statements)
    assert [row.reasoner for row in kb.compare(engine="expansion").rows] == [None, None]


def test_only_the_reasoner_reasons_by_cases():
    kb = lode.load(lode.example("oedipus"))
    answers = kb.compare_answers("(∃hasChild.(Patricide ⊓ ∃hasChild.¬Patricide))(JOCASTA)")
    assert (answers.course, answers.full, answers.reasoner) == ("unknown", "unknown", "yes")
    second = kb.compare_answers("(¬Patricide ⊓ ∃hasChild⁻.(Patricide ⊓ ∃hasChild⁻.{JOCASTA}))(POLYNEIKES)")
    assert (second.reasoner, second.closed) == ("unknown", "yes")


def test_an_inconsistent_knowledge_base_is_not_compared():
    with pytest.raises(lode.InconsistentError):
        lode.parse("A ⊥ B; A(x); B(x)").compare()


def verdicts(changes):
    return {str(change): change.changes_meaning for change in changes}


def test_a_diff_says_which_changes_alter_the_meaning():
    old = lode.parse("A ⊑ B; B ⊑ C; A ⊑ C; C ⊑ D")
    difference = old.diff(lode.parse('A ⊑ B; B ⊑ C; A ⊑ B ⊓ C; E ⊑ A\n@note A rdfs:label "a"\n@ontology <urn:new>'))
    assert verdicts(difference.added) == {"A ⊑ B ⊓ C": False, "E ⊑ A": True, '@note A rdfs:label "a"': False}
    assert verdicts(difference.removed) == {"A ⊑ C": False, "C ⊑ D": True}
    assert (difference.added_header, difference.changes_meaning) == (("@ontology <urn:new>",), True)


@pytest.mark.parametrize("format", ["turtle", "rdfxml", "functional", "owlxml", "manchester", "jsonld", "ascii"])
def test_another_format_is_no_difference(format):
    kb = lode.parse('owns : Person → Cat; owns(a, Anonymous#7); Cat(Anonymous#7); Cat(Anonymous#3); name(a, "A"@en-GB)')
    assert str(kb.diff(lode.parse(kb.serialize(format)))) == "No difference."


def test_statements_about_one_anonymous_entity_are_judged_together():
    old = lode.parse("owns(a, tom); Cat(tom); Dog(rex)")
    followed = old.diff(lode.parse(f"{old}; owns(a, Anonymous#1); Cat(Anonymous#1)"))
    changed = old.diff(lode.parse(f"{old}; owns(a, Anonymous#1); Dog(Anonymous#1)"))
    assert (followed.changes_meaning, [*verdicts(changed.added).values()]) == (False, [True, True])


def test_a_further_link_weakens_the_others():
    old = lode.parse("eats : Cow → Grass")
    assert old.diff(lode.parse(f"{old}; eats : Wolf → Cow")).changes_meaning
