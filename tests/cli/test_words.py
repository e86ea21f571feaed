"""`--words owl`, over every command."""

import io
import re
import shlex
from base64 import b64decode
from collections import Counter
from pathlib import Path

import pytest

from lode_rdf.cli.app import app

COURSE = re.compile(
    r"(?<![\w@-])(etypes?|dtypes?|entit(y|ies)|attributes?|concepts?|synonyms|ETG|teleontology|terminology|definitional"
    r"|course|a [aeio]\w+|an (class|data)\w*)(?![\w-])|(?<![\w-])(Etypes|Entities|Attributes|Course)\b"
)
HELP = {command.name: command.help for command in app.registered_commands}
EXAMPLES = [line for text in HELP.values() for line in re.findall(r"(?m)^\s+lode (.*)", text)]

# Its names are the course's words, and it breaks every rule of well-formedness.
AWKWARD = """
etype ⊑ Entity; Entities ⊑ etype ⊓ ¬Entity; concept ≡ etype ⊓ ∃synonyms.⊤; ETG ⊑ Entity
attribute : etype → Integer; synonyms : etype → ETG; Func(synonyms)
etype(entity); ETG(entity); attribute(entity, "an etype"); synonyms(entity, entities); synonyms(entity, dtype)
entities = dtype; Stray(dtype); stray(dtype, 1); attribute(entities, 2)
@note etype rdfs:label "an entity"
"""
OWN_WORDS = re.compile(r"\b(?:etype|Entity|Entities|concept|synonyms|ETG|attribute|entity|entities|dtype)\b")
RUNS = [
    "report etype.lode --ask 'Entity(entity)'",
    "report etype.lode --labels -o out.html",
    "check etype.lode",
    "validate etype.lode --complete",
    "profile etype.lode",
    "classify etype.lode",
    "expand etype.lode --full --trace",
    "compare etype.lode",
    "model etype.lode",
    "find etype.lode etype",
    "ask etype.lode 'Entity(entity)' --why",
    "ask etype.lode 'concept(entity)' --closed --why",
    "ask etype.lode 'entity ⊑ etype'",
    "ask etype.lode 'attribute(entity, entities)'",
    "ask etype.lode 'etype = '",
    "draw etype.lode --schema --around etype -o out.svg",
    "draw etype.lode --expand -o out.svg",
    "draw etype.lode --venn etype --venn entity -o out.svg",
    "convert etype.lode -o entity/out.ttl",
    "show etype.lode",
    "show etype.lode entity",
    "show etype.lode attribute",
    "profile etype.lode --require QL",
    "check etype.lode --repairs",
    "edit etype.lode --retract 'Entity(entity)'",
    "query etype.lode 'synonyms(?entity, ?x), etype(?entity)'",
    "ask etype.lode 'Entity(entity)' --proof",
    "unfold etype.lode --of Entity",
    "expand etype.lode --etype-nodes",
    "formula 'etype ⊓ ∃attribute.entity'",
    "formula 'an entity ⊓'",
]


def for_people(lode, arguments):
    """What a run shows, with the text of its page or picture."""
    before = {*Path().iterdir()}
    done = lode(*arguments, "--words", "owl")
    shown = [done.out, done.err]
    for file in {*Path().iterdir()} - before:
        if file.suffix in (".html", ".svg"):
            text = re.sub(r"(?s)<style>.*?</style>", "", file.read_text("utf-8"))
            text += "".join(b64decode(each).decode() for each in re.findall(r'base64,([^"]+)', text))
            shown.append(re.sub(r"<[^>]*>", " ", text))
            file.unlink()
    return "\n".join(shown)


def course_words(text):
    """Comments in a saved file are no part of the talk."""
    return [line for line in text.splitlines() if COURSE.search(line) and not line.startswith("#")]


@pytest.mark.parametrize("command", HELP)
def test_the_help_speaks_owl(lode, command):
    text = lode(command, "--words", "owl", "--help").out
    assert course_words(re.sub(r"\bcourse\b(?!'s\s+rules)|XML\s+entities", "", text)) == []


@pytest.mark.parametrize("example", [each for each in EXAMPLES if not each.startswith(("shell", "examples", "serve"))])
def test_each_example_speaks_owl(lode, example):
    assert course_words(for_people(lode, shlex.split(example))) == []


@pytest.mark.parametrize("run", RUNS)
def test_names_that_are_the_courses_words_stay(lode, written, run):
    """A twin whose names have one more letter shows how often each must appear, and that no word is left over."""

    def twin(text):
        return OWN_WORDS.sub(r"\g<0>x", text).replace("--etypex", "--etype")

    written(AWKWARD, "etype.lode")
    written(twin(AWKWARD), "etypex.lode")
    shown, expected = for_people(lode, shlex.split(run)), for_people(lode, shlex.split(twin(run)))
    assert course_words(expected) == []
    marked = Counter(word[:-1] for word in re.findall(r"\b\w+x\b", expected) if OWN_WORDS.fullmatch(word[:-1]))
    assert Counter(OWN_WORDS.findall(re.sub(r"(no|unknown)-etype|@\w+", "", shown))) == marked


@pytest.mark.parametrize(
    "run", ["report etype.lode --json", "validate etype.lode --json", "convert etype.lode --to ttl"]
)
def test_what_programs_read_stays(lode, written, run):
    written(AWKWARD, "etype.lode")
    assert lode(*run.split(), "--words", "owl").out == lode(*run.split()).out


def test_the_message_of_a_users_shape_stays(lode, written):
    shape = '[] <http://www.w3.org/ns/shacl#targetNode> <urn:a> ; sh:class <urn:A> ; sh:message "must be an entity" .'
    shapes = written("@prefix sh: <http://www.w3.org/ns/shacl#> .\n" + shape, "shapes.ttl")
    assert "must be an entity" in lode("validate", "family.lode", "--shapes", shapes, "--words", "owl").out


def test_the_shell_speaks_as_the_environment_says(lode, monkeypatch):
    monkeypatch.setenv("LODE_WORDS", "owl")
    typed = "help\ncheck\nclassify\nvalidate\nshow\nexpand\nAnna ⊑ Woman?\n"
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(typed.encode())))
    done = lode("shell", "family.lode")
    assert "Anna is an individual in the knowledge base, not a class" in done.err
    assert course_words(done.out) == []
    assert "every etype" in lode("check", "family.lode", "--words", "course").out
