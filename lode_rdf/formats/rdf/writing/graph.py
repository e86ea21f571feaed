"""An RDF graph that keeps the tree shape of its blank nodes, and leaves the facts in their tables."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from hashlib import blake2b
from itertools import count
from typing import TypeAlias

from lode_rdf.formats.anonymous_labels import node_id
from lode_rdf.formats.rdf.terms import DECLARATIONS, FIRST, NIL, REST, TYPE
from lode_rdf.logic.facts import Facts
from lode_rdf.logic.names import Anonymous, Entity, Name, Node, Value

# A `str` is an IRI, or the label of a blank node if it starts with "_:". A tuple is an RDF list.
Atom: TypeAlias = str | Value
Term: TypeAlias = "Atom | Blank | tuple[Term, ...]"
Pairs: TypeAlias = tuple[tuple[str, Term], ...]
FlatTriple: TypeAlias = tuple[str, str, Atom]

NOBODY = ""  # the owner of what is about no name in particular


@dataclass(frozen=True, slots=True)
class Blank:
    """A blank node that only one place refers to, with the predicates and objects that describe it."""

    pairs: Pairs


@dataclass(frozen=True, slots=True)
class Root:
    """A blank node that is written at the top level. It has a label if something refers to it."""

    label: str | None
    pairs: Pairs

    def __repr__(self) -> str:
        return f"Aside(label={self.label!r}, pairs={self.pairs!r})"  # `label_for` hashes this text into saved files


class Graph:
    def __init__(self, facts: Facts) -> None:
        self.prefixes: dict[str, str] = {}
        self.ontology = NOBODY
        # By predicate, the subjects and objects that are not among the facts.
        self.triples: defaultdict[str, dict[tuple[str, Term], None]] = defaultdict(dict)
        # By the subject that they are best read after.
        self.roots: defaultdict[str, dict[Root, None]] = defaultdict(dict)
        self.sorts_roots = True  # or they are written in the order in which they were added
        self.shared_labels: frozenset[str] = frozenset()  # those that other graphs of its dataset need too
        # The facts: the ids in these tables are indexes into `atoms`.
        self.atoms = [node.iri if type(node) is Entity else atom(node) for node in facts.nodes]
        self.members = [(etype.iri, ids) for etype, ids in facts.members.items()]
        self.members.append((DECLARATIONS[Entity], facts.declared))
        self.links = [(prop.iri, pairs) for prop, pairs in (*facts.links.items(), *facts.notes.items()) if pairs]

    def add(self, subject: str, predicate: str, term: Term) -> None:
        self.triples[predicate][subject, term] = None

    def add_root(self, owner: str, label: str | None, pairs: Pairs) -> None:
        self.roots[owner][Root(label, pairs)] = None

    def take(self, predicate: str) -> list[tuple[str, Term]]:
        """Remove the triples of a predicate, and give their subjects and objects."""
        stored = [pair for iri, pairs in self.links if iri == predicate for pair in pairs]
        self.links = [(iri, pairs) for iri, pairs in self.links if iri != predicate]
        found = [(str(self.atoms[first]), self.atoms[second]) for first, second in stored]
        return [*self.triples.pop(predicate, ()), *found]

    def facts(self) -> Iterator[FlatTriple]:
        atoms = self.atoms
        for etype, ids in self.members:
            yield from ((str(atoms[member]), TYPE, etype) for member in ids)
        for predicate, pairs in self.links:
            yield from ((str(atoms[first]), predicate, atoms[second]) for first, second in pairs)

    def flattened(self) -> Iterator[FlatTriple]:
        """Every triple, in no particular order and maybe more than once, with a label for each blank node."""
        yield from self.facts()
        for predicate, rows in self.triples.items():
            for subject, term in rows:
                yield from _flattened(subject, ((predicate, term),))
        for roots in self.roots.values():
            for root in roots:
                yield from _flattened(root.label or label_for(root), root.pairs)


def atom(node: Name | Node) -> Atom:
    return node.iri if isinstance(node, Name) else node_id(node) if isinstance(node, Anonymous) else node


def is_label(subject: str) -> bool:
    return subject.startswith("_:")


def label_for(*content: object) -> str:
    """A label that follows from what the node stands for, so that no edit elsewhere changes it."""
    return "_:n" + blake2b(ascii(content).encode(), digest_size=8).hexdigest()


def first_cell(items: tuple[Term, ...]) -> Pairs:
    return (FIRST, items[0]), (REST, items[1:])


def _flattened(subject: str, pairs: Pairs) -> Iterator[FlatTriple]:
    labels = _labels(subject, pairs)
    pending: list[tuple[str, Iterable[tuple[str, Term]]]] = [(subject, pairs)]
    while pending:
        node, described = pending.pop()
        for predicate, term in described:
            match term:
                case Blank(inner):
                    pending.append((target := next(labels), inner))
                case tuple(items):
                    target = NIL
                    for item in reversed(items):
                        rest, target = target, next(labels)
                        pending.append((target, ((FIRST, item), (REST, rest))))
                case _:
                    yield node, predicate, term
                    continue
            yield node, predicate, target


def _labels(*content: object) -> Iterator[str]:
    stem = label_for(*content)
    yield from (f"{stem}x{number}" for number in count(1))
