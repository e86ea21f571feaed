"""What every rule provides: a shape, the groups that the shape cannot tell apart, and words for a failure."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Generic, NamedTuple, TypeAlias, TypeVar

from lode_rdf.logic.facts import Pair
from lode_rdf.logic.names import Name, Node, Value
from lode_rdf.logic.statements import Statement
from lode_rdf.shapes.concept_shapes import Translator
from lode_rdf.shapes.entity_graph import EntityGraph, Kind
from lode_rdf.shapes.results import ShapeRule, Violation
from lode_rdf.shapes.shacl import Shape
from lode_rdf.support.wording import counted

M = TypeVar("M")
SampleLink: TypeAlias = tuple[int | None, str, int | Name]  # None is the stand-in

SOME_ETYPE = "\0"  # marks where a message names the etypes of all its members


@dataclass(frozen=True)
class Group(Generic[M]):
    """Members that a shape judges alike, with a piece of graph that stands for them all.

    A member is itself many nodes or links, which would fail for one reason.

    The focus is a real node, a value, or None for a stand-in: a new node that has only what the sample gives it.
    Every real node in a sample comes with its types.
    """

    members: list[M]
    focus: int | Value | None = None
    kind: Kind | None = None  # of the stand-in
    links: list[SampleLink] = field(default_factory=list)


class Finding(NamedTuple):
    """The words for a cause. Members share one if their words differ in no more than the etype or the example."""

    found: str  # leads up to the count
    unit: str
    expected: str = ""
    fix: str = ""
    etype: str = ""  # stands for `SOME_ETYPE` in `found`

    @property
    def cause(self) -> Hashable:
        return self.found, self.expected, self.etype and self.fix

    def message(self, count: int, etypes: Iterable[str]) -> str:
        found = self.found.replace(SOME_ETYPE, listing(sorted(set(etypes)), "or"))
        return f"{found} {counted(count, self.unit)}" + (f"; {self.expected}" if self.expected else "")


class Check(ABC, Generic[M]):
    """One top-level shape."""

    rule: ShapeRule
    label = ""  # tells it from the other shapes of its rule

    def __init__(self, graph: EntityGraph) -> None:
        self.graph = graph
        self.schema = graph.schema

    def targets(self) -> Shape:
        """For the written shapes. A sample needs none, since it names its focus nodes."""
        return {}

    def constraints(self, translator: Translator) -> Shape:
        """Empty if `mappings/shapes.ttl` has them."""
        return {}

    @abstractmethod
    def groups(self) -> Iterable[Group[M]]: ...

    @abstractmethod
    def finding(self, member: M) -> Finding: ...

    @abstractmethod
    def violations(self, member: M) -> Iterable[Violation]: ...

    def _message(self, text: str) -> Shape:
        return {"sh:message": Value(f"{self.rule}: {text}")}

    def _violation(self, focus: Node | Name, statements: Iterable[Statement]) -> Violation:
        shown, sources = tuple(statements), self.schema.ontology.sources
        return Violation(self.rule, focus, shown, next(filter(None, map(sources.get, shown)), None))

    def _at_links(self, iri: str, links: Iterable[Pair]) -> Iterator[Violation]:
        return (self._violation(self.graph.nodes[link[0]], [self.graph.relation(iri, link)]) for link in sorted(links))


def grouped(members: Iterable[M], signature: Callable[[M], Hashable]) -> Iterator[list[M]]:
    groups: defaultdict[Hashable, list[M]] = defaultdict(list)
    for member in members:
        groups[signature(member)].append(member)
    return iter(groups.values())


def listing(items: Iterable[object], word: str = "and", most: int = 5) -> str:
    """`A, B and C`, cut short if it is long."""
    *first, last = map(str, items)
    if len(first) >= most:
        first, last = first[: most - 1], f"{len(first) - most + 2:,} others"
    return f"{', '.join(first)} {word} {last}" if first else last
