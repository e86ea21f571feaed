"""Puts an anonymous entity that only one triple refers to inside that triple, as people write it."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator
from typing import TypeAlias, TypeVar

from lode_rdf.formats.anonymous_labels import ANONYMOUS
from lode_rdf.formats.rdf.reading.structure import AXIOM_PREDICATES, is_structural
from lode_rdf.formats.rdf.terms import CARDINALITIES, FIRST, NIL, QUALIFIED_CARDINALITIES, REST, TYPE
from lode_rdf.formats.rdf.writing.graph import Blank, Graph, Pairs, Term
from lode_rdf.logic.names import Value

T = TypeVar("T")
_Triple: TypeAlias = tuple[str, str, Term]

_DEEPEST = 10  # a longer chain goes on under a label, which keeps the text readable and the recursion shallow


class _Distinct(tuple[T, ...]):
    """Equal only to itself, since two anonymous entities are two even if the same is said of both."""

    __slots__ = ()
    __eq__ = object.__eq__
    __hash__ = object.__hash__


def nest_anonymous(graph: Graph) -> None:
    if triples := [*_taken_from_facts(graph), *_taken_from_triples(graph)]:
        triples = list(dict.fromkeys(triples))
        shared = (end for triple in triples for end in triple if isinstance(end, str) and end in graph.shared_labels)
        _Nesting(triples, pinned={*shared, *_inside_axioms(graph, triples)}).put_into(graph)
        _drop_restated(graph)


class _Nesting:
    """`pinned` are the labels that something other than these triples needs."""

    def __init__(self, triples: list[_Triple], pinned: set[str]) -> None:
        self._described: defaultdict[str, list[tuple[str, Term]]] = defaultdict(list)
        for subject, predicate, target in triples:
            self._described[subject].append((predicate, target))
        references = [(str(target), subject) for subject, _, target in triples if _is_anonymous(target)]
        uses = Counter(target for target, _ in references)
        self._holders = {node: holder for node, holder in references if uses[node] == 1 and node not in pinned}
        self._unused = {node for node in self._described if _is_anonymous(node)}.difference(uses, pinned)
        self._cells = {*self._list_cells()}
        self._roots = [node for node in self._described if node not in self._holders]

    def put_into(self, graph: Graph) -> None:
        for root in self._roots:  # which grows as chains are cut
            pairs = self._pairs(root, 1)
            if root in self._unused:
                graph.add_root(ANONYMOUS, None, pairs)
            else:
                _add(graph, root, pairs)
        for in_a_cycle, pairs_left in self._described.items():
            _add(graph, in_a_cycle, pairs_left)

    def _pairs(self, node: str, depth: int) -> Pairs:
        pairs = ((predicate, self._term(target, depth)) for predicate, target in self._described.pop(node, ()))
        return _Distinct(sorted(pairs, key=repr))

    def _term(self, term: Term, depth: int) -> Term:
        if not isinstance(term, str) or term not in self._holders:
            return term
        if depth > _DEEPEST:
            self._roots.append(term)
            return term
        if term in self._cells:
            return _Distinct(self._term(item, depth + 1) for item in self._items(term))
        return Blank(self._pairs(term, depth + 1))

    def _items(self, cell: str) -> Iterator[Term]:
        while cell != NIL:
            said = dict(self._described.pop(cell))
            yield said[FIRST]
            cell = str(said[REST])

    def _list_cells(self) -> Iterator[str]:
        """The nodes that start a well-formed list, found from each list's end."""
        rests = {
            node: dict(pairs)[REST]
            for node, pairs in self._described.items()
            if node in self._holders and sorted(predicate for predicate, _ in pairs) == [FIRST, REST]
        }
        for cell in [node for node, rest in rests.items() if rest == NIL]:
            yield cell
            while rests.get(holder := self._holders[cell]) == cell:
                yield (cell := holder)


def _is_anonymous(term: Term) -> bool:
    return isinstance(term, str) and term.startswith(ANONYMOUS)


def _add(graph: Graph, subject: str, pairs: Iterable[tuple[str, Term]]) -> None:
    for predicate, term in pairs:
        graph.add(subject, predicate, term)


def _drop_restated(graph: Graph) -> None:
    """An annotated restriction is held both as an axiom and as raw triples. Only the triples are written."""
    for predicate in graph.triples.keys() & {*AXIOM_PREDICATES, TYPE}:
        rows = graph.triples[predicate]
        blanks = [(subject, term) for subject, term in rows if isinstance(term, Blank)]
        carried = {(subject, _meaning(term)) for subject, term in blanks if isinstance(term.pairs, _Distinct)}
        subjects = {subject for subject, _ in carried}
        for subject, term in blanks:
            if subject in subjects and not isinstance(term.pairs, _Distinct) and (subject, _meaning(term)) in carried:
                del rows[subject, term]


def _meaning(term: Term, predicate: str = "") -> Hashable:
    """What OWL reads in a term."""
    match term:
        case Blank(pairs):
            return frozenset((verb, _meaning(each, verb)) for verb, each in pairs if is_structural(verb))
        case tuple(items):
            return tuple(map(_meaning, items))
        case Value(text) if predicate in (*CARDINALITIES.values(), *QUALIFIED_CARDINALITIES.values()):
            return text
    return term


def _taken_from_facts(graph: Graph) -> Iterator[_Triple]:
    """The tables belong to the ontology, so they are replaced rather than changed."""
    atoms = graph.atoms
    if not (ids := {index for index, atom in enumerate(atoms) if type(atom) is str and atom.startswith(ANONYMOUS)}):
        return
    for index, (etype, members) in enumerate(graph.members):
        graph.members[index] = etype, members - ids
        yield from ((str(atoms[member]), TYPE, etype) for member in members & ids)
    for index, (predicate, pairs) in enumerate(graph.links):
        taken = {pair for pair in pairs if not ids.isdisjoint(pair)}
        graph.links[index] = predicate, pairs - taken
        yield from ((str(atoms[subject]), predicate, atoms[target]) for subject, target in taken)


def _taken_from_triples(graph: Graph) -> Iterator[_Triple]:
    for predicate, rows in graph.triples.items():
        for subject, target in [row for row in rows if any(map(_is_anonymous, row))]:
            del rows[subject, target]
            yield subject, predicate, target


def _inside_axioms(graph: Graph, taken: list[_Triple]) -> Iterator[str]:
    """The anonymous entities that stand in a concept, in a list of an axiom, or in a reification."""
    pending: list[Term] = [target for _, _, target in taken if isinstance(target, Blank | tuple)]
    pending += (target for rows in graph.triples.values() for _, target in rows if isinstance(target, Blank | tuple))
    pending += (Blank(root.pairs) for roots in graph.roots.values() for root in roots)
    while pending:
        match pending.pop():
            case Blank(pairs):
                pending += (target for _, target in pairs)
            case tuple(items):
                pending += items
            case str(label) if _is_anonymous(label):
                yield label
