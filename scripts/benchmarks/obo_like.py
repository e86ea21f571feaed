"""A seeded EL ontology of any size, shaped like those of the OBO Foundry, in functional syntax.

Each of four branches is a hierarchy about ten deep, in which one class in five has two parents. Structures and
processes are parts of others, along a transitive property, and a chain takes regulation from a part to the whole.
A quarter of the classes are defined as a genus and a differentia, so most of their parents have to be inferred.
"""

import argparse
from collections.abc import Iterator
from pathlib import Path
from random import Random

_HEADER = """\
Prefix(obo:=<http://example.org/obo/>)
Prefix(rdfs:=<http://www.w3.org/2000/01/rdf-schema#>)
Ontology(<http://example.org/obo/generated>
"""
_PROPERTIES = ("part_of", "regulates", "negatively_regulates", "occurs_in", "has_input", "inheres_in")
_RBOX = (
    "TransitiveObjectProperty(obo:part_of)",
    "SubObjectPropertyOf(obo:negatively_regulates obo:regulates)",
    "SubObjectPropertyOf(ObjectPropertyChain(obo:regulates obo:part_of) obo:regulates)",
)
_BRANCHES = ("STRUCTURE", "CHEMICAL", "PROCESS", "QUALITY")
_HAVE_PARTS = ("STRUCTURE", "PROCESS")
_PATTERNS = (  # the branch of the genus, the property, and the branch of the filler
    ("STRUCTURE", "part_of", "STRUCTURE"),
    ("PROCESS", "regulates", "PROCESS"),
    ("PROCESS", "negatively_regulates", "PROCESS"),
    ("PROCESS", "occurs_in", "STRUCTURE"),
    ("PROCESS", "has_input", "CHEMICAL"),
    ("QUALITY", "inheres_in", "STRUCTURE"),
)
_DEFINED, _TWO_PARENTS, _PARTS, _GENERA = 0.25, 0.2, 0.3, 20


def axioms(classes: int, seed: int = 1) -> Iterator[str]:
    """A class refers only to earlier ones, so nothing is cyclic."""
    random = Random(seed)
    primitives: dict[str, list[str]] = {branch: [] for branch in _BRANCHES}
    yield from (f"Declaration(ObjectProperty(obo:{name}))" for name in _PROPERTIES)
    yield from _RBOX
    for number in range(classes):
        is_defined = number >= _GENERA * len(_BRANCHES) and random.random() < _DEFINED
        branch, prop, other = random.choice(_PATTERNS)
        branch = branch if is_defined else _BRANCHES[number % len(_BRANCHES)]
        name, earlier = f"obo:{branch}_{number:07}", primitives[branch]
        yield f"Declaration(Class({name}))"
        yield f'AnnotationAssertion(rdfs:label {name} "{branch.lower()} {number}")'
        if is_defined:
            genus, filler = random.choice(earlier[:_GENERA]), random.choice(primitives[other])
            yield f"EquivalentClasses({name} ObjectIntersectionOf({genus} ObjectSomeValuesFrom(obo:{prop} {filler})))"
            continue
        if earlier:
            parents = random.choices(earlier, k=1 + (random.random() < _TWO_PARENTS))
            yield from (f"SubClassOf({name} {parent})" for parent in dict.fromkeys(parents))
            if branch in _HAVE_PARTS and random.random() < _PARTS:
                yield f"SubClassOf({name} ObjectSomeValuesFrom(obo:part_of {random.choice(earlier)}))"
        earlier.append(name)


def write(classes: int, path: Path, seed: int = 1) -> None:
    with path.open("w", encoding="utf-8", newline="\n") as file:
        file.write(_HEADER)
        file.writelines(f"{axiom}\n" for axiom in axioms(classes, seed))
        file.write(")\n")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("classes", type=int)
    parser.add_argument("out", type=Path)
    parser.add_argument("--seed", type=int, default=1)
    given = parser.parse_args()
    write(given.classes, given.out, given.seed)
