"""What a knowledge base holds, and how that changes when it is told more or edited."""

from collections.abc import Callable, Iterable
from copy import copy
from typing import Any, TypeVar

from lode_rdf.errors import LodeError, Warn
from lode_rdf.formats.verbatim import NO_DOCUMENTS, SourceDocuments
from lode_rdf.logic.conformance import conformed
from lode_rdf.logic.expression import Expression
from lode_rdf.logic.names import DEFAULT_NAMESPACE, LABEL, PREFERRED_LABEL, Name, names_in
from lode_rdf.logic.ontology import Ontology, merged
from lode_rdf.logic.pitfalls import several_domains_or_ranges
from lode_rdf.logic.statements import Domain, Link, Range, Statement
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.notation.guesses import revise_guesses
from lode_rdf.notation.manuscript import Change, Manuscript, Passage, Renaming
from lode_rdf.notation.reader import read
from lode_rdf.support.folding import folded
from lode_rdf.support.wording import some_of

T = TypeVar("T")


def checked_statements(told: object, verb: str = "told") -> list[Statement]:
    """One statement object or several, each well-formed and with its Python values converted."""
    given: list[Any] = [*told] if isinstance(told, Iterable) else [told]
    for each in given:
        if not isinstance(each, Statement):
            shown = conformed(each) if isinstance(each, Expression) else each
            raise LodeError(f"only statements can be {verb}, and {shown} is not one")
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
        self._changes: list[Change] = []  # to the origin's manuscript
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
        return self._origin.plus(self._told, self._changes)

    @property
    def manuscript(self) -> Manuscript:
        return self._origin.manuscript.after(self._changes)

    @property
    def closure(self) -> Ontology:
        """The own statements and the imported ones."""
        if self._closure is None:
            self._closure = self.own if self._imported is None else merged(self._parts())
        return self._closure

    def snapshot(self) -> "Contents":
        """To read from: no later change shows in it."""
        self._is_lent = True
        twin = copy(self)
        twin._told, twin._changes = [*self._told], [*self._changes]
        return twin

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
        self._mark_prefixes(news, names)
        self._vocabulary.learn(names)
        self.note(Passage(told, None, (*news.sources.values(),)) if isinstance(told, str) else None)
        unloaded = tuple(iri for iri in news.header.imports if iri not in self._own.header.imports)
        self._own.update(news)
        if self._origin.parts:
            self._told.append(news)
        self._own.guessed -= set(names) - news.guessed
        self._closure = None
        puns = {name.iri for name in names if len(self._vocabulary.names(name.iri)) > 1}
        # A retracted name that comes back as another kind is no pun.
        outdated = {name for name in self._own.former if name.iri in puns} if puns else set()
        self._own.former -= outdated
        has_remarks = next(news.remarks(), None) is not None
        if (has_remarks and news.annotations) or outdated:
            self._vocabulary.forget()
        elif has_remarks or any(name.iri in (LABEL.iri, PREFERRED_LABEL.iri) for name in names):
            self._vocabulary.forget_notes()
        if puns:
            guessed = set(self._own.guessed)
            revise_guesses(self._own, self._vocabulary)
            self._own.former -= guessed - self._own.guessed
        if any(isinstance(each, Domain | Range | Link) for each in news.compound):
            self._warn_of_pitfalls()
        if news.header.imports:
            self._own.header.missing_imports += unloaded
            self._warn(f"a told import is recorded but not loaded: {some_of(news.header.imports)}")

    def revise(self, own: Ontology, renaming: Renaming | None = None, *, keeps_names: bool = False) -> None:
        """Take an edited ontology in place of the own one."""
        self.note(renaming)
        self._origin, self._told, self._changes = self._origin.plus([], self._changes).edited(own), [], []
        self._own, self._closure, self._is_lent = own, None, True
        self._vocabulary = self._vocabulary.carried_over(self._parts()) if keeps_names else Vocabulary(self._parts())
        self._vocabulary.forget_notes()

    def note(self, change: Change) -> None:
        """For the manuscript."""
        if change or not self._changes:
            self._changes.append(change)

    def review(self) -> None:
        """For what was just loaded: settle the kinds that one file guessed and another knows, and warn of pitfalls."""
        revise_guesses(self._own, self._vocabulary)
        self._warn_of_pitfalls()

    def _mark_prefixes(self, news: Ontology, names: list[Name]) -> None:
        """Those that come with the told names, so that retracting the statements leaves no trace of them."""
        header = self._own.header
        for key, namespace in news.header.prefixes.items():
            if key not in header.prefixes and any(name.iri.startswith(namespace) for name in names):
                header.told_prefixes |= {key}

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
            if news.header.prefixes.get("") == DEFAULT_NAMESPACE and self._lacks_default_prefix():
                del news.header.prefixes[""]
            return news
        return Ontology(told, nodes=nodes)

    def _lacks_default_prefix(self) -> bool:
        """Whether it has names in the default namespace and no prefix for that, as when it came from N-Triples."""
        names = () if "" in self._vocabulary.prefixes else self._vocabulary.all_names()
        return any(name.iri.startswith(DEFAULT_NAMESPACE) and name not in self._own.former for name in names)

    def _parts(self) -> list[Ontology]:
        return [self._own] if self._imported is None else [self._own, self._imported]
