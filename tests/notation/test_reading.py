import unicodedata

import pytest
from shorthand import ontology, statement

import lode_rdf as lode
from lode_rdf.errors import InputError, LimitError
from lode_rdf.limits import limited
from lode_rdf.logic import concepts as c
from lode_rdf.logic import statements as s
from lode_rdf.logic.names import (
    DATA,
    DEFAULT_NAMESPACE,
    TOP,
    XSD,
    Attribute,
    Dtype,
    Entity,
    Etype,
    ObjectProperty,
    Value,
)
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.notation.questions import read_question
from lode_rdf.notation.reader import read, read_header


def logical(text):
    return set(ontology(text).logical())


def warnings_of(text):
    warnings = []
    read(text, warn=warnings.append)
    return " ".join(warnings)


def test_a_definition_becomes_the_model():
    cat, pet, mouse = (Etype(DEFAULT_NAMESPACE + word) for word in ("Cat", "Pet", "Mouse"))
    chases = ObjectProperty(DEFAULT_NAMESPACE + "chases")
    assert statement("Cat ≡ Pet ⊓ ∃chases.Mouse") == s.Equivalence((cat, c.And((pet, c.Some(chases, mouse)))))


@pytest.mark.parametrize(
    ("written", "plain"),
    [
        (r"$\text{A} \sqcap \exists \mathit{r}.B \sqsubseteq \forall s.\neg C \sqcup \bot$", "A ⊓ ∃r.B ⊑ ∀s.¬C ⊔ ⊥"),
        (r"\[ A \equiv \geq 2\, has\_part^{-}.\{a, b\} \]", "A ≡ ≥2 has_part⁻.{a, b}"),
        ("\\begin{align}\nA &\\sqsubseteq B \\\\ B~\\equiv~C\n\\end{align}", "A ⊑ B; B ≡ C"),
        (r"\mathcal{T} = \{ A \sqsubseteq B, C(a) \}", "A ⊑ B; C(a)"),
        ("A EquivalentTo B and r some (C or not D) and r max 3 Thing", "A ≡ B ⊓ ∃r.(C ⊔ ¬D) ⊓ ≤3 r.⊤"),
        ("A SubClassOf r min 2 and inverse r only B and s value a", "A ⊑ ≥2 r ⊓ ∀r⁻.B ⊓ ∃s.{a}"),
        ("A DisjointWith r exactly 1 B; A SubClassOf r Self", "A ⊥ =1 r.B; A ⊑ ∃r.Self"),
        ("A [= exists r^-.B; C == forall (inverse r).Nothing", "A ⊑ ∃r⁻.B; C ≡ ∀r⁻.⊥"),
        ("• 𝐶𝑎𝑡 ⊆ 𝑃𝑒𝑡 ∩ ￢𝐹𝑖𝑠ℎ\n- A ⇐⇒ B ∪ ⟘\n2. A ⇔ ∃r · ⊤", "Cat ⊑ Pet ⊓ ¬Fish; A ≡ B ⊔ ⊥; A ≡ ∃r"),
        ("$r(a, b)$\t$\\neg C(b)$   *D*(a)", "r(a, b); ¬C(b); D(a)"),
        ("A SubClassOf: age some integer[>= 18] and name only string", "A ⊑ ∃age.Integer[≥ 18] ⊓ ∀name.String"),
        ("A ⊑ ≥2r.B ⊓ ≤ 3r", "A ⊑ ≥2 r.B ⊓ ≤3 r.⊤"),
        ("tom : Cat; (tom, ann) : likes; jo:Cat; tom != jo", "Cat(tom); likes(tom, ann); Cat(jo); tom ≠ jo"),
        ("owns ⊆ Person × Cat; eats:Cat -> Fish", "owns : Person → Cat; eats : Cat → Fish"),
        ("T = { A ⊑ B ⊓\n C, % why\n C ⊑ D\n}\nA = {A(x#1), r(x#1, y)} # so", "A ⊑ B ⊓ C; C ⊑ D; A(x#1); r(x#1, y)"),
        ("A ⊑ (B\n⊔ C)\nD ≡ A\n  ⊓ B.\n⊥ ⊑ D", "A ⊑ B ⊔ C; D ≡ A ⊓ B; ⊥ ⊑ D"),
        ("X ≡ ¬A ⊓ ∃r.B ⊔ D", "X ≡ D ⊔ ((∃r.B) ⊓ (¬A))"),
        ("born(a, 25/12/2001); born(b, 12/25/2001); w(a, 3,5)", "born(a, 2001-12-25); born(b, 2001-12-25); w(a, 3.5)"),
        ("\ufeffA\xa0⊑ B\r\nname(a, “Al”)\r", 'A ⊑ B; name(a, "Al")'),
        (unicodedata.normalize("NFD", "Café(José); a ≠ b"), "Café(José); a ≠ b"),
        ("value(min, 3); o ∘ o ⊑ and", "'value'('min', 3); 'o' ∘ 'o' ⊑ 'and'"),
        ("Range(Alps); Key(k); Person(O'Neil)", r"'Range'(Alps); 'Key'(k); Person('O\'Neil')"),
    ],
)
def test_other_spellings_mean_the_same(written, plain):
    assert logical(written) == logical(plain) != set()


@pytest.mark.parametrize(
    ("written", "text", "dtype"),
    [
        ("007", "007", "integer"),
        ("-1,50", "-1.50", "decimal"),
        ("6.02e23", "6.02e23", "double"),
        ("true", "true", "boolean"),
        ("2001-12-25T08:00:00Z", "2001-12-25T08:00:00Z", "dateTime"),
        ("https://example.org/a#b", "https://example.org/a#b", "anyURI"),
        ("1,85m", "1,85m", "string"),
        ("50%", "50%", "string"),
        ('"1999"^^xsd:gYear', "1999", "gYear"),
        (r'"a\n\"b\" # c"', 'a\n"b" # c', "string"),
    ],
)
def test_values_are_kept_as_written(written, text, dtype):
    assert statement(f"p(a, {written})").object == Value(text, Dtype(XSD + dtype))


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("x ⊑ y", s.Inclusion),
        ("x ⊑ y; y ⊑ z; z(a, b)", s.SubProperty),
        ("x ⊑ y; A ⊑ ∃y", s.SubProperty),
        ("x ⊑ U; x(a, b)", s.SubProperty),
        ("x ≡ y; Trans(y)", s.EquivalentProperties),
        ("x ≡ y⁻", s.InverseProperties),
        ("x ⊥ y; x(a, 1)", s.DisjointProperties),
        ("Age ≡ Integer[≥ 0, < 150]", s.DtypeDefinition),
        ("Age ≡ Natural", s.DtypeDefinition),
        ("Date ⊑ Event", s.Inclusion),
    ],
)
def test_kinds_come_from_use(text, kind):
    assert type(next(ontology(text).axioms())) is kind


@pytest.mark.parametrize(
    ("text", "prop", "filler"),
    [
        ("A ⊑ ∃p.B", ObjectProperty, Etype),
        ("A ⊑ ∃p.Date", Attribute, Dtype),
        ("A ⊑ ∃p.Date; Date(dinner)", ObjectProperty, Etype),
        ("A ⊑ ∃p.Date; Date ⊑ Event", ObjectProperty, Etype),
        ("A ⊑ ∃p.Length; p(a, 2m)", Attribute, Dtype),
        ("A ⊑ ∃p.Length; Length(2m)", Attribute, Dtype),
        ("A ⊑ ∃p.B; Key(A, p)", ObjectProperty, Etype),
        ("A ⊑ ∃p; Key(A, p)", Attribute, Dtype),
    ],
)
def test_a_filler_and_its_property_agree(text, prop, filler):
    some = next(ontology(text).axioms()).sup
    assert (type(some.property), type(some.filler)) == (prop, filler)


def test_top_means_all_values_under_an_attribute():
    fillers = [axiom.sup.filler for axiom in ontology("A ⊑ ∃age; A ⊑ ∃pet; age(a, 1)").axioms()]
    assert fillers == [DATA, TOP]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("A ⊑ B\nB ≡ r.C", ["zoo.lode:2:5", "∃r.C", "B ≡ r.C"]),
        ("A ⊑ (B ⊓ C\nD ⊑ E", ["zoo.lode:1:5", "not closed"]),
        ("A ⊑", ["expected a concept after ⊑"]),
        ("A B", ["not B"]),
        ("Cat", ["expected ⊑"]),
        ("Cat ⊓ Pet", ["a concept alone"]),
        ("A = B ⊓ C", ["write ≡"]),
        ("born(a, 01/02/2003)", ["01/02/2003", "ambiguous"]),
        ("born(a, 31/02/2003)", ["not a date"]),
        ("A ⊑ ∃p.{1,2,3}", ["decimal comma"]),
        ('owns("Rex", a)', ["link-from-value"]),
        ("size : String → Integer", ["link-from-value"]),
        ('name(a, "Al)', ["quote is not closed"]),
        ("r(a, b, c)", ["not 3"]),
        ('A ⊑ {a, "b"}', ["mixes entities and values"]),
        ("A ⊑ B⁻ ⊓ C", ["where a concept should"]),
        (r"A \sqsubset B", [r"\sqsubset"]),
        ("@prefx a: <x>", ["@prefx", "@prefix"]),
        ("T = { A ⊑ B", ["{ is not closed"]),
    ],
)
def test_errors_say_where_and_why(text, words):
    with pytest.raises(InputError) as refusal:
        read(text, file="zoo.lode", warn=print)
    assert [word for word in words if word not in str(refusal.value)] == []


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Cat ⊑ Pet; Kitten ⊑ cat", "Cat and cat differ only in case"),
        ("A ⊑ ∃r.T", "T is read as a name"),
        ("home(a, b); home(a, 3)", "both as an attribute and as an object property"),
        ("zoo:Cat ⊑ Pet", "no @prefix line declares zoo:"),
    ],
)
def test_slips_get_a_warning(text, words):
    assert words in warnings_of(text)


@pytest.mark.parametrize(
    "text",
    [
        '@note Owner rdfs:label "one"\n@note owner rdfs:label "another"',
        "@attribute givenName, givenname",
        "@etype T",
        "home@property(a, b); home@attribute(a, 3)",
    ],
)
def test_what_is_plainly_meant_is_no_slip(text):
    assert warnings_of(text) == ""


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("Δ^I = {a, b}\nCat^I = {a,\n b}\nDog^I = ∅\nFox^I = {}", "⊤(a); ⊤(b); Cat(a); Cat(b)"),
        ("r^I = {⟨a, b⟩, <b, c>, (c, a)}, age^{I} = {(a, 3)}", "r(a, b); r(b, c); r(c, a); age(a, 3)"),
        (r"\Delta^{\mathcal{I}} = \{a\} \\ \text{tom}^\mathcal{I} = a", "⊤(a); tom = a"),
        (r"A' = \{ \text{Cat}(\text{tom}) \}", "Cat(tom)"),
        (r"\mathcal{T}'' = \{ Cat ⊑ Pet \}", "Cat ⊑ Pet"),
    ],
)
def test_interpretations_and_primed_wrappers_are_read(written, meant):
    assert set(ontology(written).logical()) == set(ontology(meant).logical())


@pytest.mark.parametrize("text", ["A^I = {1,2}", "A^I = {1.5}", "r^I = {(a, b, c)}", "A^I"])
def test_an_unclear_interpretation_is_refused(text):
    with pytest.raises(InputError):
        ontology(text)


def test_a_dtype_where_a_question_needs_an_etype_is_called_a_dtype():
    with pytest.raises(InputError, match="Integer is a dtype, not an etype"):
        read_question("Integer ⊑ Real", Vocabulary([ontology("A(a)")]))


def test_an_etype_and_a_property_may_differ_only_in_case():
    assert warnings_of("Owner ≡ ∃owner⁻.⊤") == ""


def test_bare_names_borrow_from_earlier_files():
    earlier = ontology('@prefix z: <urn:zoo#>\nz:Cat(z:X17)\n@note z:X17 rdfs:label "old Tom"')
    assert statement("Cat('old Tom')", earlier) == s.Instance(Etype("urn:zoo#Cat"), Entity("urn:zoo#X17"))
    assert statement("@prefix : <urn:mine#>\nCat(tom)", earlier).concept == Etype("urn:mine#Cat")


def test_two_candidates_are_an_error_that_lists_both():
    earlier = ontology("@prefix a: <urn:a#>\n@prefix b: <urn:b#>\na:Cat ⊑ b:Cat")
    with pytest.raises(InputError, match="a:Cat or b:Cat"):
        ontology("Cat(tom)", earlier)


def test_the_header_is_read_without_the_rest():
    header = read_header("@ontology <urn:o>\n@import <urn:i>\nthis line ⊑ ⊑ is broken")
    assert (header.iri, header.imports) == ("urn:o", ["urn:i"])


def test_runaway_nesting_is_refused_and_the_limit_can_be_raised():
    with pytest.raises(LimitError, match="--max-nesting"):
        ontology("A ⊑ " + "∃r." * 100_000 + "B")
    deep = "A ⊑ " + "∃r.(B ⊓ " * 300 + "B" + ")" * 300
    with limited(nesting=700):
        assert str(statement(deep)) == deep


def test_long_flat_input_is_ordinary():
    assert len(statement("A ≡ " + " ⊔ ".join(f"B{n}" for n in range(5000))).operands[1].operands) == 5000
    chain = ontology("; ".join(f"p{n} ⊑ p{n + 1}" for n in range(5000)) + "; p5000(a, b)")
    assert {type(axiom) for axiom in chain.axioms()} == {s.SubProperty}


def test_entity_is_top_in_an_assertion_that_is_asked():
    assert lode.parse("Cat(tom)").ask("Entity(tom)", engine="expansion") == "yes"
    assert lode.parse("Cat(tom); Entity(rex)").ask("Entity(tom)", engine="expansion") == "unknown"
