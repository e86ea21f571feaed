"""The triple patterns of a SPARQL query, which bound the triples that can matter to it.

rdflib's parser finds them, since pyoxigraph shows no syntax tree. Whatever the two might read differently is taken to
match anything.
"""

import re
import threading
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

from lode_rdf.formats.iris import SCHEME
from lode_rdf.logic.names import Variable

_PARSING = threading.Lock()  # rdflib's grammar is not safe in threads


class Text(NamedTuple):
    """Stands for every value with this text, whatever its language."""

    text: str


Slot: TypeAlias = str | Variable | Text | None  # a plain string is an IRI, and None matches anything


class Pattern(NamedTuple):
    subject: Slot
    predicate: Slot
    object: Slot


class Group(NamedTuple):
    """Patterns that must all match together. A triple matters only as part of such a match."""

    patterns: list[Pattern]
    within: list[Pattern]  # must match too, but are some other group's own


@dataclass
class Reach:
    groups: list[Group] = field(default_factory=list)
    iris: set[str] = field(default_factory=set)  # all that its patterns and paths name
    path_ends: list[Pattern] = field(default_factory=list)  # the object of each longer path
    present: set[str] = field(default_factory=set)  # a path of length zero matches these only if they are in the graph
    describes: bool = False  # whether it follows blank nodes from what it finds
    keywords: set[str] = field(default_factory=set)  # those among `_KEYWORDS` that it uses, and the * of SELECT

    @property
    def patterns(self) -> list[Pattern]:
        return [pattern for group in self.groups for pattern in group.patterns]


EVERYTHING = Group([Pattern(None, None, None)], [])
_KEYWORDS = {
    "OrderClause": "ORDER",
    "GraphGraphPattern": "GRAPH",
    "DatasetClause": "FROM",
    "Builtin_STR": "STR",
    "Builtin_DATATYPE": "DATATYPE",
    "Builtin_sameTerm": "SAMETERM",
    "Builtin_LANG": "LANG",
}


def reach_of(text: str, prefixes: Mapping[str, str]) -> Reach:
    from pyparsing import ParseBaseException
    from rdflib.plugins.sparql.parser import parseQuery

    from lode_rdf.formats.interop import quietly

    try:
        # rdflib resolves escapes before it parses, and pyoxigraph only inside strings and IRIs.
        if not re.search(r"\\[uU]", text):
            with _PARSING, quietly():
                prologue, query = parseQuery(text)
            return _Reader(text, prefixes, prologue).read(query)
    except (ParseBaseException, RecursionError, KeyError, ValueError):
        pass
    return Reach([EVERYTHING], keywords={word for word in _KEYWORDS.values() if re.search(rf"(?i)\b{word}\b", text)})


class _Reader:
    def __init__(self, text: str, prefixes: Mapping[str, str], prologue: Any) -> None:
        self._prefixes = {
            **prefixes,
            **{each.prefix or "": str(each.iri) for each in prologue if each.name == "PrefixDecl"},
        }
        self._trusts_strings = not re.search(r"[\\\t\r]", text)  # rdflib turns a tab into spaces
        self._reach = Reach()

    def read(self, query: Any) -> Reach:
        self._visit(query)
        if query.name == "SelectQuery" and not query.projection:
            self._reach.keywords.add("*")
        if query.name == "DescribeQuery":
            self._reach.describes = True
            where = self._required(query.where.part or ()) if query.where and query.where.name != "SubSelect" else []
            for described in query.var or [None]:
                slot = self._slot(described)
                self._reach.groups.append(
                    Group([Pattern(slot, None, None)], where if isinstance(slot, Variable) else [])
                )
        return self._reach

    def _visit(self, node: Any, before: list[Pattern] | None = None) -> None:
        """`before` has the patterns that an OPTIONAL group extends."""
        if not isinstance(node, dict):
            for each in () if isinstance(node, str) or not hasattr(node, "__iter__") else node:
                self._visit(each)
            return
        name = node.name  # type: ignore[attr-defined]
        if name in _KEYWORDS:
            self._reach.keywords.add(_KEYWORDS[name])
        if name not in ("GroupGraphPatternSub", "FakeGroupGraphPatten"):
            self._visit([*node.values()])
            return
        parts = [*dict.get(node, "part", ())]
        self._reach.groups.append(Group(self._required(parts), before or []))
        for position, part in enumerate(parts):
            if part.name == "OptionalGraphPattern":
                self._visit(part.graph, self._required(parts[:position]))
            elif part.name == "TriplesBlock":
                for subject, verb, target in _triples(part):
                    self._add_path(subject, verb, target)
            else:
                self._visit(part)

    def _required(self, parts: Any) -> list[Pattern]:
        triples = (triple for part in parts if part.name == "TriplesBlock" for triple in _triples(part))
        steps = ((subject, _single_step(verb), target) for subject, verb, target in triples)
        return [Pattern(*map(self._slot, triple)) for triple in steps if triple[1] is not None]

    def _add_path(self, subject: Any, path: Any, target: Any) -> None:
        """A longer path may use any triple of its predicates."""
        if _single_step(path) is not None:
            return
        self._reach.groups += (Group([Pattern(None, self._slot(step), None)], []) for step in _steps(path))
        self._reach.path_ends.append(Pattern(None, None, self._slot(target)))
        ends = [slot for slot in map(self._slot, (subject, target)) if isinstance(slot, str)]
        if _may_be_empty(path):
            self._reach.present.update(ends)
            self._reach.groups += [] if ends else [EVERYTHING]

    def _slot(self, term: Any) -> Slot:
        import rdflib

        match term:
            case rdflib.Variable() | rdflib.BNode():
                return Variable(term.n3())
            case rdflib.URIRef():
                iri = str(term)
            case _ if getattr(term, "name", "") == "pname":
                iri = self._prefixes[term.prefix or ""] + (term.localname or "").replace("\\", "")
            case _ if getattr(term, "name", "") == "literal" and term.datatype is None and self._trusts_strings:
                return Text(str(term.string))
            case _:
                return None
        if not SCHEME.match(iri) or "/." in iri:  # the base has a say
            return None
        self._reach.iris.add(iri)
        return iri


def _triples(block: Any) -> Iterator[tuple[Any, Any, Any]]:
    terms = iter([term for row in block.triples for term in row])
    return zip(terms, terms, terms, strict=True)


def _inner(path: Any) -> list[Any] | None:
    """The paths that a path is made of, or None for a predicate."""
    if not getattr(path, "name", "").startswith("Path"):
        return None
    return [*path.part] if isinstance(path.part, list) else [path.part]


def _single_step(path: Any) -> Any:
    """The predicate, if the path is no more than that."""
    if (inner := _inner(path)) is None:
        return path
    is_wrapper = path.name in ("PathAlternative", "PathSequence", "PathElt") and len(inner) == 1 and not path.mod
    return _single_step(inner[0]) if is_wrapper else None


def _steps(path: Any) -> list[Any]:
    """Its predicates, with None for a step that may have any."""
    if (inner := _inner(path)) is None:
        return [path]
    return [None] if path.name == "PathNegatedPropertySet" else [step for each in inner for step in _steps(each)]


def _may_be_empty(path: Any) -> bool:
    if (inner := _inner(path)) is None or path.name == "PathNegatedPropertySet":
        return False
    return path.mod in ("*", "?") or (all if path.name == "PathSequence" else any)(map(_may_be_empty, inner))
