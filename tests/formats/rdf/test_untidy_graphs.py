"""What real files hold besides clean OWL 2 comes back from the notation triple for triple."""

import random

import pyoxigraph
import pytest
from rdf_shorthand import PREFIXES, parsed

from lode_rdf.formats.saving import serialize

SYNTAXES = {
    "turtle": pyoxigraph.RdfFormat.TURTLE,
    "rdfxml": pyoxigraph.RdfFormat.RDF_XML,
    "ntriples": pyoxigraph.RdfFormat.N_TRIPLES,
    "jsonld": pyoxigraph.RdfFormat.JSON_LD,
}
NESTING = ["turtle", "rdfxml", "jsonld"]
HEAD = f"""{PREFIXES}<urn:zoo> a owl:Ontology . :A a owl:Class . :B a owl:Class .
:r a owl:ObjectProperty . :s a owl:ObjectProperty . :d a owl:DatatypeProperty .
"""
ATOM = "( [ a swrl:ClassAtom ; swrl:classPredicate {} ; swrl:argument1 :x ] )"
RULE = f":x a swrl:Variable . :ageing a swrl:Imp ; swrl:body {ATOM.format(':A')} ; swrl:head {ATOM.format(':B')} ."
COMMENTED = '[ a owl:Restriction ; owl:onProperty :r ; owl:cardinality 1 ; rdfs:comment "{}" ]'
UNTIDY = [
    ':a :r ( :b "two" [ :s :c ] ( :inner ) () ) .',
    ":a :r [ a :A ], [ a :A ], [], [], ( :b ), ( :b ) . [] a :B . [] a :B .",
    "_:x :r _:y . _:y :r _:x ; :s [ a :A ] . _:z :r _:z .",
    ":a :r _:shared . :b :r _:shared . _:shared :s [ :d 1 ] .",
    ":a :r [ rdf:first :b ; rdf:rest [ rdf:first :c ] ] . :named rdf:first :b ; rdf:rest ( :c ) . ( :b ) :s :c .",
    ":a :r [ rdf:first :b ; rdf:rest _:tail ] ; :s _:tail . _:tail rdf:first :c ; rdf:rest rdf:nil .",
    ":A rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :r ; owl:hasValue _:x ] . :a :r _:x . _:x a :B .",
    ':A rdfs:subclassOf :B ; rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :r ] . :a a "text", [] .',
    ":A owl:equivalentClass [ a owl:Class ; owl:intersectionOf ( :B ) ] .",
    ":r rdfs:range rdfs:Literal ; rdfs:domain :A .",
    ":Code a rdfs:Datatype ; rdfs:subClassOf :A .",
    ":Code a rdfs:Datatype . xsd:token owl:equivalentClass :Code .",
    "owl:topObjectProperty a owl:ObjectProperty .",
]


def graph(text, syntax="turtle"):
    dataset = pyoxigraph.Dataset(pyoxigraph.parse(text, SYNTAXES[syntax]))
    dataset.canonicalize(pyoxigraph.CanonicalizationAlgorithm.RDFC_1_0)
    return set(map(str, dataset))


def converted(text, *formats, warn=lambda _doubt: None):
    for format in formats:
        text = serialize(parsed(text)[0], format, warn=warn)
    return text


@pytest.mark.parametrize("syntax", SYNTAXES)
@pytest.mark.parametrize("body", UNTIDY)
def test_the_graph_comes_back_as_it_was(body, syntax):
    written = converted(HEAD + body, "lode", syntax)
    assert graph(written, syntax) == graph(HEAD + body)
    assert converted(written, syntax) == written


@pytest.mark.parametrize("seed", range(40))
def test_any_tangle_of_blank_nodes_comes_back(seed):
    rng = random.Random(seed)
    nodes = [":a", *(f"_:b{number}" for number in range(rng.randint(2, 9)))]
    verbs, targets = [":r", ":s", "rdf:first", "rdf:rest"], [*nodes, "rdf:nil"]
    text = HEAD + "".join(f"{rng.choice(nodes)} {rng.choice(verbs)} {rng.choice(targets)} .\n" for _ in nodes)
    for syntax in NESTING:
        written = converted(text, syntax)
        assert graph(written, syntax) == graph(text)
        assert converted(written, syntax) == written


def test_what_one_triple_refers_to_is_nested():
    written = converted(HEAD + ":a :r [ :s ( :b [ a :A ] ) ] ; :s _:x . :b :s _:x . [] a :B .", "turtle")
    assert "    :r [ :s ( :b [ a :A ] ) ] ;\n" in written
    assert "[]\n    a :B ;\n" in written
    assert written.count("_:anonymous") == 2


def test_a_new_anonymous_entity_leaves_the_lines_of_the_others_alone():
    old, new = (converted(HEAD + more + ":b :r [ a :B ] . [] :s :b .", "turtle") for more in ("", ":a :r [ a :A ] ."))
    remaining = iter(new.splitlines())
    assert all(line in remaining for line in old.splitlines())


@pytest.mark.parametrize("syntax", NESTING)
def test_long_chains_of_anonymous_entities_need_no_recursion(syntax):
    chain = "".join(f"_:b{number} :r _:b{number + 1} .\n" for number in range(2000))
    assert len(parsed(converted(HEAD + chain, syntax))[0].facts) == 2000


@pytest.mark.parametrize("syntax", NESTING)
def test_a_comment_on_a_restriction_stays_with_its_class(syntax):
    inside = f"[ a owl:Class ; owl:unionOf ( :A {COMMENTED.format('for B')} ) ]"
    text = f"{HEAD}:A rdfs:subClassOf {COMMENTED.format('for A')} . :B owl:equivalentClass {inside} ."
    assert graph(converted(text, "lode", syntax), syntax) == graph(text)


@pytest.mark.parametrize("syntax", ["functional", "owlxml", "manchester"])
def test_a_syntax_that_cannot_hold_a_triple_says_so(syntax):
    warnings = []
    converted(HEAD + ":A rdfs:subclassOf :B .", syntax, warn=warnings.append)
    assert len(warnings) == 1 and "subclassOf" in warnings[0]


@pytest.mark.parametrize("through", ["lode", "ascii", *SYNTAXES])
def test_a_rule_keeps_its_name(through):
    text = HEAD + RULE + ':ageing rdfs:comment "why" .'
    assert graph(converted(text, through, "rdfxml"), "rdfxml") == graph(text)


@pytest.mark.parametrize("syntax", ["rdfxml", "ntriples", "jsonld"])
def test_a_named_rule_is_the_subject_of_its_triples(syntax):
    warnings = []
    assert graph(converted(HEAD + RULE, "lode", syntax, warn=warnings.append), syntax) == graph(HEAD + RULE)
    assert ["Protégé" in warning for warning in warnings] == [True] * (syntax != "rdfxml")


@pytest.mark.parametrize("besides", [":ageing owl:unionOf ( :A :B ) .", ":ageing a owl:DeprecatedClass ."])
def test_a_rule_whose_name_is_also_a_class_comes_back(besides):
    before, _ = parsed(HEAD + RULE + besides)
    after, _ = parsed(converted(HEAD + RULE + besides, "rdfxml"))
    assert set(after.told(after.axioms())) == set(before.told(before.axioms()))


def test_a_rule_keeps_a_name_that_an_annotated_axiom_is_about():
    text = 'ageing ⊑ B @[rdfs:comment "why"]\nRule(A(?x) → B(?x)) @[rdf:value ageing]'
    assert "#ageing> <http://www.w3.org/2003/11/swrl#body>" in converted(text, "ntriples")


@pytest.mark.parametrize("syntax", SYNTAXES)
def test_of_two_ontologies_in_a_file_its_own_stays_its_own(syntax):
    assert parsed(converted(HEAD + "<urn:ark> a owl:Ontology .", syntax))[0].header.iri == "urn:zoo"


@pytest.mark.parametrize(
    "text",
    [
        'Rule((=2 b.E)(?y) → A(?y)); size(x, "1"^^b)',
        "Rule(A(?x) → xsd:string@etype(d))",
        "@import <urn:x:gone>\nKey(A, U@property)",
    ],
)
@pytest.mark.parametrize("format", ["lode", "manchester"])
def test_a_name_that_looks_like_another_kind_comes_back(text, format):
    assert set(parsed(converted(text, format))[0].logical()) == set(parsed(text)[0].logical())


def test_in_turtle_a_named_rule_is_a_blank_node_for_the_owl_api():
    warnings = []
    written = converted(HEAD + RULE, "turtle", warn=warnings.append)
    assert graph(written) == graph(HEAD + RULE.replace(":ageing", "[] rdf:value :ageing ;"))
    assert len(warnings) == 1 and "ageing" in warnings[0]


def test_two_rules_of_one_name_stay_two():
    text = "Rule(A(?x) → B(?x)) @[rdf:value twin]\nRule(B(?x) → C(?x)) @[rdf:value twin]"
    assert set(parsed(converted(text, "rdfxml"))[0].told(parsed(text)[0].axioms())) == set(parsed(text)[0].told())


@pytest.mark.parametrize("syntax", ["functional", "owlxml", "manchester"])
def test_the_owl_syntaxes_leave_out_the_name_of_a_rule_and_say_so(syntax):
    warnings = []
    back, _ = parsed(converted(HEAD + RULE, syntax, warn=warnings.append))
    assert len([*back.axioms()]) == 1 and not back.annotations
    assert len(warnings) == 1 and "ageing" in warnings[0]


def test_the_notation_shows_variables_and_borrowed_vocabularies_briefly():
    written = converted(HEAD + RULE + ':A <http://www.w3.org/2004/02/skos/core#note> "n" .', "lode")
    assert "Rule(A(?:x) → B(?:x)) @[rdf:value ageing]" in written
    assert '@note A skos:note "n"' in written
