"""OWL 2 DL lets links join anonymous entities only into trees that could be rolled up into concepts."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from lode_rdf.logic.graphs import components
from lode_rdf.logic.names import Anonymous, Entity
from lode_rdf.logic.profiles.results import Fault
from lode_rdf.logic.statements import Relation, Statement


def tangled_links(statements: Iterable[Statement]) -> Iterator[tuple[Relation, Fault]]:
    """The links of each group of anonymous entities that is no such tree."""
    inner: list[Relation] = []
    to_names: defaultdict[object, list[Relation]] = defaultdict(list)
    for link in statements:
        match link:
            case Relation(_, Anonymous(), Anonymous()):
                inner.append(link)
            case Relation(_, Anonymous() as end, Entity()) | Relation(_, Entity(), Anonymous() as end):
                to_names[end].append(link)
    joined: list[list[object]] = [[link.subject, link.object] for link in inner]
    groups = [*components(joined + [[end] for end in to_names])]
    group_of = {member: number for number, group in enumerate(groups) for member in group}
    edges = Counter(group_of[link.subject] for link in inner)
    for link in inner:
        if edges[number := group_of[link.subject]] >= len(groups[number]):
            yield link, Fault("the links between these anonymous entities do not form a tree")
    for group in groups:
        if all(len(to_names.get(member, ())) > 1 for member in group):
            fault = Fault("a tree of anonymous entities needs a root that has at most one link with a named entity")
            yield from ((link, fault) for member in group for link in to_names[member])
