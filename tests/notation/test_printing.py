import pytest
from shorthand import ontology, statement

from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.notation.naming import Naming
from lode_rdf.notation.printer import Printer
from lode_rdf.notation.writer import write

WRITTEN = [
    "A ≡ ¬B ⊓ (C ⊔ ⊥) ⊓ ∃r.∀s⁻.(A ⊓ B)",
    "≥2 r.A ⊑ ≤1 r.⊤ ⊔ =3 age.Data",
    "A ⊑ ∃r.Self ⊓ ∃r.{a} ⊓ ∃r.({a}) ⊓ ∀U.{a, b}",
    'A ⊑ ∃age.(Integer[≥ 18, < 65] ⊔ String[pattern "a+"] ⊔ {1, 2.5})',
    "A ⊥ B",
    "AllDisjoint(A, B, C)",
    "DisjointUnion(A, B, C)",
    "Key(A, code, name)",
    "r ≡ s⁻",
    "SameProperty(r, s⁻)",
    "r ∘ s⁻ ⊑ t",
    "InvFunc(r)",
    "Dis(r, s)",
    "Range(age, Natural)",
    "owns : Person ⊔ Firm → Dog",
    "¬A(a)",
    "(∃r.A)(Anonymous#2)",
    "¬r(Mike#1, María)",
    'name(a, "Ada"@it)',
    'born(a, "1815"^^xsd:gYear)',
    "Length(1,85m)",
    "'not'('two words')",
    "a = b = c",
    "AllDifferent(a, b, c)",
    "Rule(Person(?x), age(?x, ?y), swrlb:lessThan(?y, 18), Integer(?y) → Minor(?x))",
]


@pytest.mark.parametrize("text", WRITTEN)
def test_the_written_form_prints_as_itself(text):
    assert str(statement(text)) == text


@pytest.mark.parametrize("style", ["ascii", "latex"])
@pytest.mark.parametrize("text", WRITTEN)
def test_every_style_reads_back(text, style):
    assert statement(format(statement(text), style)) == statement(text)


def test_the_styles():
    definition = statement("Café ⊑ ∃has_part.¬B ⊓ ≥2 r⁻.⊤")
    assert f"{definition:ascii}" == r"'Caf\u00E9' [= exists has_part.not B and >=2 r^-.Thing"
    assert definition._repr_latex_().startswith(r"$\text{Café} \sqsubseteq \exists \text{has\_part}.\neg \text{B}")


def test_control_characters_never_reach_the_terminal():
    assert str(statement(r"""p('a\u001B[2J', "\u0007")""")) == r"""p('a\u001B[2J', "\u0007")"""


def test_a_prefix_is_shown_only_where_two_names_share_a_spelling():
    told = ontology("@prefix a: <urn:a#>\n@prefix b: <urn:b#>\na:Cat ⊑ b:Cat ⊓ a:Pet")
    assert Printer(naming=Naming.of(Vocabulary([told])))(*told.axioms()) == "a:Cat ⊑ b:Cat ⊓ Pet"


FILE = """\
@prefix : <urn:zoo#>
@prefix unused: <urn:other#>

@ontology <urn:zoo>
@import <urn:base>
@about rdfs:comment "A zoo"

# Properties

Func(age)

# Etypes

@etype X2
X2 ⊑ X10 @[rdfs:comment "mostly" @[rdfs:seeAlso <urn:why>]]

X10 ⊑ ∃age.Integer

# Entities

X2(tom)
age(tom, 03)

# Annotations

@note X2 rdfs:label "house cat"@en
"""


def test_a_file_is_sorted_and_grouped_by_subject():
    shuffled = "\n".join(sorted(FILE.splitlines(), reverse=True))
    assert write(ontology(shuffled)) == FILE


def test_labels_stand_for_opaque_ids_and_read_back():
    labelled = write(ontology(FILE), labels=True)
    assert "'house cat'(tom)" in labelled
    assert set(ontology(labelled).told()) == set(ontology(FILE).told())


@pytest.mark.parametrize(
    "text",
    [
        "r@property ⊑ s@property",
        "Func(p@attribute)",
        "A ⊑ ∃on.Date@etype ⊓ ∃at.xsd:date",
        "x@etype ⊑ y@etype; x@property ⊑ y@property; x(x)",
        "A ⊑ ∃p.'Real'@dtype",
        "A ⊑ ∃p.'int'@dtype ⊓ ∃holds.string@etype",
        "Key(A, r@property); A ⊑ ∃r",
    ],
)
def test_kinds_that_cannot_be_inferred_survive(text):
    assert set(ontology(write(ontology(text))).logical()) == set(ontology(text).logical())


def test_a_statement_told_both_ways_round_is_written_both_ways():
    assert write(ontology("A ⊥ B; B ⊥ A; A ⊥ B")).split() == ["#", "Etypes", "A", "⊥", "B", "B", "⊥", "A"]
