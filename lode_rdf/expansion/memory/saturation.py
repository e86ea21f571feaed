"""One run of the rules over one ontology."""

from itertools import count
from typing import Any

from lode_rdf.expansion.memory.blocking import Blocking
from lode_rdf.expansion.memory.clashes import clashes
from lode_rdf.expansion.memory.firing import apply_key, install_new_rows
from lode_rdf.expansion.memory.store import Store
from lode_rdf.expansion.memory.successors import Successors
from lode_rdf.expansion.rules.compiler import Compiler
from lode_rdf.expansion.rules.rows import Identifies
from lode_rdf.expansion.rules.symbols import EVERYTHING, Stance
from lode_rdf.logic.facts import Nodes
from lode_rdf.logic.names import Anonymous, Concept, ObjectProperty
from lode_rdf.logic.normal import nnf
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Relation, Remark
from lode_rdf.support import progress


def loaded(ontology: Ontology, *, full: bool, traced: bool = False) -> tuple[Compiler, Store]:
    """The ontology's rules, and a store that has its links and entities, but not yet their etypes."""
    facts = ontology.facts
    statements = [statement for statement in ontology.compound if not isinstance(statement, Remark)]
    nodes: list[Any] = facts.nodes
    for prop in (prop for prop in facts.links if prop.is_builtin):  # so that the compiler lists them
        statements += (Relation(prop, nodes[source], nodes[target]) for source, target in sorted(facts.links[prop]))
    compiler = Compiler(statements, full=full)
    entities = facts.declared.union(map(facts.nodes.intern, compiler.entities), *facts.members.values())
    store = Store(Nodes(facts.nodes), compiler.table, compiler.concepts.dtypes, traced=traced)
    for prop, pairs in facts.links.items():
        store.link(role := store.symbols.role(prop), pairs)
        entities.update(store.links(role).sources, store.links(role).targets if type(prop) is ObjectProperty else ())
    if full and not entities:  # the domain is never empty
        entities.update(store.new_hidden(1))
    store.add(EVERYTHING, entities)
    install_new_rows(store)
    return compiler, store


class Saturation:
    """The facts that the rules lead to. `clash` is the reason for one, if there is any.

    With `hiding`, no anonymous successor is spelled out, which is enough for questions about the told entities.
    """

    def __init__(
        self, ontology: Ontology, *, full: bool, unique_names: bool = False, traced: bool = False, hiding: bool = False
    ) -> None:
        self.unique_names = unique_names
        self.strangers: set[int] = set()  # the entities that only questions have mentioned
        self.compiler, self.store = compiler, store = loaded(ontology, full=full, traced=traced)
        for etype, members in ontology.facts.members.items():
            store.add(store.symbols.label(etype), members)
            store.add(compiler.concepts.require(etype, Stance.UNPACKED), members)
        self.blocking = Blocking(store, compiler, ontology)
        self._successors = Successors(store, self.blocking, compiler.paths.rbox)
        self._successors.hiding = hiding
        self._keys = [row for row in store.table.rows if isinstance(row, Identifies)]
        with progress.task("Expanding") as advance:
            install_new_rows(store)
            store.saturate()
            self._apply_keys()  # before any successor is made, so that synonyms share theirs
            while self._step() or self._apply_keys():
                advance(1)
        self.clash = next(clashes(store, unique_names=unique_names), None)
        self.hidden = {node for node in store.generated if node < 0 or node in store.merged}
        self._number_successors(ontology.last_anonymous() + 1 if store.shown_count else 0)
        store.share()

    def holders(self, concept: Concept) -> set[int]:
        """The nodes that are known to belong to the concept. Of several synonyms, only one need be among them."""
        label = self.compiler.concepts.recognise(nnf(concept), Stance.ASKED)
        self.resume()
        return self.store.members[label]

    def resume(self) -> None:
        """Go on with the rows and the facts that have come since. All further successors are hidden."""
        self._successors.hiding = True
        install_new_rows(self.store)
        self.store.saturate()
        while self._step():
            pass

    def _step(self) -> bool:
        return self.blocking.follow_automata() or self._successors.grow()

    def _apply_keys(self) -> bool:
        merged = len(self.store.merged)
        for key in self._keys:
            apply_key(self.store, key)
        self.store.saturate()
        return len(self.store.merged) > merged

    def _number_successors(self, first: int) -> None:
        """Those that were merged away come last, so that the others' numbers have no gaps."""
        nodes = self.store.nodes
        shown = range(len(nodes), len(nodes) + self.store.shown_count)
        numbers = dict(zip(sorted(shown, key=self.hidden.__contains__), count(first), strict=False))
        nodes.extend(Anonymous(numbers[node]) for node in shown)
