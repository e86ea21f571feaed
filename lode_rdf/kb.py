"""`KnowledgeBase`: Tell and Ask. It reads what it is given, and hands the work to an engine."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Any, TypeVar, cast

from lode_rdf.contents import Contents, checked_statements
from lode_rdf.errors import LodeError
from lode_rdf.formats.verbatim import UNKNOWN, Origin
from lode_rdf.logic.answer import Answer, Found, Query, Question
from lode_rdf.logic.conformance import conformed
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Assertion, Statement
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.notation.naming import Naming
from lode_rdf.notation.printer import Printer
from lode_rdf.notation.questions import read_query, read_question, read_term
from lode_rdf.notation.reader import read
from lode_rdf.reasoner.traps import warn_of_merges
from lode_rdf.showable import Showable

if TYPE_CHECKING:  # an engine is imported by the first call that needs it
    from rdflib import Graph

    from lode_rdf.comparison import Answers, Comparison, Difference
    from lode_rdf.expansion import Expansion, Profile
    from lode_rdf.models import ClosedWorld, Model
    from lode_rdf.reasoner import Reasoner
    from lode_rdf.reasoner.results import Diagnosis, Explanation, Taxonomy
    from lode_rdf.shapes.results import Validation

T = TypeVar("T")

REASONERS = ("hermit", "pellet")
ENGINES = (*REASONERS, "expansion")

_WARNING = threading.Lock()  # not the knowledge base's own, for which an engine must never wait


class KnowledgeBase(Showable):
    """A TBox and an ABox. `load`, `parse`, `from_rdflib` and `from_owlready` make one with contents.

    `timeout` bounds, in seconds, each call to a reasoner or to the model finder.
    """

    def __init__(self, *, unique_names: bool = False, timeout: float | None = None) -> None:
        self.unique_names = unique_names
        self.timeout = timeout
        self.warnings: list[str] = []
        self._lock = threading.RLock()
        self._engines: dict[object, Any] = {}
        self._contents = Contents(Ontology(), None, self._warn)

    # What it holds

    @property
    def statements(self) -> list[Statement]:
        """Its own logical statements: no declarations, annotations or imported axioms."""
        return list(self.ontology.logical())

    @property
    def assertions(self) -> list[Assertion]:
        return list(self.ontology.assertions())

    def __getitem__(self, text: str) -> Any:
        """The name, concept or statement that a text stands for here: `kb["Woman"] & ~kb["∃hasChild"]`."""
        return self._read(read_term, text)

    def __iter__(self) -> Iterator[Statement]:
        return self.ontology.logical()

    def __contains__(self, statement: Statement | str) -> bool:
        """Whether it was told; `ask` says whether it follows."""
        if isinstance(statement, str):
            return self[statement] in self.ontology
        return isinstance(statement, Statement) and conformed(statement) in self.ontology

    def __getstate__(self) -> dict[str, Any]:
        """Engines stay behind, and are made again where they are needed."""
        with self._lock:
            state = {name: value for name, value in vars(self).items() if name not in ("_lock", "_engines")}
            contents = self.ontology, self._contents.imported, self.origin
            return state | {"warnings": [*self.warnings], "_contents": contents}

    def __setstate__(self, state: dict[str, Any]) -> None:
        KnowledgeBase.__init__(self)
        own, imported, origin = state["_contents"]
        vars(self).update(state, _contents=Contents(own, imported, self._warn, origin, is_lent=True))

    def __deepcopy__(self, _memo: object) -> KnowledgeBase:
        return self.copy()

    def __str__(self) -> str:
        with self._lock:
            return "\n".join(map(self.printer(), self))

    def __repr__(self) -> str:
        axioms, assertions = self.ontology.sizes()
        return f"<KnowledgeBase: {axioms} axioms, {assertions} assertions>"

    # Tell

    def tell(self, *told: str | Statement | Iterable[Statement] | KnowledgeBase) -> None:
        """Add statements. A text with an error adds nothing, and nor does a call with an ill-formed object."""
        news = [*map(self._to_tell, told)]  # before the lock, since this may take another knowledge base's
        with self._lock:
            self._engines = {}
            for each in news:
                self._contents.add(each)

    def copy(self) -> KnowledgeBase:
        """Cheap: the two share their statements until one is told more."""
        twin = KnowledgeBase(unique_names=self.unique_names, timeout=self.timeout)
        twin.warnings = [*self.warnings]
        with self._lock:
            twin._contents = Contents(self.ontology, self._contents.imported, twin._warn, self.origin, is_lent=True)
        return twin

    __copy__ = copy

    # Ask

    def ask(self, question: str | Question, *, closed: bool = False, engine: str = "hermit") -> Answer:
        """Whether a statement follows, or a concept is satisfiable."""
        with self._lock:
            asked, answerer = self._read(read_question, question), self._answerer(closed, engine)
        answer = answerer.ask(asked)
        if answer is Answer.UNKNOWN and engine == "expansion":
            self._warn_of_unused(cast("Expansion", answerer))
        return answer

    def find(self, query: str | Query, *, closed: bool = False, engine: str = "hermit") -> list[Found]:
        """The named entities of a concept, the values of a dtype, or the pairs of a property."""
        with self._lock:
            wanted, answerer = self._read(read_query, query), self._answerer(closed, engine)
        found = answerer.find(wanted)
        if engine == "expansion" and not closed:
            self._warn_of_unused(cast("Expansion", answerer))
        return found

    def is_consistent(self, *, engine: str = "hermit") -> bool:
        return self.reasoner(engine).is_consistent()

    def check(self, *, engine: str = "hermit") -> Diagnosis:
        """Consistency and the unsatisfiable etypes, with reasons."""
        return self.reasoner(engine).check()

    def entails(self, other: KnowledgeBase | str, *, engine: str = "hermit") -> bool:
        """Whether every statement of the other follows. Its anonymous entities mean "something"."""
        return self.reasoner(engine).entails(self._beside(other))

    def classify(self, *, engine: str = "hermit") -> Taxonomy:
        return self.reasoner(engine).classify()

    def explain(self, question: str | Question | None = None, *, engine: str = "hermit") -> Explanation:
        """A minimal set of statements behind an answer or, with no question, behind the inconsistency."""
        if found := self.explanations(question, limit=1, engine=engine):
            return found[0]
        if question is None:
            raise LodeError("there is nothing to explain: the knowledge base is consistent")
        raise LodeError(f"no statements settle {question}; countermodel() can show a world in which it fails")

    def explanations(
        self, question: str | Question | None = None, *, limit: int = 10, engine: str = "hermit"
    ) -> list[Explanation]:
        asked = None if question is None else self._read(read_question, question)
        return self.reasoner(engine).explain(asked, limit)

    # The course's operations

    def profile(self) -> Profile:
        """The kind of the TBox, and its logic."""
        from lode_rdf.expansion import profile

        return profile(self.closure)

    def unfold(self) -> KnowledgeBase:
        from lode_rdf.expansion import unfold

        return self._derived(unfold(self.closure))

    def expansion(self, *, full: bool = False) -> Expansion:
        """The work behind `expand`: what was added and why, what was not used, and any clash."""
        from lode_rdf.expansion import expand

        return self._engine(
            ("expansion", full), lambda: expand(self.closure, full=full, unique_names=self.unique_names)
        )

    def expand(self, *, full: bool = False) -> KnowledgeBase:
        """A clash is raised, with the statements behind it."""
        from lode_rdf.expansion.results import ClashError

        expansion = self.expansion(full=full)
        if expansion.clash:
            raise ClashError(expansion.clash)
        self._warn_of_unused(expansion)
        return self._derived(expansion.ontology)

    def contract(self) -> KnowledgeBase:
        from lode_rdf.expansion import contract

        return self._derived(contract(self.closure))

    def compare(self, *, engine: str = "hermit", reasons: int = 10) -> Comparison:
        """Who derives what. The first few `reasons` explain what only the reasoner finds."""
        from lode_rdf.comparison import compare

        with self._lock:
            reasoner = None if engine == "expansion" else self.reasoner(engine)
            expansions = self.expansion(), self.expansion(full=True)
        return compare(*expansions, reasoner, reasons)

    def compare_answers(self, question: str | Question, *, engine: str = "hermit") -> Answers:
        """One question, put to both rule sets, the reasoner and the closed world."""
        from lode_rdf.comparison import compare_answers

        with self._lock:
            asked = self._read(read_question, question)
            engines = self.expansion(), self.expansion(full=True), self.reasoner(engine), self.closed_world()
        return compare_answers(asked, *engines)

    def diff(self, new: KnowledgeBase, *, engine: str = "hermit") -> Difference:
        """The statements that `new` adds and removes, and which of them change the meaning."""
        from lode_rdf.comparison import diff

        with self._lock:
            old_statements, old_reasoner = self.ontology, self.reasoner(engine)
        with new._lock:
            new_statements, new_reasoner = new.ontology, new.reasoner(engine)
        return diff(old_statements, new_statements, old_reasoner, new_reasoner, self._warn)

    # Well-formedness

    def validate(self, *, complete: bool = False, shapes: Iterable[str | os.PathLike[str] | Graph] = ()) -> Validation:
        """Check the told entity graph against the ETG, and against SHACL `shapes` of one's own."""
        from lode_rdf.shapes import validate

        extra: Any = [shapes] if isinstance(shapes, str | os.PathLike) or hasattr(shapes, "triples") else shapes
        return validate(*self._with_origin(), complete=complete, extra_shapes=tuple(extra), warn=self._warn)

    def shapes(self, *, complete: bool = False) -> Graph:
        """The SHACL shapes that `validate` runs."""
        from lode_rdf.shapes import shapes_graph

        return shapes_graph(*self._with_origin(), complete=complete)

    def schema(self) -> KnowledgeBase:
        """The ETG that the entity graph actually uses."""
        from lode_rdf.shapes import derive_schema

        return self._derived(derive_schema(*self._with_origin()))

    # Models

    def as_model(self) -> Model:
        """The ABox, read as an interpretation."""
        from lode_rdf.models import as_model

        return as_model(self.closure)

    def find_model(self, *, max_size: int | None = None) -> Model | None:
        """A smallest model. None means that none is that small, not that there is none."""
        from lode_rdf.models import find_model

        return find_model(self.closure, **self._search(max_size))

    def countermodel(self, question: str | Question, *, max_size: int | None = None) -> Model | None:
        """A model in which a statement is false, if a small one exists."""
        from lode_rdf.models import countermodel

        return countermodel(self.closure, self._read(read_question, question), **self._search(max_size))

    # Output

    def save(self, path: str | os.PathLike[str], format: str | None = None, *, labels: bool = False) -> None:
        """The suffix names the format, unless `format` does. Imported statements stay in their own files."""
        from lode_rdf.formats.saving import save

        with self._lock:
            ontology, vocabulary = self.ontology, self.vocabulary
        save(ontology, path, format, warn=self._warn, labels=labels, vocabulary=vocabulary)

    def serialize(self, format: str = "lode", *, labels: bool = False) -> str:
        from lode_rdf.formats.saving import serialize

        with self._lock:
            ontology, vocabulary = self.ontology, self.vocabulary
        return serialize(ontology, format, warn=self._warn, labels=labels, vocabulary=vocabulary)

    def to_rdflib(self) -> Graph:
        from lode_rdf.formats.interop import to_rdflib

        return to_rdflib(self.ontology, warn=self._warn)

    def to_owlready(self) -> Any:
        """An owlready2 ontology in a `World` of its own, with the imported statements included."""
        from lode_rdf.formats.interop import to_owlready

        return to_owlready(self._standalone(self.closure), warn=self._warn)

    # For the commands and views; not part of the public interface

    @classmethod
    def holding(
        cls,
        own: Ontology,
        imported: Ontology | None = None,
        warnings: Iterable[str] = (),
        origin: Origin = UNKNOWN,
        **options: Any,
    ) -> KnowledgeBase:
        kb = cls(**options)
        kb.warnings = list(dict.fromkeys(warnings))
        kb._contents = Contents(own, imported, kb._warn, origin)
        kb._contents.review()
        if not kb.unique_names:
            warn_of_merges(kb.closure, kb._warn)
        return kb

    @property
    def ontology(self) -> Ontology:
        with self._lock:
            return self._contents.own

    @property
    def closure(self) -> Ontology:
        with self._lock:
            return self._contents.closure

    @property
    def origin(self) -> Origin:
        with self._lock:
            return self._contents.origin

    @property
    def vocabulary(self) -> Vocabulary:
        with self._lock:
            return self._contents.vocabulary

    def printer(self, labels: bool = False, style: str = "unicode") -> Printer:
        return Printer(style, Naming.of(self.vocabulary, labels))

    def reasoner(self, engine: str = "hermit") -> Reasoner:
        from lode_rdf.reasoner import Reasoner

        if engine not in REASONERS:
            choices = f"this needs a reasoner: {' or '.join(REASONERS)}"
            raise LodeError(choices if engine in ENGINES else f"there is no engine {engine}; use {', '.join(ENGINES)}")
        options: dict[str, Any] = {"engine": engine, "unique_names": self.unique_names, "warn": self._warn}
        reasoner = self._engine(engine, lambda: Reasoner(self.closure, vocabulary=self.vocabulary, **options))
        reasoner.timeout = self.timeout
        return reasoner

    def closed_world(self) -> ClosedWorld:
        from lode_rdf.models import ClosedWorld

        return self._engine("closed", lambda: ClosedWorld(self.expansion(full=True), warn=self._warn))

    def _read(self, reader: Callable[[Any, Vocabulary], T], given: object) -> T:
        with self._lock:
            return self._contents.read(reader, given)

    @staticmethod
    def _to_tell(told: object) -> str | list[Statement] | Ontology:
        if isinstance(told, KnowledgeBase):
            return told._standalone(told.closure)
        return told if isinstance(told, str) else checked_statements(told)

    def _answerer(self, closed: bool, engine: str) -> Reasoner | Expansion | ClosedWorld:
        if closed and engine in ENGINES:
            return self.closed_world()
        return self.expansion(full=True) if engine == "expansion" else self.reasoner(engine)

    def _engine(self, key: object, make: Callable[[], T]) -> T:
        """Engines last until the next `tell`."""
        with self._lock:
            if (key, self.unique_names) not in self._engines:
                self._engines[key, self.unique_names] = make()
            engine: T = self._engines[key, self.unique_names]
            return engine

    def _with_origin(self) -> tuple[Ontology, Origin]:
        with self._lock:
            return self.closure, self.origin

    def _search(self, max_size: int | None) -> dict[str, Any]:
        return {"max_size": max_size, "unique_names": self.unique_names, "timeout": self.timeout, "warn": self._warn}

    def _beside(self, other: KnowledgeBase | str) -> Ontology:
        return read(other, vocabulary=self.vocabulary, warn=self._warn) if isinstance(other, str) else other.closure

    def _standalone(self, ontology: Ontology) -> Ontology:
        """What was made from the closure holds the imported statements itself, and so imports nothing."""
        if self._contents.imported is None:
            return ontology
        result = ontology.copy()
        result.header.imports = []
        return result

    def _derived(self, ontology: Ontology) -> KnowledgeBase:
        kb = KnowledgeBase(unique_names=self.unique_names, timeout=self.timeout)
        kb._contents = Contents(self._standalone(ontology), None, kb._warn, is_lent=True)
        return kb

    def _warn(self, warning: str) -> None:
        with _WARNING:
            if warning not in self.warnings:
                self.warnings.append(warning)

    def _warn_of_unused(self, expansion: Expansion) -> None:
        if expansion.caveat:
            self._warn(expansion.caveat)
