import random

import pytest
from generators.ontologies import generated

from lode_rdf.errors import InputError, ignore
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.notation import plain_lines, reader, writer

NAMES = [*"abrdAT", "Cat", "cat", "María", "x-ray", "p:q", "p:1", "xsd:int", "Anonymous#2", "n#1", "<urn:x,y>", "I"]
ODD_NAMES = ["U", "not", "true", "value", "Func", "Domain", "and", "o", "Date", "exp", "'a b'", "1", "Thing"]
VALUES = ["1", "42", "-7", "1.5", "2020-02-29", "2020-01-01T10:00:00Z", "true", '""', '"a, b) # c"', '"é"@en-GB']
VALUES += ['"1"^^xsd:byte', '"1"^^Integer', '"1"^^p:q', '"a\\"b"']
AROUND = ["", "A ⊑", "⊓ B", "K = {", "}", "K = (T,", ")", "@[rdfs:label 1]", "# note", "r ⊑ d", ", b", "P(1)", "ABox:"]


def line(pick):
    def name():
        return pick(pick([NAMES] * 40 + [ODD_NAMES]))

    usual = [
        f"{name()}({name()})",
        f"{name()}({name()}, {name()})",
        f"{name()}({name()}, {pick(VALUES)})",
        f"@note {name()} {name()} {pick([name(), pick(VALUES)])}",
        f"@{pick(['etype', 'entity', 'dtype', 'property'])} {name()}",
    ]
    return pick([*usual * 3, pick(AROUND)])


def outcome(text, vocabulary):
    warnings = []
    try:
        ontology = reader.read(text, file="zoo", vocabulary=vocabulary, warn=warnings.append)
    except InputError as error:
        return str(error), warnings
    return [*map(repr, ontology.told())], ontology.header, ontology.guessed, warnings


@pytest.mark.oracle(seeds=5)
def test_runs_give_the_usual_statements_lines_errors_and_warnings(seed, monkeypatch):
    pick = random.Random(seed).choice
    known = Vocabulary([reader.read("r(a, '42'); Cat(b)", warn=ignore)])
    cases = [("\n".join(line(pick) for _ in range(9)) + pick(["", "\n\n"]), pick([None, known])) for _ in range(150)]
    cases.append((writer.write(generated(seed, size=60), warn=ignore), None))
    monkeypatch.setattr(reader, "_SHORT", 10**9)
    expected = [outcome(*case) for case in cases]
    assert sum(len(each) > 2 for each in expected) > 30

    quick, statement = [], plain_lines.PlainLines._statement
    monkeypatch.setattr(reader, "_SHORT", 0)
    monkeypatch.setattr(plain_lines.PlainLines, "_statement", lambda *given: quick.append(1) or statement(*given))
    for case, each in zip(cases, expected, strict=True):
        assert outcome(*case) == each, case[0]
    assert len(quick) > 200
