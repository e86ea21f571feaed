"""Seeded entity graphs of any size, as plain Turtle or as N-Triples.

`family` comes with its schema. `university` is data for LUBM's univ-bench.owl, which is to be given beside it.
"""

import argparse
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import count
from pathlib import Path
from random import Random

FAMILY = "http://example.org/family#"
UNIVERSITY = "http://www.lehigh.edu/~zhp2/2004/0401/univ-bench.owl#"

_FAMILY_HEADER = f"""\
@prefix : <{FAMILY}> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .

<http://example.org/family> a owl:Ontology .
:Person a owl:Class .
:Female a owl:Class .
:Male a owl:Class ; owl:disjointWith :Female .
:City a owl:Class .
:Woman a owl:Class ; owl:equivalentClass [ a owl:Class ; owl:intersectionOf ( :Person :Female ) ] .
:Man a owl:Class ; owl:equivalentClass [ a owl:Class ; owl:intersectionOf ( :Person :Male ) ] .
:Parent a owl:Class ; owl:equivalentClass [ a owl:Class ; owl:intersectionOf
    ( :Person [ a owl:Restriction ; owl:onProperty :hasChild ; owl:someValuesFrom :Person ] ) ] .
:Mother a owl:Class ; owl:equivalentClass [ a owl:Class ; owl:intersectionOf
    ( :Woman [ a owl:Restriction ; owl:onProperty :hasChild ; owl:someValuesFrom :Person ] ) ] .
:Father a owl:Class ; owl:equivalentClass [ a owl:Class ; owl:intersectionOf
    ( :Man [ a owl:Restriction ; owl:onProperty :hasChild ; owl:someValuesFrom :Person ] ) ] .
:Grandmother a owl:Class ; owl:equivalentClass [ a owl:Class ; owl:intersectionOf
    ( :Mother [ a owl:Restriction ; owl:onProperty :hasChild ; owl:someValuesFrom :Parent ] ) ] .
:hasChild a owl:ObjectProperty ; rdfs:domain :Person ; rdfs:range :Person .
:hasFriend a owl:ObjectProperty ; rdfs:domain :Person ; rdfs:range :Person .
:livesIn a owl:ObjectProperty ; rdfs:domain :Person ; rdfs:range :City .
:name a owl:DatatypeProperty ; rdfs:range xsd:string .
:age a owl:DatatypeProperty ; rdfs:domain :Person ; rdfs:range xsd:integer .

"""
_UNIVERSITY_HEADER = f"""\
@prefix : <{UNIVERSITY}> .
@prefix u: <http://example.org/university/> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .

"""
QUERIES = {
    "family": {
        "a join": "SELECT ?x ?name { ?x :livesIn :city7 ; a :Parent ; :name ?name ; :age ?age FILTER(?age > 90) }",
        "all about one entity": 'SELECT ?p ?o { ?x :name "Person 4711" ; ?p ?o }',
        "atoms": "livesIn(?x, city7), Mother(?x), hasChild(?x, ?y), Man(?y)",
    },
    "university": {
        "a join": "SELECT ?x ?mail { ?x a :Student ; :emailAddress ?mail ; :takesCourse ?c . u:U0D0T1 :teacherOf ?c }",
        "all about one entity": "SELECT ?p ?o { u:U0D0T1 ?p ?o }",
        "atoms": "Professor(?x), worksFor(?x, U0D0), name(?x, ?name)",
    },
}
_PEOPLE_PER_CITY = 1000
_DEPARTMENTS, _TEACHERS, _STUDENTS = 15, 30, 400

Description = tuple[str, list[tuple[str, str]]]  # a subject, with its predicates and objects; the etype comes first


def _family(random: Random, triples: int) -> Iterator[Description]:
    people = max(2, triples // 5)
    cities = people // _PEOPLE_PER_CITY + 1
    for city in range(cities):
        yield f":city{city}", [("a", ":City"), (":name", f'"City {city}"')]
    for person in range(people):
        etype = random.choices(("Woman", "Man", "Mother", "Father", "Grandmother"), (35, 35, 12, 12, 6))[0]
        has_child = person and random.random() < (0.3 if etype in ("Woman", "Man") else 0.8)
        facts = [
            ("a", f":{etype}"),
            (":name", f'"Person {person}"'),
            (":age", str(random.randrange(100))),
            (":livesIn", f":city{random.randrange(cities)}"),
            (":hasChild" if has_child else ":hasFriend", f":p{random.randrange(person or 1)}"),
        ]
        yield f":p{person}", facts


def _universities(random: Random, _triples: int) -> Iterator[Description]:
    for university in count():
        yield f"u:U{university}", [("a", ":University"), (":name", f'"University {university}"')]
        for department in range(_DEPARTMENTS):
            yield from _department(random, f"u:U{university}D{department}", university)


def _department(random: Random, home: str, university: int) -> Iterator[Description]:
    """Everything is described before it is referred to, so the graph can be cut off after any subject."""

    def named(suffix: str, etype: str, *facts: tuple[str, str]) -> Description:
        return home + suffix, [("a", f":{etype}"), (":name", f'"{etype} {suffix or home[2:]}"'), *facts]

    def person(suffix: str, etype: str, *facts: tuple[str, str]) -> Description:
        return named(suffix, etype, (":emailAddress", f'"{suffix}@{home[2:]}.example.org"'), *facts)

    def alma_mater() -> str:
        return f"u:U{random.randint(0, university)}"

    yield named("", "Department", (":subOrganizationOf", f"u:U{university}"))
    for teacher in range(_TEACHERS):
        yield named(f"C{teacher}", "Course")
        yield named(f"G{teacher}", "GraduateCourse")
        yield person(
            f"T{teacher}",
            random.choice(("FullProfessor", "AssociateProfessor", "AssistantProfessor")),
            (":worksFor" if teacher else ":headOf", home),
            (":teacherOf", f"{home}C{teacher}"),
            (":teacherOf", f"{home}G{teacher}"),
            (":doctoralDegreeFrom", alma_mater()),
        )
        for paper in range(random.randint(3, 12)):
            yield named(f"T{teacher}P{paper}", "Publication", (":publicationAuthor", f"{home}T{teacher}"))
    for student in range(_STUDENTS):
        graduate = random.random() < 0.25
        facts = [(":memberOf", home)]
        facts += [(":takesCourse", f"{home}{'G' if graduate else 'C'}{n}") for n in random.sample(range(_TEACHERS), 3)]
        if graduate:
            facts += [(":advisor", f"{home}T{random.randrange(_TEACHERS)}"), (":undergraduateDegreeFrom", alma_mater())]
        yield person(f"S{student}", "GraduateStudent" if graduate else "UndergraduateStudent", *facts)


@dataclass(frozen=True)
class _Workload:
    header: str
    describe: Callable[[Random, int], Iterator[Description]]
    faults: tuple[tuple[str, str], ...]  # each is a predicate and an object that break a rule when added


_WORKLOADS = {
    "family": _Workload(
        _FAMILY_HEADER,
        _family,
        (
            ("a", ":Robot"),
            (":age", '"12"@en'),
            (":age", '"twelve"^^xsd:integer'),
            (":livesIn", ":p0"),
            (":hasFriend", "{subject}Stranger"),
            (":nickname", '"Bo"'),
        ),
    ),
    "university": _Workload(
        _UNIVERSITY_HEADER,
        _universities,
        (
            ("a", ":Robot"),
            (":age", '"twelve"^^xsd:integer'),
            (":advisor", "u:U0"),
            (":teacherOf", "{subject}Stranger"),
            (":nickname", '"Bo"'),
        ),
    ),
}


def _in_turtle(subject: str, facts: list[tuple[str, str]]) -> str:
    return f"{subject} {' ; '.join(map(' '.join, facts))} .\n"


def _ntriples(header: str) -> tuple[str, Callable[[str, list[tuple[str, str]]], str]]:
    """The header as N-Triples, and what spells a description so."""
    import pyoxigraph

    parser = pyoxigraph.parse(header, pyoxigraph.RdfFormat.TURTLE)
    schema, prefixes = "".join(f"{quad.triple} .\n" for quad in parser), parser.prefixes

    @lru_cache(maxsize=4096)
    def spelled(term: str) -> str:
        if term == "a":
            return "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>"
        if term.isdigit():
            return spelled(f'"{term}"^^xsd:integer')
        if term.startswith('"'):
            text, mark, dtype = term.partition("^^")
            return text + mark + (dtype and spelled(dtype))
        prefix, _, local = term.partition(":")
        return f"<{prefixes[prefix]}{local}>"

    def described(subject: str, facts: list[tuple[str, str]]) -> str:
        return "".join([f"{spelled(subject)} {spelled(verb)} {spelled(target)} .\n" for verb, target in facts])

    return schema, described


def write(name: str, triples: int, path: Path, faults: float = 0.0, seed: int = 1) -> None:
    """Write about that many triples. `faults` is the share of the entities that get one faulty triple."""
    workload, random, written = _WORKLOADS[name], Random(f"faults {seed}"), 0
    header, described = _ntriples(workload.header) if path.suffix == ".nt" else (workload.header, _in_turtle)
    with path.open("w", encoding="utf-8", newline="\n") as file:
        file.write(header)
        for subject, facts in workload.describe(Random(seed), triples):
            if random.random() < faults:
                predicate, target = random.choice(workload.faults)
                facts.append((predicate, target.format(subject=subject)))
            file.write(described(subject, facts))
            written += len(facts)
            if written >= triples:
                break


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("workload", choices=_WORKLOADS)
    parser.add_argument("triples", type=int)
    parser.add_argument("out", type=Path)
    parser.add_argument("--faults", type=float, default=0.0, help="the share of the entities that get a fault")
    parser.add_argument("--seed", type=int, default=1)
    given = parser.parse_args()
    write(given.workload, given.triples, given.out, given.faults, given.seed)
