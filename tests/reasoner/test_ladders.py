import lode_rdf as lode


def test_the_shortest_ladder_is_the_reason():
    kb = lode.parse("A ⊑ B; B ⊑ C; C ⊑ D; D ⊑ A; A ⊑ E; E ⊑ D")
    assert [str(each) for each in kb.explain("A ⊑ D").statements] == ["A ⊑ E", "E ⊑ D"]
    assert len(kb.explanations("A ⊑ D")) == 2


def test_a_ladder_thousands_long_is_explained():
    kb = lode.parse("\n".join(f"A{n} ⊑ A{n + 1}" for n in range(5000)))
    assert list(kb.explain("A0 ⊑ A5000").statements) == kb.statements
