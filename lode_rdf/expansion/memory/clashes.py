"""Looks for facts that cannot hold together."""

from collections.abc import Hashable, Iterator
from itertools import combinations
from typing import assert_never

from lode_rdf.expansion.memory.inferences import Fact, Inference, Member, edge, equal
from lode_rdf.expansion.memory.store import Store
from lode_rdf.expansion.rules import rows
from lode_rdf.expansion.rules.symbols import RoleId
from lode_rdf.logic.names import Attribute, Dtype, Value
from lode_rdf.logic.values import identity, same_value


def clashes(store: Store, *, unique_names: bool) -> Iterator[Inference]:
    for row in store.table.rows:
        if isinstance(row, rows.Check):
            yield from (Inference(row.why, facts) for facts in _breaches(store, row))
    for synonyms in store.synonyms.values() if unique_names else ():
        if len(named := [*filter(store.is_named, synonyms)]) > 1:
            yield Inference(rows.Why(), (equal(*named[:2]),))


def _breaches(store: Store, row: rows.Check) -> Iterator[tuple[Fact, ...]]:
    match row:
        case rows.Contradiction(_, opposed):
            if nodes := set.intersection(*(store.members[label] for label in opposed)):
                node = min(nodes, key=lambda node: (node < 0, abs(node)))
                yield tuple(Member(label, node) for label in opposed)
        case rows.ValueOutside(_, label):
            values = store.symbols.concepts[label]
            # Values written with this very dtype are passed over: whether their text is valid is for validation to say.
            own = values.iri if isinstance(values, Dtype) else None
            for node, value in store.values(store.members[label]):
                if value.dtype.iri != own and store.dtypes.contains(values, value) is False:
                    yield (Member(label, node),)
        case rows.TwoValues(_, label, role):
            for node in store.links(role).forking(store.members[label]):
                for (one, first), (other, second) in combinations(store.values(store.links(role).of(node)), 2):
                    if same_value(first, second) is False:
                        yield Member(label, node), edge(role, node, one), edge(role, node, other)
        case rows.SharedLink(_, left, right) if isinstance(store.symbols.properties[left], Attribute):
            rights = _by_meaning(store, right)
            yield from ((fact, rights[key]) for key, fact in _by_meaning(store, left).items() if key in rights)
        case rows.SharedLink(_, left, right):
            shared = (pair for pair in store.links(left) if store.has_link(right, *pair))
            yield from ((edge(left, *pair), edge(right, *pair)) for pair in shared)
        case rows.Apart(_, entities):
            seen: dict[int, int] = {}
            for node in map(store.nodes.intern, entities):
                if (earlier := seen.setdefault(store.representative(node), node)) != node:
                    yield (equal(earlier, node),)
        case _:
            assert_never(row)


def _by_meaning(store: Store, role: RoleId) -> dict[Hashable, Fact]:
    links = ((node, target, store.nodes[target]) for node, target in store.links(role))
    return {(x, identity(value)): edge(role, x, y) for x, y, value in links if isinstance(value, Value)}
