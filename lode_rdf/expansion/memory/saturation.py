"""One run of the rules over one ontology."""

from collections.abc import Iterable
from itertools import chain, count
from typing import Any

from lode_rdf.expansion.memory.clashes import UniqueNames, first_clash
from lode_rdf.expansion.memory.firing import Identifies, Implies, LinksTo, Source, Universal, nominals
from lode_rdf.expansion.memory.inferences import Why
from lode_rdf.expansion.memory.store import Graph, Rule
from lode_rdf.expansion.memory.successors import Successors
from lode_rdf.expansion.results import RuleName
from lode_rdf.expansion.rules.compiler import Compiler
from lode_rdf.expansion.rules.symbols import EVERYTHING, Label, Stance, flipped
from lode_rdf.expansion.terminology import quantifier_depth
from lode_rdf.logic.concepts import OneOf, Some
from lode_rdf.logic.expression import walk
from lode_rdf.logic.facts import Nodes
from lode_rdf.logic.names import Anonymous, Concept, Entity, Inverse, ObjectProperty
from lode_rdf.logic.normal import nnf
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Relation, Remark
from lode_rdf.support import progress


def loaded(ontology: Ontology, *, full: bool, traced: bool = False) -> Compiler:
    """The ontology's rules in a graph that has its links and entities, but not yet their etypes."""
    facts = ontology.facts
    statements = [statement for statement in ontology.compound if not isinstance(statement, Remark)]
    nodes: list[Any] = facts.nodes
    for prop in (prop for prop in facts.links if prop.is_builtin):  # so that the compiler lists them
        statements += (Relation(prop, nodes[source], nodes[target]) for source, target in sorted(facts.links[prop]))
    mentioned = (part for part in chain.from_iterable(map(walk, statements)) if isinstance(part, Entity | Anonymous))
    entities = facts.declared.union(map(facts.nodes.intern, mentioned), *facts.members.values())
    graph = Graph(Nodes(facts.nodes), traced=traced)
    for prop, pairs in facts.links.items():
        graph.link(role := graph.symbols.role(prop), pairs)
        entities.update(graph.links(role).sources, graph.links(role).targets if type(prop) is ObjectProperty else ())
    graph.add(EVERYTHING, entities)
    return Compiler(graph, statements, full=full)


class Saturation:
    """The graph that the rules lead to. `clash` is the reason for one, if there is any.

    With `hiding`, no anonymous successor is spelled out, which is enough for questions about the told entities.
    """

    def __init__(
        self, ontology: Ontology, *, full: bool, unique_names: bool = False, traced: bool = False, hiding: bool = False
    ) -> None:
        self.unique_names = unique_names
        self.strangers: set[int] = set()  # the entities that only questions have mentioned
        self.compiler = loaded(ontology, full=full, traced=traced)
        self.graph = graph = self.compiler.graph
        for etype, members in ontology.facts.members.items():
            graph.add(graph.symbols.label(etype), members)
            graph.add(self.compiler.concepts.require(etype, Stance.INSISTED), members)
        if unique_names:
            graph.install(UniqueNames(Why()))
        # A chain can lead down among the anonymous entities and back up again, so those on its way must be there.
        horizon = self.compiler.roles.deepest_detour() if full else quantifier_depth(ontology)
        self._successors = Successors(graph, self.compiler.roles, horizon)
        self._successors.hiding = hiding
        self._keys = [rule for rule in graph.rules if isinstance(rule, Identifies)]
        self._walked = 0  # how many of the rules have been carried over to paths
        self._run()
        self.clash = first_clash(graph)
        self.hidden = self._name_successors(ontology)
        graph.share()

    def cut(self) -> list[int]:
        return sorted(self._successors.stubs - self.hidden)

    def holders(self, concept: Concept) -> set[int]:
        """The nodes that are known to belong to the concept. Of several synonyms, only one need be among them."""
        label = self.compiler.concepts.recognise(nnf(concept), Stance.ASKED)
        self._successors.hiding = True
        self.graph.saturate()
        while self._step():
            pass
        return self.graph.members[label]

    def _run(self) -> None:
        with progress.task("Expanding") as advance:
            self.graph.saturate()
            self._apply_keys()  # before any successor is made, so that synonyms share theirs
            while self._step() or self._apply_keys():
                advance(1)

    def _step(self) -> bool:
        return self._walk_paths() or self._successors.grow()

    def _apply_keys(self) -> bool:
        merged = len(self.graph.merged)
        for key in self._keys:
            key.apply(self.graph)
        self.graph.saturate()
        return len(self.graph.merged) > merged

    def _walk_paths(self) -> bool:
        """No link leads past a stub, so once there is one, what goes by a transitive or chained role goes on foot."""
        graph = self.graph
        if not self._successors.stubs or self._walked == len(graph.rules):
            return False
        if not self._walked:
            self._link_to_nominals()
        for rule in graph.rules[self._walked :]:
            for shortcut in self._walks_for(rule):
                graph.install(shortcut)
        self._walked = len(graph.rules)
        graph.saturate()
        return True

    def _walks_for(self, rule: Rule) -> Iterable[Implies]:
        roles = self.compiler.roles
        match rule:
            case Universal(why, label, role, filler) if roles.is_composite(role):
                yield Implies(Why(), label, roles.walker(role, self._step_to(filler, why)))
            case Source(why, role, result) if roles.is_composite(role):
                yield Implies(Why(), EVERYTHING, roles.walker(flipped(role), self._step_to(result, why)))

    def _step_to(self, result: Label, why: Why) -> Label:
        """A label that leads to the result, so that the trace names the rule."""
        self.graph.install(Implies(why, label := self.graph.symbols.unnamed_label(), result))
        return label

    def _link_to_nominals(self) -> None:
        """A path that passes a stub can still end at a named entity, and then it is a link."""
        graph, concepts = self.graph, self.compiler.concepts
        entities = sorted(nominals(graph))
        for prop, role in [*graph.symbols.roles().items()]:
            if isinstance(prop, ObjectProperty) and self.compiler.roles.is_composite(role):
                for nominal in entities:
                    for direction in prop, Inverse(prop):
                        label = concepts.recognise(Some(direction, OneOf((graph.nodes[nominal],))))
                        graph.install(LinksTo(Why(RuleName.CHAIN), label, graph.symbols.role(direction), nominal))

    def _name_successors(self, ontology: Ontology) -> set[int]:
        """Number the successors that remain, and return the generated nodes that are not shown."""
        graph, shown = self.graph, self._successors.shown
        hidden = {node for node in graph.generated if node < 0 or node in graph.merged}
        if shown:
            ranked = sorted(shown, key=hidden.__contains__)
            numbers = dict(zip(ranked, count(ontology.last_anonymous() + 1), strict=False))
            graph.nodes.extend(Anonymous(numbers[node]) for node in shown)
        return hidden
