"""Contraction: the most specific etypes, without the facts that the course's expansion would bring back."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import chain
from typing import Any, TypeAlias

from lode_rdf.expansion.expansion import Expansion, expand
from lode_rdf.expansion.memory.firing import install_new_rows
from lode_rdf.expansion.memory.saturation import loaded
from lode_rdf.expansion.results import ClashError
from lode_rdf.expansion.rules.symbols import Label, Stance, canonical
from lode_rdf.expansion.terminology import is_literal
from lode_rdf.logic.concepts import Not
from lode_rdf.logic.expression import walk
from lode_rdf.logic.facts import Pair
from lode_rdf.logic.graphs import trails
from lode_rdf.logic.names import TOP, Anonymous, Concept, Etype, Inverse, Property
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Instance, Statement
from lode_rdf.support.garbage import collector_paused

Typing: TypeAlias = dict[Concept, set[int]]  # the entities that have each A and each ¬A


def contract(ontology: Ontology) -> Ontology:
    """The same axioms, with an ABox that expands to the same facts about named entities. Annotated facts stay."""
    with collector_paused():
        expansion = expand(ontology)
        if expansion.clash:
            raise ClashError(expansion.clash)
        ontology = expansion.told  # with nodes of its own, which no other thread adds to
        told = set(range(len(ontology.facts.nodes)))
        typing = {concept: ids & told for concept, ids in _typing(expansion).items()}
        frame = _without_etypes(ontology)
        if spare := _spare_successors(frame, typing):
            typing = {concept: ids - spare for concept, ids in typing.items()}
            for prop, pairs in frame.facts.links.items():
                frame.facts.links[prop] = set(filter(spare.isdisjoint, pairs))
        result = _typed(frame, _essential(frame, typing))
        for statement in ontology.annotations:
            result.add(statement, result.annotations[statement][0])
        return result


def _typing(expansion: Expansion) -> Typing:
    negated = ((Not(etype), ids) for etype, ids in expansion.negated.items())
    return {concept: ids for concept, ids in chain(expansion.facts.members.items(), negated) if concept != TOP}


def _without_etypes(ontology: Ontology) -> Ontology:
    def is_typing(statement: Statement) -> bool:
        return isinstance(statement, Instance) and is_literal(statement.concept)

    frame = ontology.copy()
    frame.facts.members = defaultdict(set, {etype: ids for etype, ids in frame.facts.members.items() if etype == TOP})
    frame.compound = {statement: first for statement, first in frame.compound.items() if not is_typing(statement)}
    return frame


def _typed(frame: Ontology, typing: Typing) -> Ontology:
    result = frame.copy()
    nodes: list[Any] = result.facts.nodes
    for concept, ids in typing.items():
        if isinstance(concept, Etype):
            result.facts.members[concept] |= ids
        else:
            for node in sorted(ids):
                result.add(Instance(concept, nodes[node]))
    return result


class _Unpacking:
    """What the course's rules make of some etypes. It makes no successors, and a recognised etype is not `lacking`."""

    def __init__(self, frame: Ontology, typing: Typing) -> None:
        compiler, self.store = loaded(frame, full=False)
        self._labels: dict[Concept, Label] = {each: compiler.concepts.require(each, Stance.UNPACKED) for each in typing}
        install_new_rows(self.store)

    def assume(self, typing: Typing) -> None:
        for concept, ids in typing.items():
            self.store.add(self._labels[concept], ids)
        self.store.saturate()

    def assume_consequences(self, typing: Typing) -> None:
        """Draw what follows from the etypes, without the etypes themselves."""
        for concept, ids in typing.items():
            for listener in self.store.member_listeners[self._labels[concept]]:
                listener(ids)
        self.store.saturate()

    def lacking(self, typing: Typing) -> Typing:
        return {concept: ids - self.store.members[self._labels[concept]] for concept, ids in typing.items()}

    def pick(self, facts: Iterable[tuple[Concept, int]]) -> list[tuple[Concept, int]]:
        """Those of the facts that do not follow from the ones before."""
        picked = []
        for concept, node in facts:
            if node not in self.store.members[self._labels[concept]]:
                self.assume({concept: {node}})
                picked.append((concept, node))
        return picked


def _essential(frame: Ontology, typing: Typing) -> Typing:
    """The facts that nothing brings back, and one from each circle of facts that only bring back each other."""
    consequences, forwards = _Unpacking(frame, typing), _Unpacking(frame, typing)
    consequences.assume_consequences(typing)
    kept = consequences.lacking(typing)
    forwards.assume(kept)
    rest = [(concept, node) for concept, ids in forwards.lacking(typing).items() for node in ids]
    if rest:
        picked = forwards.pick(sorted(rest, key=lambda fact: canonical((fact[0], frame.facts.nodes[fact[1]]))))
        backwards = _Unpacking(frame, typing)  # a later pick may bring back an earlier one, never the reverse
        backwards.assume(kept)
        for concept, node in backwards.pick(reversed(picked)):
            kept[concept].add(node)
    return kept


def _spare_successors(frame: Ontology, typing: Typing) -> set[int]:
    """The trees of anonymous entities that expansion would grow again."""
    parents = _only_parents(frame)
    if not parents or any(isinstance(part, Inverse) for each in frame.compound for part in walk(each)):
        return set()  # over an inverse, a successor may be the very cause of its twin
    regrown = expand(_typed(frame, typing))
    children: defaultdict[int, list[tuple[Property, int]]] = defaultdict(list)
    twins: defaultdict[tuple[Property, int], list[int]] = defaultdict(list)
    for prop, pairs in regrown.facts.links.items():
        for source, target in pairs:
            if target >= len(frame.facts.nodes):
                twins[prop, source].append(target)
            else:
                children[source].append((prop, target))
    etypes: defaultdict[int, set[Concept]] = defaultdict(set)
    for concept, ids in _typing(regrown).items():
        for node in ids:
            etypes[node].add(concept)

    roots = [(node, twin) for node, link in parents.items() for twin in twins[link]]
    matches = [*roots]
    for node, twin in matches:  # grows as it goes, so that the children's matches come after their parent's
        matches.extend((child, below) for prop, child in children[node] for below in twins[prop, twin])
    fitting: set[Pair] = set()
    for node, twin in reversed(matches):
        below = (any((child, each) in fitting for each in twins[prop, twin]) for prop, child in children[node])
        if node in parents and etypes[node] <= etypes[twin] and all(below):
            fitting.add((node, twin))

    spare = [node for node, _ in fitting.intersection(roots)]
    return set(trails(spare, lambda node: (child for _, child in children[node])))


def _only_parents(frame: Ontology) -> dict[int, tuple[Property, int]]:
    """The one link that leads to an anonymous entity, for those of which nothing else is said but etypes and links."""
    facts = frame.facts
    anonymous = {node for node, each in enumerate(facts.nodes) if type(each) is Anonymous}
    incoming: defaultdict[int, list[tuple[Property, int]]] = defaultdict(list)
    for prop, pairs in facts.links.items() if anonymous else ():
        for source, target in pairs:
            if target in anonymous:
                incoming[target].append((prop, source))
    parts = chain.from_iterable(map(walk, chain(frame.compound, frame.annotations)))
    pinned = {facts.nodes.find(part) for part in parts if isinstance(part, Anonymous)}
    pinned.update(facts.members.get(TOP, ()), *chain.from_iterable(facts.notes.values()))
    return {node: links[0] for node, links in incoming.items() if len(links) == 1 and node not in pinned}
