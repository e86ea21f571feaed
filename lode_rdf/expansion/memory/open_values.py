"""The statements that the rules could use, and that the facts at hand may yet have kept from their full effect."""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import combinations

from lode_rdf.expansion.results import Unused
from lode_rdf.expansion.rules.compiler import Compiler
from lode_rdf.expansion.rules.symbols import EVERYTHING
from lode_rdf.logic.concepts import AtMost, Cardinality, Exactly, HasValue, OneOf, Only, Some
from lode_rdf.logic.expression import Expression, walk
from lode_rdf.logic.names import DATA, Attribute, Concept, Dtype, Value
from lode_rdf.logic.statements import Characteristic, Link, NegativeRelation, Range, Trait
from lode_rdf.logic.values import is_ill_typed, same_value


def past_a_cut(compiler: Compiler) -> Iterator[Unused]:
    return (Unused(each, "a path past a cut cycle", partly=True) for each in compiler.roles.far_reaching())


def on_open_values(compiler: Compiler) -> Iterator[Unused]:
    """A rule passes over a value that it cannot place, such as an ill-typed one."""
    graph, dtypes = compiler.graph, compiler.concepts.dtypes
    roles = graph.symbols.roles()

    def values(nodes: Iterable[int]) -> list[Value]:
        return [value for value in map(graph.nodes.__getitem__, nodes) if type(value) is Value]

    @cache
    def has_unplaced(attribute: Attribute, within: Concept) -> bool:
        nodes = set(graph.links(roles[attribute]).targets)
        if isinstance(within, Dtype) and not within.is_builtin and within not in dtypes.definitions:
            nodes -= graph.members[graph.symbols.label(within)]  # such a dtype holds whatever a rule puts in it
        return any(is_ill_typed(value) or dtypes.contains(within, value) is None for value in values(nodes))

    @cache
    def has_incomparable(attribute: Attribute) -> bool:
        links = graph.links(roles[attribute])
        groups = (values(links.of(node)) for node in links.forking(graph.members[EVERYTHING]))
        return any(same_value(*pair) is None for group in groups for pair in combinations(group, 2))

    def is_open(part: Expression) -> bool:
        if not isinstance(attribute := getattr(part, "property", None), Attribute) or attribute not in roles:
            return False
        match part:
            case Characteristic(Trait.FUNCTIONAL) | AtMost() | Exactly() if has_incomparable(attribute):
                return True
            case Some(_, within) | Only(_, within) | Cardinality(_, _, within) | Range(_, within) | Link(_, _, within):
                return within != DATA and has_unplaced(attribute, within)
            case HasValue(_, value) | NegativeRelation(_, _, value):
                return has_unplaced(attribute, OneOf((value,)))
        return False

    if any(isinstance(prop, Attribute) and graph.pairs[role] for prop, role in roles.items()):
        for statement in compiler.statements:
            if any(map(is_open, walk(statement))):
                yield Unused(statement, "a value whose meaning is not known", partly=True)
