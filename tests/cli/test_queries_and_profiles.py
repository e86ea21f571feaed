"""`lode query` and `lode profile`."""

import csv
import io
from pathlib import Path

import pyoxigraph
import pytest
import rdflib
from rdflib.compare import isomorphic

AWKWARD = r"""Cat(tom); Cat(Anonymous#1); says(tom, "a\tb\n\"c\", d\\"); says(tom, "ciao"@it); says(tom, -1)
says(tom, 1.5); says(tom, "1"^^xsd:decimal); says(tom, "")"""
ALL_CATS = "SELECT ?x ?said { ?x a :Cat OPTIONAL { ?x :says ?said } }"


def test_a_table_for_people(lode, written):
    kb = written('Cat(tom); age(tom, 2); @note tom rdfs:label "Tom"\n@note tom rdfs:seeAlso <urn:x:page>')
    shown = lode("query", kb, "SELECT ?x ?n ?page { ?x :age ?n ; rdfs:seeAlso ?page }", "--told", "--labels")
    assert shown == (0, "?x   ?n  ?page\nTom  2   <urn:x:page>\n", "")
    assert lode("query", kb, "age(?x, 3)", "--told") == (0, "0 rows.\n", "")


def test_ask_sets_the_exit_code(lode):
    assert lode("query", "family.lode", "ASK { :Andrea a :Parent }")[:2] == (0, "true\n")
    assert lode("query", "family.lode", "ASK { :Andrea a :Parent }", "--told")[:2] == (1, "false\n")
    assert lode("query", "family.lode", "ASK {}", "--json", "--told").json == {
        "head": {},
        "boolean": True,
        "warnings": [],
    }


@pytest.mark.parametrize("format", ["tsv", "json"])
def test_another_parser_reads_the_standard_formats(lode, written, format):
    text = lode("query", written(AWKWARD), ALL_CATS, "--told", "--to", format).out
    solutions = pyoxigraph.parse_query_results(text, pyoxigraph.QueryResultsFormat.from_extension(format))
    xsd = "^^<http://www.w3.org/2001/XMLSchema#"
    expected = [
        r'"a\tb\n\"c\", d\\"',
        '"ciao"@it',
        f'"-1"{xsd}integer>',
        f'"1.5"{xsd}decimal>',
        f'"1"{xsd}decimal>',
        '""',
    ]
    assert sorted(str(each["said"]) for each in solutions) == sorted([*expected, "None"])


@pytest.mark.parametrize(
    ("value", "cell"),
    [
        *((f'"{text}"', f"'{text}") for text in ("=1+1", "+1", "-1", "@SUM(A1)", " =1", "＝1")),
        (r'"\t=1"', "'\t=1"),
        ('"=1"^^xsd:integer', "'=1"),
        ("-1", "-1"),
        ("-1.5e3", "-1.5e3"),
        (r'"a,\"b\"\n=c"', 'a,"b"\n=c'),
    ],
)
def test_no_text_in_a_csv_is_a_formula(lode, written, value, cell):
    text = lode("query", written(f"says(tom, {value})"), "says(?x, ?said)", "--told", "--to", "csv").out
    assert [*csv.reader(io.StringIO(text, newline=""))] == [["x", "said"], ["http://example.org/lode#tom", cell]]


@pytest.mark.parametrize("suffix", [".ttl", ".nt", ".rdf", ".jsonld"])
@pytest.mark.parametrize("text", ["DESCRIBE :tom :Cat", "CONSTRUCT { [] :of ?x } { ?x a :Cat }", "DESCRIBE :none"])
def test_triples_are_written_as_rdf(lode, written, suffix, text):
    kb = written(f"Cat ⊑ ∃eats.(Fish ⊔ Mouse); {AWKWARD}")
    assert lode("query", kb, text, "--told", "-o", f"out{suffix}")[:2] == (0, "")
    saved = rdflib.Graph().parse(f"out{suffix}")
    assert isomorphic(saved, rdflib.Graph().parse(data=lode("query", kb, text, "--told").out, format="turtle"))
    assert len(saved) == len(lode("query", kb, text, "--told", "--json").json["results"]["bindings"])


def test_a_query_from_a_file(lode, written):
    assert lode("query", "family.lode", written("# men\nSELECT * { ?x a :Father }", "q.rq")).out == "?x\nMarco\n"
    assert "q.rq:2:6: there is no prefix" in lode("query", "family.lode", written("\nASK {a:b ?p ?o}", "q.rq")).err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "and then a query"),
        (["mother.lode"], "and then a query"),
        (["gone.rq"], "gone.rq"),
        (["Man(?x)", "--to", "xlsx"], "cannot be written as xlsx"),
        (["Man(?x)", "-o", "out.ttl"], "only CONSTRUCT and DESCRIBE"),
        (["Man(?x)", "-o", "family.lode", "--to", "csv"], "an input of this command"),
        (["DROP ALL"], "DROP is refused"),
    ],
)
def test_bad_input_writes_nothing(lode, arguments, message):
    done = lode("query", "family.lode", *arguments, "--told")
    assert done[:2] == (2, "") and message in done.err and not Path("out.ttl").exists()


def test_an_inconsistency_is_a_finding_with_its_reason(lode, written):
    kb = written("A ⊥ B\nA(a)\nB(a)")
    done = lode("query", kb, "A(?x)")
    assert done[:2] == (1, "") and "kb.lode:3" in done.err
    assert lode("query", kb, "A(?x)", "--told")[:2] == (0, "?x\na\n")


def test_a_required_profile_lists_all_that_is_outside(lode, written):
    kb = written("\n".join(f"A{number} ⊑ B ⊔ C" for number in range(5)))
    assert lode("profile", kb).status == lode("profile", kb, "--require", "dl").status == 0
    assert "… and 2 more" in lode("profile", kb).out
    done = lode("profile", kb, "--require", "DL,EL")
    assert done.status == 1 and "A4 ⊑ B ⊔ C  kb.lode:5" in done.out and "Outside OWL 2 QL" not in done.out
    assert lode("profile", kb, "--require", "Full").status == 2


def test_a_profile_as_json(lode, written):
    record = lode("profile", written("Trans(r)\nFunc(r)"), "--json").json
    reason = "it needs a simple property, and r is not simple"
    assert (record["within"], record["undeclared"]) == ([], ["r"])
    assert record["outside"]["DL"] == [
        {"statements": ["Func(r)"], "file": "kb.lode", "line": 2, "reason": reason, "because": ["Trans(r)"]}
    ]
