"""The course's kinds of theory. Each check gives the first statement that rules its kind out, or None."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from lode_rdf.expansion.languages import fault_in_definition
from lode_rdf.expansion.results import TheoryKind
from lode_rdf.expansion.terminology import (
    Definition,
    DefinitionCycleError,
    definitions,
    in_order_of_use,
    is_proper_etype,
)
from lode_rdf.logic.concepts import Not, Restriction, conjuncts, intersection
from lode_rdf.logic.names import Concept, Etype, names_in
from lode_rdf.logic.statements import Disjointness, Equivalence, Inclusion, Statement


class Obstacle(NamedTuple):
    statement: Statement | None  # None where something is missing
    reason: str


_Parts: TypeAlias = tuple[list[Etype], list[Concept]]  # the named conjuncts of a definition, and the others
_NO_DEFINITION = Obstacle(None, "nothing is defined")


class Theory:
    """The statements of a TBox that are about etypes. `A ⊥ B` counts as `A ⊑ ¬B`.

    The kinds that are made of genus and differentia need disjointness, and so do not count it as a definition.
    """

    def __init__(self, tbox: Sequence[Statement]) -> None:
        self._apart = {each: groups for each in tbox if (groups := _kept_apart(each))}
        defining = definitions(tbox)
        self._told = [each for statement in tbox for each in _as_definitions(statement, defining)]
        self._proper = [each for each in self._told if each.statement not in self._apart]
        self._labels = {each.etype for each in self._proper if isinstance(each.statement, Equivalence)}
        general = (each for each in tbox if each not in defining and each not in self._apart)
        self._general = _first(Obstacle(each, "it is not A ≡ C or A ⊑ C with a named etype A") for each in general)
        self._groups: defaultdict[Concept, list[frozenset[Concept]]] = defaultdict(list)
        for group in (group for groups in self._apart.values() for group in groups):
            for etype in group:
                self._groups[etype].append(group)
        self.cycle = _cycle(self._proper)
        self.obstacles = self._obstacles()
        if self.obstacles[TheoryKind.TERMINOLOGY]:
            self.cycle = self.cycle or _cycle(self._told)

    def _obstacles(self) -> dict[TheoryKind, Obstacle | None]:
        general, proper = self._general, self._proper
        inclusions = (each.statement for each in self._told if not isinstance(each.statement, Equivalence))
        basis = (
            general or _redefinition(proper) or _circularity(proper, self.cycle) or (None if proper else _NO_DEFINITION)
        )
        grammar = basis or self._outside_the_grammar()
        ontology = basis or self._outside_a_tree(proper, with_properties=False)
        knowledge = basis or self._outside_a_tree(proper, with_properties=True)
        teleology = (
            basis or self._folded() or (grammar and self._outside_a_tree(_refolded(proper), with_properties=True))
        )
        terminology = None
        if grammar and knowledge and teleology:
            terminology = general or _redefinition(self._told) or _circularity(self._told, _cycle(self._told))
        return {
            TheoryKind.GENERAL: None,
            TheoryKind.DEFINITIONAL: general,
            TheoryKind.STRONGLY_DEFINITIONAL: general
            or _first(Obstacle(each, "it is not A ≡ C") for each in inclusions),
            TheoryKind.TERMINOLOGY: terminology,
            TheoryKind.ONTOLOGY: ontology,
            TheoryKind.LANGUAGE_TELEONTOLOGY: ontology,  # a subtree, seen alone, is a tree
            TheoryKind.KNOWLEDGE_TELEONTOLOGY: knowledge,
            TheoryKind.LODE_TELEONTOLOGY: grammar,
            TheoryKind.TELEOLOGY: teleology,
        }

    def _outside_the_grammar(self) -> Obstacle | None:
        for etype, body, statement in self._told:
            if isinstance(statement, Equivalence):
                if fault := fault_in_definition(body, self._labels):
                    return Obstacle(statement, fault)
            elif statement not in self._apart or not self._labels.issuperset([etype, *names_in(body)]):
                return Obstacle(statement, "⊑ may only keep two defined etypes apart")
        return None

    def _folded(self) -> Obstacle | None:
        uses = ((each, name) for each in self._proper for name in names_in(each.body) if name in self._labels)
        return _first(Obstacle(each.statement, f"the defined etype {name} is not unfolded") for each, name in uses)

    def _outside_a_tree(self, told: list[Definition], *, with_properties: bool) -> Obstacle | None:
        parts = {each.etype: _parts(each.body) for each in told}
        root = _root(parts.values(), self._labels)
        above: dict[Etype, tuple[Etype, Etype]] = {}  # the genus and the differentia of each node
        siblings: defaultdict[Etype, list[Etype]] = defaultdict(list)
        for etype, _, statement in told:
            named, others = parts[etype]
            genus = next((each for each in named if each in self._labels), root if root in named else None)
            if not isinstance(statement, Equivalence):
                return Obstacle(statement, "⊑ may only keep etypes apart")
            if fault := _fault_in_shape(named, others, with_properties):
                return Obstacle(statement, fault)
            if genus is None:
                return Obstacle(statement, f"it is not below the root {root}")
            if others:
                continue
            differentia = next(each for each in named if each != genus)
            if differentia in self._labels:
                return Obstacle(statement, f"its differentia {differentia} is not primitive")
            if genus != root and parts[genus][1]:
                return Obstacle(
                    statement, f"its genus {genus} is described by properties, and so is no node of the tree"
                )
            if rival := next((each for each in siblings[genus] if not self._are_apart(each, differentia)), None):
                return Obstacle(
                    statement, f"nothing makes its differentia {differentia} disjoint from a sibling's, {rival}"
                )
            siblings[genus].append(differentia)
            above[etype] = genus, differentia
        repeats = ((each, name) for each in told if (name := _repeated_differentia(each.etype, above)))
        return _first(Obstacle(each.statement, f"its differentia {name} is used above it") for each, name in repeats)

    def _are_apart(self, one: Etype, other: Etype) -> bool:
        return one != other and any(other in group for group in self._groups.get(one, ()))


def _first(obstacles: Iterator[Obstacle]) -> Obstacle | None:
    return next(obstacles, None)


def _kept_apart(statement: Statement) -> list[frozenset[Concept]]:
    """The sets of pairwise disjoint names, if that is all that a statement says."""
    match statement:
        case Disjointness(operands) if all(map(is_proper_etype, operands)):
            return [frozenset(operands)]
        case Inclusion(etype, body) if is_proper_etype(etype):
            others = [each.operand if isinstance(each, Not) else None for each in conjuncts(body)]
            named = [*filter(is_proper_etype, others)]
            return [frozenset((etype, other)) for other in named] if len(named) == len(others) else []
    return []


def _as_definitions(statement: Statement, defining: dict[Statement, Definition]) -> list[Definition]:
    if isinstance(statement, Disjointness) and _kept_apart(statement):
        # Each name is kept from all later ones, which it reaches through the next.
        names = filter(is_proper_etype, statement.operands)
        return [Definition(one, Not(other), statement) for one, other in pairwise(names)]
    return [defining[statement]] if statement in defining else []


def _redefinition(told: Iterable[Definition]) -> Obstacle | None:
    seen: set[Etype] = set()
    for etype, _, statement in told:
        if etype in seen:
            return Obstacle(statement, f"it defines {etype} a second time")
        seen.add(etype)
    return None


def _cycle(told: Iterable[Definition]) -> DefinitionCycleError | None:
    bodies: defaultdict[Etype, list[Concept]] = defaultdict(list)
    for each in told:
        bodies[each.etype].append(each.body)
    try:
        in_order_of_use(bodies)
    except DefinitionCycleError as cycle:
        return cycle
    return None


def _circularity(told: list[Definition], cycle: DefinitionCycleError | None) -> Obstacle | None:
    if cycle is None:
        return None
    first = cycle.etypes[0]
    return Obstacle(next(each.statement for each in told if each.etype == first), f"{first} uses itself ({cycle.path})")


def _parts(body: Concept) -> _Parts:
    operands = conjuncts(body)
    return [*filter(is_proper_etype, operands)], [each for each in operands if not is_proper_etype(each)]


def _root(parts: Iterable[_Parts], labels: set[Etype]) -> Etype | None:
    """The primitive etype that the topmost definitions share, or as many of the first ones as do."""
    shared: list[Etype] = []
    for named, _ in parts:
        if labels.isdisjoint(named):
            shared = [each for each in shared if each in named] or shared or named
    return next(iter(shared), None)


def _fault_in_shape(named: list[Etype], others: list[Concept], with_properties: bool) -> str | None:
    def is_property(concept: Concept) -> bool:
        return isinstance(concept.operand if isinstance(concept, Not) else concept, Restriction)

    if not named or len(named) + len(others) < 2:
        return "it is not a named genus ⊓ a differentia"
    if stray := next((each for each in others if not (with_properties and is_property(each))), None):
        return f"its differentia {stray} is not a primitive etype{' or a property' * with_properties}"
    if len(named) > (1 if others else 2):
        return f"it adds more to its genus than one primitive etype{', or than properties alone' * with_properties}"
    return None


def _repeated_differentia(etype: Etype, above: dict[Etype, tuple[Etype, Etype]]) -> Etype | None:
    if etype not in above:
        return None
    node, own = above[etype]
    while node in above:
        node, differentia = above[node]
        if differentia == own:
            return own
    return own if node == own else None


def _refolded(unfolded: list[Definition]) -> list[Definition]:
    """Definitions that unfold to these: the primitives of a node give way to its name."""
    parts = {each.etype: _parts(each.body) for each in unfolded}
    nodes = {frozenset(named): etype for etype, (named, others) in parts.items() if len(named) > 1 and not others}

    def refolded(named: list[Etype], others: list[Concept]) -> Concept:
        for own in [[]] if others else ([each] for each in reversed(named)):
            if genus := nodes.get(frozenset(named).difference(own)):
                return intersection([genus, *own, *others])
        return intersection([*named, *others])

    return [each._replace(body=refolded(*parts[each.etype])) for each in unfolded]
