"""What a knowledge base holds, and how that changes when it is told more."""

from collections.abc import Iterable

from lode_rdf.errors import LodeError, Warn
from lode_rdf.logic.names import DEFAULT_NAMESPACE, names_in
from lode_rdf.logic.ontology import Ontology, merged
from lode_rdf.logic.statements import Domain, Link, Range, Statement
from lode_rdf.logic.traps import several_domains_or_ranges
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.notation.reader import read
from lode_rdf.notation.settling import settle
from lode_rdf.wording import some_of


class Contents:
    """An ontology that has been lent out never changes: the next addition works on a copy."""

    def __init__(self, own: Ontology, imported: Ontology | None, warn: Warn, *, is_lent: bool = False) -> None:
        self._own = own
        self._imported = imported
        self._closure: Ontology | None = None
        self._is_lent = is_lent
        self._warn = warn
        self.vocabulary = Vocabulary(self._parts())

    @property
    def own(self) -> Ontology:
        self._is_lent = True
        return self._own

    @property
    def imported(self) -> Ontology | None:
        return self._imported

    @property
    def closure(self) -> Ontology:
        """The own statements and the imported ones."""
        if self._closure is None:
            self._closure = self.own if self._imported is None else merged(self._parts())
        return self._closure

    def add(self, told: str | Iterable[Statement] | Ontology) -> None:
        """All of it, or on an error nothing."""
        news = self._as_ontology(told)
        if self._is_lent:
            self._own, self._is_lent = self._own.copy(), False
            self.vocabulary.ontologies = self._parts()
        names = [name for each in news.told() for name in names_in(each.statement)]
        self.vocabulary.learn(names)
        self._own.update(news)
        self._own.guessed -= set(names) - news.guessed
        self._closure = None
        if next(news.remarks(), None):
            self.vocabulary.forget()
        if any(len(self.vocabulary.names(name.iri)) > 1 for name in names):
            settle(self._own, self.vocabulary)
        if any(isinstance(each, Domain | Range | Link) for each in news.compound):
            self._warn_of_traps()
        if news.header.imports:
            self._warn(f"a told import is recorded but not loaded: {some_of(news.header.imports)}")

    def review(self) -> None:
        """For what was just loaded: settle the kinds that one file guessed and another knows, and warn of traps."""
        settle(self._own, self.vocabulary)
        self._warn_of_traps()

    def _warn_of_traps(self) -> None:
        for warning in several_domains_or_ranges(axiom for part in self._parts() for axiom in part.axioms()):
            self._warn(warning)

    def _as_ontology(self, told: str | Iterable[Statement] | Ontology) -> Ontology:
        if isinstance(told, Ontology):
            return told.apart_from(self._parts())
        nodes = self._own.facts.nodes
        if isinstance(told, str):
            namespace = self._own.header.prefixes.get("", DEFAULT_NAMESPACE)
            return read(told, vocabulary=self.vocabulary, nodes=nodes, namespace=namespace, warn=self._warn)
        statements = list(told)
        if strays := [each for each in statements if not isinstance(each, Statement)]:
            raise LodeError(f"only statements can be told, and {strays[0]} is not one")
        return Ontology(statements, nodes=nodes)

    def _parts(self) -> list[Ontology]:
        return [self._own] if self._imported is None else [self._own, self._imported]
