"""How a cycle is cut without losing a fact about a named entity.

What a stub's successors would have told it is worked out on a *prototype*, a hidden node that starts with the stub's
labels and nothing else. Whatever the prototype comes to have therefore holds for the stub, which copies it and passes
it on to its parent as usual. A prototype has successors, but they are stubs in their turn. There are only so many sets
of labels, so this ends.

A nominal can force a prototype to merge with an older node. Then anything with those labels is that node, the stub too.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable

from lode_rdf.expansion.memory.inferences import Fact, Member, Reason, Why, equal
from lode_rdf.expansion.memory.store import Graph, MemberPremises
from lode_rdf.expansion.rules.symbols import Label


class Prototypes:
    def __init__(self, graph: Graph, new_node: Callable[[], int]) -> None:
        self.graph = graph
        self._new_node = new_node
        self._seeds: dict[int, frozenset[Label]] = {}  # the labels that each prototype started with
        self._by_seeds: dict[frozenset[Label], int] = {}
        self._prototype_of: dict[int, int] = {}
        self._followers: defaultdict[int, set[int]] = defaultdict(set)

    def __contains__(self, node: int) -> bool:
        return node in self._seeds

    def lead(self, stubs: set[int]) -> set[int]:
        """Give each stub a prototype that has all of its labels, and copy what the prototype has beyond them.

        Returns the nodes that turn out to be one with their prototype.
        """
        graph = self.graph
        changed, graph.changed = graph.changed, set()
        affected = (changed & stubs).union(*(self._followers.get(node, ()) for node in changed))
        copies: defaultdict[tuple[int, Label], set[int]] = defaultdict(set)
        unique = set()
        for stub in sorted(stub for stub in affected & stubs if stub not in graph.merged):
            labels, prototype = graph.watched[stub], self._prototype_of.get(stub)
            if prototype is None or not labels <= graph.watched[prototype]:
                if prototype is not None:
                    self._followers[prototype].remove(stub)
                prototype = self._prototype_of[stub] = self._prototype_for(stub)
                self._followers[prototype].add(stub)
            if prototype in graph.merged:
                unique.add(stub)
                same = graph.representative(prototype)
                why, premises = self._reason(prototype, equal(prototype, same))
                graph.equate(stub, same, why, premises(stub))
            for label in graph.watched[prototype] - labels:
                copies[prototype, label].add(stub)
        for (prototype, label), followers in sorted(copies.items()):
            graph.add(label, followers, *self._reason(prototype, Member(label, prototype)))
        return set(map(graph.representative, unique))

    def _prototype_for(self, stub: int) -> int:
        labels = frozenset(self.graph.watched[stub])
        if labels not in self._by_seeds:
            prototype = self._new_node()
            self._by_seeds[labels], self._seeds[prototype] = prototype, labels
            for label in sorted(labels):
                self._seed(prototype, label, stub)
        return self._by_seeds[labels]

    def _seed(self, prototype: int, label: Label, stub: int) -> None:
        self.graph.add(label, {prototype}, Why(), lambda _: [Member(label, stub)])

    def _reason(self, prototype: int, conclusion: Fact) -> tuple[Why, MemberPremises]:
        """A stub's reason is the prototype's, with the stub in the place of the prototype."""
        graph, seeds = self.graph, self._seeds[prototype]

        def is_seed(fact: Fact) -> bool:
            return isinstance(fact, Member) and fact.node == prototype and fact.label in seeds

        def premises(stub: int) -> Iterable[Fact]:
            return (
                Member(fact.label, stub) if isinstance(fact, Member) and is_seed(fact) else fact for fact in grounds
            )

        reason = Reason(Why(), (conclusion,))
        if graph.reasons:
            reason = graph.reasons.flattened(reason, is_seed)
        grounds = reason.premises
        return reason.why, premises
