"""What a knowledge base holds, and how that changes when it is told more."""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from lode_rdf.errors import LodeError, Warn
from lode_rdf.formats.verbatim import NO_DOCUMENTS, SourceDocuments
from lode_rdf.logic.conformance import conformed
from lode_rdf.logic.expression import Expression
from lode_rdf.logic.names import DEFAULT_NAMESPACE, names_in
from lode_rdf.logic.ontology import Ontology, merged
from lode_rdf.logic.pitfalls import several_domains_or_ranges
from lode_rdf.logic.statements import Domain, Link, Range, Statement
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.notation.guesses import revise_guesses
from lode_rdf.notation.reader import read
from lode_rdf.support.folding import folded
from lode_rdf.support.wording import some_of

T = TypeVar("T")


def checked_statements(told: object) -> list[Statement]:
    """One statement object or several, each well-formed and with its Python values converted."""
    given: list[Any] = [*told] if isinstance(told, Iterable) else [told]
    for each in given:
        if not isinstance(each, Statement):
            shown = conformed(each) if isinstance(each, Expression) else each
            raise LodeError(f"only statements can be told, and {shown} is not one")
    return [*map(conformed, given)]


class Contents:
    """An ontology or a vocabulary that has been lent out never changes: the next addition works on a copy."""

    def __init__(
        self,
        own: Ontology,
        imported: Ontology | None,
        warn: Warn,
        origin: SourceDocuments = NO_DOCUMENTS,
        *,
        is_lent: bool = False,
    ) -> None:
        self._own = own
        self._imported = imported
        self._closure: Ontology | None = None
        self._origin = origin
        self._told: list[Ontology] = []  # since the origin
        self._is_lent = is_lent or own in origin.parts
        self._warn = warn
        self._vocabulary = Vocabulary(self._parts())

    @property
    def own(self) -> Ontology:
        self._is_lent = True
        return self._own

    @property
    def vocabulary(self) -> Vocabulary:
        self._is_lent = True
        return self._vocabulary

    @property
    def imported(self) -> Ontology | None:
        return self._imported

    @property
    def origin(self) -> SourceDocuments:
        return self._origin.plus(self._told)

    @property
    def closure(self) -> Ontology:
        """The own statements and the imported ones."""
        if self._closure is None:
            self._closure = self.own if self._imported is None else merged(self._parts())
        return self._closure

    def read(self, reader: Callable[[Any, Vocabulary], T], given: object) -> T:
        """What a reader makes of a text or an object. Nothing is lent, so the next addition need not copy."""
        return reader(conformed(given) if isinstance(given, Expression) else given, self._vocabulary)

    def add(self, told: str | Iterable[Statement] | Ontology) -> None:
        """All of it, or on an error nothing."""
        news = self._as_ontology(told)
        if self._is_lent:
            self._own, self._is_lent = self._own.copy(), False
            self._vocabulary = self._vocabulary.carried_over(self._parts())
        names = [name for each in news.told() for name in names_in(each.statement)]
        self._vocabulary.learn(names)
        unloaded = tuple(iri for iri in news.header.imports if iri not in self._own.header.imports)
        self._own.update(news)
        if self._origin.parts:
            self._told.append(news)
        self._own.guessed -= set(names) - news.guessed
        self._closure = None
        if next(news.remarks(), None):
            self._vocabulary.forget()
        if any(len(self._vocabulary.names(name.iri)) > 1 for name in names):
            revise_guesses(self._own, self._vocabulary)
        if any(isinstance(each, Domain | Range | Link) for each in news.compound):
            self._warn_of_pitfalls()
        if news.header.imports:
            self._own.header.missing_imports += unloaded
            self._warn(f"a told import is recorded but not loaded: {some_of(news.header.imports)}")

    def review(self) -> None:
        """For what was just loaded: settle the kinds that one file guessed and another knows, and warn of pitfalls."""
        revise_guesses(self._own, self._vocabulary)
        self._warn_of_pitfalls()

    def _warn_of_pitfalls(self) -> None:
        for warning in several_domains_or_ranges(axiom for part in self._parts() for axiom in part.axioms()):
            self._warn(warning)

    def _as_ontology(self, told: str | Iterable[Statement] | Ontology) -> Ontology:
        if isinstance(told, Ontology):
            return told.apart_from(self._parts())
        nodes = self._own.facts.nodes
        if isinstance(told, str):
            namespace = self._own.header.prefixes.get("", DEFAULT_NAMESPACE)
            warnings: list[str] = []
            news = read(told, vocabulary=self._vocabulary, nodes=nodes, namespace=namespace, warn=warnings.append)
            for warning in folded(warnings):
                self._warn(warning)
            return news
        return Ontology(told, nodes=nodes)

    def _parts(self) -> list[Ontology]:
        return [self._own] if self._imported is None else [self._own, self._imported]
