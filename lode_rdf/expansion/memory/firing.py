"""How each kind of row fires. It listens for the labels and links of its premises, and works on the new ones only."""

from collections.abc import Hashable, Iterable, Iterator
from functools import partial
from itertools import compress, pairwise, product
from typing import assert_never

from lode_rdf.expansion.memory.inferences import Fact, Member, edge
from lode_rdf.expansion.memory.links import Links
from lode_rdf.expansion.memory.store import Store
from lode_rdf.expansion.rules import rows
from lode_rdf.expansion.rules.symbols import Label, RoleId, flipped
from lode_rdf.logic.facts import Pair
from lode_rdf.logic.values import identity


def install_new_rows(store: Store) -> None:
    """Set to work the rows that the table has gained."""
    for row in store.table.rows[store.installed :]:
        if not isinstance(row, rows.Check):  # a clash adds no fact, so it is looked for once, at the end
            _install(store, row)
    store.installed = len(store.table.rows)


def _install(store: Store, row: rows.Labelling | rows.Linking | rows.Merging) -> None:
    intern = store.nodes.intern
    match row:
        case rows.Members(why, label, nodes):
            store.add(label, set(map(intern, nodes)), why)
        case rows.Linked(why, role, source, target):
            store.link(role, [(intern(source), intern(target))], why, lambda _x, _y: ())
        case rows.Synonyms(why, entities):
            for pair in pairwise(map(intern, entities)):
                store.equate(*pair, why)
        case rows.Implies(why, label, result):
            store.on_members(label, lambda new: store.add(result, new, why, lambda x: [Member(label, x)]))
        case rows.Conjunction(_, conjuncts):
            for label in dict.fromkeys(conjuncts):
                store.on_members(label, partial(_conjoin, store, row, label))
        case rows.Excludes(_, label):
            store.on_members(label, partial(_exclude, store, row))
        case rows.Existential(_, label):  # it waits until no other rule applies
            store.on_members(label, lambda new: store.waiting[row].update(new))
        case rows.Universal(_, label, role):
            store.on_members(label, lambda new: _pass_on(store, row, store.links(role), new))
            store.on_links(role, lambda new: _pass_on(store, row, new, store.members[label]), catch_up=False)
        case rows.Source(why, role, result):
            ends = store.links(role).of
            store.on_links(
                role, lambda new: store.add(result, new.starts(), why, lambda x: [edge(role, x, ends(x)[0])])
            )
        case rows.Loop(why, role, result):
            store.on_links(role, lambda new: store.add(result, _loops(new), why, lambda x: [edge(role, x, x)]))
        case rows.ValueTest(_, role):
            store.on_links(role, partial(_test_values, store, row))
        case rows.LinksTo(_, label, _, fixed):
            store.on_members(label, partial(_link_to, store, row, None if fixed is None else intern(fixed)))
        case rows.SubRole(why, role, result):
            store.on_links(role, lambda new: store.link(result, new, why, lambda x, y: [edge(role, x, y)]))
        case rows.Composition(_, first, second, result) if first == second == result:
            store.on_links(result, partial(_close_transitively, store, row, Links([], []), set()))
        case rows.Composition(_, first, second):
            before, after = store.links(flipped(first)).of, store.links(second).of
            store.on_links(first, lambda new: _compose(store, row, {(x, z): y for x, y in new for z in after(y)}))
            store.on_links(second, lambda new: _compose(store, row, {(x, z): y for y, z in new for x in before(y)}))
        case rows.Nominal(_, label, entity):
            store.on_members(label, partial(_merge_into, store, row, intern(entity)))
        case rows.AtMostOne(_, label, role, filler):
            merge = partial(_merge_successors, store, row)
            store.on_members(label, merge)
            store.on_members(filler, lambda new: merge(store.links(flipped(role)).reached(new)))
            store.on_links(role, lambda new: merge(new.starts()), catch_up=False)
        case rows.Identifies():
            pass  # see `apply_key`
        case _:
            assert_never(row)


def _conjoin(store: Store, row: rows.Conjunction, label: Label, nodes: set[int]) -> None:
    nodes = nodes - store.members[row.result]
    for conjunct in row.conjuncts:
        if conjunct != label and not (nodes := nodes & store.members[conjunct]):
            return
    store.add(row.result, nodes, row.why, lambda node: [Member(each, node) for each in row.conjuncts])


def _exclude(store: Store, row: rows.Excludes, nodes: set[int]) -> None:
    for position, negation in enumerate(row.negations):
        if position != row.position:
            store.add(negation, nodes, row.why, lambda node: [Member(row.label, node)])


def _pass_on(store: Store, row: rows.Universal, links: Links, sources: set[int]) -> None:
    def premises(target: int) -> Iterable[Fact]:
        source = next(filter(store.members[row.label].__contains__, store.links(flipped(row.role)).of(target)))
        return Member(row.label, source), edge(row.role, source, target)

    if sources:
        store.add(row.filler, links.reached(sources), row.why, premises)


def _loops(links: Links) -> set[int]:
    return set(compress(links.sources, map(int.__eq__, links.sources, links.targets)))


def _test_values(store: Store, row: rows.ValueTest, new: Links) -> None:
    values, contains = store.symbols.concepts[row.result], store.dtypes.contains
    untested = store.values(set(new.targets) - store.members[row.result])
    store.add(row.result, {node for node, value in untested if contains(values, value)}, row.why)


def _link_to(store: Store, row: rows.LinksTo, target: int | None, nodes: set[int]) -> None:
    pairs = ((node, node if target is None else target) for node in nodes)
    store.link(row.role, pairs, row.why, lambda node, _: [Member(row.label, node)])


def _compose(store: Store, row: rows.Composition, middles: dict[Pair, int]) -> None:
    def premises(x: int, z: int) -> Iterable[Fact]:
        return edge(row.first, x, middles[x, z]), edge(row.second, middles[x, z], z)

    store.link(row.result, middles, row.why, premises)


def _close_transitively(store: Store, row: rows.Composition, steps: Links, paths: set[Pair], new: Links) -> None:
    """`steps` are the links that came from elsewhere. Paths grow by one at a time, so few are found twice."""
    fresh = set(new) - paths
    steps.extend(fresh)
    before, after = store.links(flipped(row.result)).of, steps.of
    # Only links that this rule has seen count as paths. Any other might imply itself, and so never become a step.
    middles = {(x, z): y for y, z in fresh for x in before(y) if (x, y) in paths}
    _compose(store, row, middles)
    found = fresh.union(middles)
    while longer := found - paths:
        paths.update(longer)
        middles = {(x, z): y for x, y in longer for z in after(y)}
        _compose(store, row, middles)
        found = set(middles)


def _merge_into(store: Store, row: rows.Nominal, entity: int, nodes: set[int]) -> None:
    for node in sorted(nodes):
        store.equate(node, entity, row.why, [Member(row.label, node)])


def _merge_successors(store: Store, row: rows.AtMostOne, nodes: set[int]) -> None:
    def premises(node: int, pair: Pair) -> Iterator[Fact]:
        yield Member(row.label, node)
        for successor in pair:
            yield from (edge(row.role, node, successor), Member(row.filler, successor))

    links, fillers = store.links(row.role), store.members[row.filler]
    for node in links.forking(nodes & store.members[row.label]):
        successors = [*filter(fillers.__contains__, links.of(node))]
        for other in successors[1:]:
            store.equate(successors[0], other, row.why, premises(node, (successors[0], other)))


def apply_key(store: Store, row: rows.Identifies) -> None:
    """Unlike the other rules, this one looks at all the facts, once they have come to rest."""

    def premises(*holders: tuple[int, list[int]]) -> Iterator[Fact]:
        for node, targets in holders:
            yield Member(row.label, node)
            yield from (edge(role, node, target) for role, target in zip(row.key, targets, strict=True))

    firsts: dict[tuple[Hashable, ...], tuple[int, list[int]]] = {}
    for node in filter(store.is_named, sorted(store.members[row.label] - store.merged.keys())):
        for choice in product(*(_identifiers(store, role, node).items() for role in row.key)):
            holder = node, [target for _, target in choice]
            first = firsts.setdefault(tuple(sense for sense, _ in choice), holder)
            store.equate(first[0], node, row.why, premises(first, holder))


def _identifiers(store: Store, role: RoleId, node: int) -> dict[Hashable, int]:
    """The values and named entities that a node links to, by what they mean."""
    targets = store.links(role).of(node)
    named: dict[Hashable, int] = {target: target for target in targets if store.is_named(target)}
    return named | {identity(value): target for target, value in store.values(targets)}
