"""`KnowledgeBase`: Tell and Ask. It reads what it is given, and hands the work to an engine."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

from lode_rdf.errors import LodeError
from lode_rdf.formats.verbatim import NO_DOCUMENTS, SourceDocuments
from lode_rdf.logic.answer import Answer, Found, Query, Question
from lode_rdf.logic.conformance import conformed
from lode_rdf.logic.names import Attribute, Concept, Entity, Etype, Name, ObjectProperty, by_spelling
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.pitfalls import warn_of_merges
from lode_rdf.logic.statements import Annotation, Assertion, Statement
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.notation.naming import Naming
from lode_rdf.notation.printer import Printer
from lode_rdf.notation.questions import read_query, read_question, read_term
from lode_rdf.notation.reader import read
from lode_rdf.services.contents import Contents, checked_statements
from lode_rdf.services.engines import Engines
from lode_rdf.services.registry import DEFAULT
from lode_rdf.support.showable import Showable

if TYPE_CHECKING:  # an engine is imported by the first call that needs it
    from rdflib import Graph

    from lode_rdf.comparison import Answers, Comparison, Difference
    from lode_rdf.engine.protocol import Engine
    from lode_rdf.engine.reasons import Diagnosis, Explanation, Repair
    from lode_rdf.engine.taxonomy import Taxonomy
    from lode_rdf.expansion import Expansion, Profile
    from lode_rdf.logic.profiles.results import OwlProfiles
    from lode_rdf.logic.rewriting import Rewriting
    from lode_rdf.models import ClosedWorld, Model
    from lode_rdf.models.graph_size import GraphSize
    from lode_rdf.proofs import Proof
    from lode_rdf.services.describing import Description
    from lode_rdf.services.querying.results import Rows
    from lode_rdf.shapes.results import Validation

T = TypeVar("T")
N = TypeVar("N", bound=Name)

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
        self._engines: Engines | None = None
        self._contents = Contents(Ontology(), None, self._warn)

    # What it holds

    @property
    def statements(self) -> list[Statement]:
        """Its own logical statements: no declarations, annotations or imported axioms."""
        return list(self.ontology.logical())

    @property
    def assertions(self) -> list[Assertion]:
        return list(self.ontology.assertions())

    @property
    def etypes(self) -> list[Etype]:
        """Like the other lists of names, it is alphabetical, has the imported ones too, and needs no reasoner."""
        return self._names(Etype)

    @property
    def properties(self) -> list[ObjectProperty]:
        return self._names(ObjectProperty)

    @property
    def attributes(self) -> list[Attribute]:
        return self._names(Attribute)

    @property
    def entities(self) -> list[Entity]:
        return self._names(Entity)

    def label(self, name: str | Name, language: str | None = None) -> str | None:
        """Its `rdfs:label`, or else its `skos:prefLabel`. With a language, never one in another language."""
        from lode_rdf.services.describing import label

        with self._lock:
            return label(self._contents, name, language)

    def annotations(self, name: str | Name) -> list[Annotation]:
        """Each has a `property` and a `value`."""
        from lode_rdf.services.describing import annotations

        with self._lock:
            return annotations(self._contents, name)

    def describe(self, name: str | Name | Concept, *, told: bool = False, engine: str = DEFAULT) -> Description:
        """All that is said about a name and, unless only the `told` is wanted, where the reasoner puts it."""
        from lode_rdf.services.describing import describe

        with self._lock:
            engines, contents = engines_of(self), self._snapshot()
        return describe(contents, name, engines, None if told else engine)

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
        texts = [each._snapshot().manuscript.start for each in told if isinstance(each, KnowledgeBase)]
        with self._changing() as contents:
            for each in news:
                contents.add(each)
            for text in texts:
                contents.note(text)

    def retract(self, *told: str | Statement | Iterable[Statement]) -> None:
        """Take back told statements, with their annotations. If one was not told, or is imported, nothing changes."""
        from lode_rdf.services.editing import retract

        with self._changing() as contents:
            retract(contents, told, self._warn)

    def rename(self, old: str | Name, new: str | Name) -> None:
        """Everywhere, annotations included. A bare new word stays in the old name's namespace."""
        from lode_rdf.services.editing import rename

        with self._changing() as contents:
            rename(contents, old, new)

    def delete(self, name: str | Name) -> None:
        """A name, with every statement and annotation that mentions it."""
        from lode_rdf.services.editing import delete

        with self._changing() as contents:
            delete(contents, name)

    def annotate(
        self,
        name: str | Name,
        property: str | Name,
        value: object,
        language: str | None = None,
        *,
        replace: bool = False,
    ) -> None:
        """Say something about a name. With `replace`, the property's other values in that language go."""
        from lode_rdf.services.editing import annotate

        with self._changing() as contents:
            annotate(contents, name, property, value, language, is_only=replace)

    def copy(self) -> KnowledgeBase:
        """Cheap: the two share their statements until one is told more."""
        twin = KnowledgeBase(unique_names=self.unique_names, timeout=self.timeout)
        twin.warnings = [*self.warnings]
        with self._lock:
            twin._contents = Contents(self.ontology, self._contents.imported, twin._warn, self.origin, is_lent=True)
        return twin

    __copy__ = copy

    # Ask

    def ask(
        self, question: str | Question, *, closed: bool = False, engine: str = DEFAULT, new_names: bool = False
    ) -> Answer:
        """Whether a statement follows, or a concept is satisfiable. With nothing told, new names are always fine."""
        asked, engines = self._put(partial(read_question, new_names=new_names, warn=self._warn), question)
        return engines.named(engine, closed=closed).ask(asked)

    def find(self, query: str | Query, *, closed: bool = False, engine: str = DEFAULT) -> list[Found]:
        """The named entities of a concept, the values of a dtype, or the pairs of a property."""
        wanted, engines = self._put(read_query, query)
        return engines.named(engine, closed=closed).find(wanted)

    def query(self, text: str, *, told: bool = False, engine: str = DEFAULT) -> Rows | bool:
        """SPARQL, or atoms such as `spouse(?x, ?y), Woman(?y)`. Variables range over named things and values."""
        from lode_rdf.services.querying.running import query

        return query(engines_of(self), text, engine, told=told)

    def is_consistent(self, *, engine: str = DEFAULT) -> bool:
        return self.reasoner(engine).is_consistent()

    def check(self, *, engine: str = DEFAULT) -> Diagnosis:
        """Consistency and the unsatisfiable etypes, with reasons."""
        return self.reasoner(engine).check()

    def entails(self, other: KnowledgeBase | str, *, engine: str = DEFAULT) -> bool:
        """Whether every statement of the other follows. Its anonymous entities mean "something"."""
        return self.reasoner(engine).entails(self._beside(other))

    def classify(self, *, engine: str = DEFAULT) -> Taxonomy:
        from lode_rdf.services.classifying import classify

        return classify(engines_of(self), engine)

    def explain(self, question: str | Question | None = None, *, engine: str = DEFAULT) -> Explanation:
        """A minimal set of statements behind an answer or, with no question, behind the inconsistency."""
        if found := self.explanations(question, limit=1, engine=engine):
            return found[0]
        if question is None:
            raise LodeError("there is nothing to explain: the knowledge base is consistent")
        raise LodeError(f"no statements settle {question}; countermodel() can show a world in which it fails")

    def explanations(
        self, question: str | Question | None = None, *, limit: int = 10, engine: str = DEFAULT
    ) -> list[Explanation]:
        asked = None if question is None else self._read(read_question, question)
        return self.reasoner(engine).explain(asked, limit)

    def repairs(self, *, limit: int | None = 100, engine: str = DEFAULT) -> list[Repair]:
        """Minimal sets to retract, smallest first. Each ends the inconsistency, or makes every etype satisfiable."""
        from lode_rdf.services.repairing import repairs

        return repairs(engines_of(self), self._contents.imported, engine, limit)

    def prove(self, question: str | Question | None = None, *, engine: str = DEFAULT, new_names: bool = False) -> Proof:
        """Checked steps that lead to an answer or, with no question, to the inconsistency."""
        from lode_rdf.services.proving import prove

        reader = partial(read_question, new_names=new_names, warn=self._warn)
        asked, engines = (None, engines_of(self)) if question is None else self._put(reader, question)
        return prove(engines, asked, engine)

    # Other knowledge bases made from it

    def infer(self, *, engine: str = DEFAULT) -> KnowledgeBase:
        """With its direct subsumptions and types, its links and its synonyms added, each marked as inferred."""
        from lode_rdf.services.inferring import inferred

        with self._lock:
            engines, result = engines_of(self), self.copy()
        result._contents.add(inferred(engines, engine))
        result.warnings = [*self.warnings]
        return result

    def extract(self, *names: str | Name, method: str = "bottom", assertions: bool = True) -> KnowledgeBase:
        """A locality module, with its annotations: all that follows about these names still follows from it."""
        from lode_rdf.services.extracting import extracted

        return self._derived(extracted(self._snapshot(), names, method, assertions=assertions))

    def merge_imports(self) -> KnowledgeBase:
        """With the imported statements as its own."""
        from lode_rdf.services.extracting import with_imports

        return self.holding(with_imports(self._snapshot()), unique_names=self.unique_names, timeout=self.timeout)

    # The course's operations

    def profile(self) -> Profile:
        """The kind of the TBox, and its logic."""
        from lode_rdf.expansion import profile

        return profile(self.closure)

    def unfold(self) -> KnowledgeBase:
        from lode_rdf.expansion import unfold

        return self._derived(unfold(self.closure))

    def unfolding(self, of: str | Question) -> Rewriting:
        """The steps that unfold one etype, concept or statement."""
        from lode_rdf.expansion import unfold_stepwise

        formula, engines = self._put(read_question, of)
        return unfold_stepwise(engines.ontology, formula)

    def expansion(self, *, full: bool = False, of: str | Assertion | None = None) -> Expansion:
        """The work behind `expand`: what was added and why, what was not used, and any clash. `of` one assertion."""
        from lode_rdf.expansion import expand_one

        if of is None:
            return engines_of(self).expansion(full=full)
        assertion, engines = self._put(read_question, of)
        return expand_one(engines.ontology, assertion, full=full, unique_names=engines.unique_names)

    def expand(self, *, full: bool = False) -> KnowledgeBase:
        """A clash is raised, with the statements behind it."""
        from lode_rdf.expansion.results import ClashError

        expansion = self.expansion(full=full)
        if expansion.clash:
            raise ClashError(expansion.clash)
        if expansion.caveat:
            self._warn(expansion.caveat)
        return self._derived(expansion.ontology)

    def contract(self) -> KnowledgeBase:
        from lode_rdf.expansion import contract

        return self._derived(contract(self.closure))

    def compare(self, *, engine: str = DEFAULT, reasons: int = 10) -> Comparison:
        """Who derives what. The first few `reasons` explain what only the reasoner finds."""
        from lode_rdf.services.comparing import compare

        return compare(engines_of(self), engine, reasons)

    def compare_answers(self, question: str | Question, *, engine: str = DEFAULT) -> Answers:
        """One question, put to both rule sets, the reasoner and the closed world."""
        from lode_rdf.services.comparing import compare_answers

        asked, engines = self._put(read_question, question)
        return compare_answers(engines, asked, engine)

    def diff(self, new: KnowledgeBase, *, engine: str = DEFAULT) -> Difference:
        """The statements that `new` adds and removes, and which of them change the meaning."""
        from lode_rdf.comparison import diff

        before, after = engines_of(self), engines_of(new)
        return diff(before.own, after.own, before.reasoner(engine), after.reasoner(engine), self._warn)

    # Well-formedness

    def validate(
        self,
        *,
        complete: bool = False,
        shapes: Iterable[str | os.PathLike[str] | Graph] = (),
        rules: str | Iterable[str] | None = None,
        skip: str | Iterable[str] | None = None,
    ) -> Validation:
        """Check the told entity graph against the ETG and one's own SHACL `shapes`: by these `rules`, less `skip`."""
        from lode_rdf.shapes import validate

        extra: Any = [shapes] if isinstance(shapes, str | os.PathLike) or hasattr(shapes, "triples") else shapes
        return validate(
            *self._with_origin(), complete=complete, extra_shapes=tuple(extra), rules=rules, skip=skip, warn=self._warn
        )

    def owl_profiles(self) -> OwlProfiles:
        """Which of OWL 2 DL, EL, QL and RL it is in, imports included, and the statements outside each."""
        from lode_rdf.logic.profiles.checking import owl_profiles

        return owl_profiles(self.closure)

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

    def graph_size(self) -> GraphSize:
        """The nodes and links of the entity graph, with etypes as nodes."""
        from lode_rdf.models.graph_size import graph_size
        from lode_rdf.models.world import World

        return graph_size(World(self.closure))

    def find_model(self, *, max_size: int | None = None, readable: bool = False) -> Model | None:
        """A smallest model, or one that keeps names apart. None means that none is that small, though one may exist."""
        from lode_rdf.models import find_model

        return find_model(self.closure, readable=readable, **engines_of(self).search_options(max_size))

    def countermodel(self, question: str | Question, *, max_size: int | None = None) -> Model | None:
        """A model in which a statement is false, if a small one exists."""
        from lode_rdf.models import countermodel

        return countermodel(
            self.closure, self._read(read_question, question), **engines_of(self).search_options(max_size)
        )

    # Output

    def save(
        self,
        path: str | os.PathLike[str],
        format: str | None = None,
        *,
        labels: bool | str = False,
        as_written: bool | None = None,
    ) -> None:
        """The suffix names the format, unless `format` does. Imported statements stay in their own files.

        Unless `as_written` says otherwise, a `.lode` file keeps its layout once it is edited, or saved over itself.
        """
        from lode_rdf.services.saving import save

        save(self._snapshot(), path, format, self._warn, labels=labels, as_written=as_written)

    def serialize(self, format: str = "lode", *, labels: bool | str = False, as_written: bool = False) -> str:
        """With `as_written`, the notation keeps the comments, order and spellings of what was loaded and told."""
        from lode_rdf.services.saving import serialize

        return serialize(self._snapshot(), format, self._warn, labels=labels, as_written=as_written)

    def to_rdflib(self) -> Graph:
        from lode_rdf.formats.interop import to_rdflib

        return to_rdflib(self.ontology, warn=self._warn)

    def to_owlready(self) -> Any:
        """An owlready2 ontology in a `World` of its own, with the imported statements included."""
        from lode_rdf.formats.interop import to_owlready

        return to_owlready(self._standalone(self.closure), warn=self._warn)

    # The parts behind it, which the commands and views use

    @classmethod
    def holding(
        cls,
        own: Ontology,
        imported: Ontology | None = None,
        warnings: Iterable[str] = (),
        origin: SourceDocuments = NO_DOCUMENTS,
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
    def origin(self) -> SourceDocuments:
        with self._lock:
            return self._contents.origin

    @property
    def vocabulary(self) -> Vocabulary:
        with self._lock:
            return self._contents.vocabulary

    def printer(self, labels: bool | str = False, style: str = "unicode") -> Printer:
        return Printer(style, Naming.of(self.vocabulary, labels))

    def reasoner(self, engine: str = DEFAULT) -> Engine:
        return engines_of(self).reasoner(engine)

    def closed_world(self) -> ClosedWorld:
        return engines_of(self).closed_world()

    @contextmanager
    def _changing(self) -> Iterator[Contents]:
        with self._lock:
            self._engines = None
            yield self._contents

    def _snapshot(self) -> Contents:
        """The contents as they are, for work that must not hold the lock."""
        with self._lock:
            return self._contents.snapshot()

    def _names(self, kind: type[N]) -> list[N]:
        found = (name for name in self.vocabulary.all_names() if isinstance(name, kind) and not name.is_builtin)
        return sorted(found, key=by_spelling)

    def _put(self, reader: Callable[[Any, Vocabulary], T], given: object) -> tuple[T, Engines]:
        """A question, and the engines of the very state that it was read in."""
        with self._lock:
            return self._contents.read(reader, given), engines_of(self)

    def _read(self, reader: Callable[[Any, Vocabulary], T], given: object) -> T:
        with self._lock:
            return self._contents.read(reader, given)

    @staticmethod
    def _to_tell(told: object) -> str | list[Statement] | Ontology:
        if isinstance(told, KnowledgeBase):
            return told._standalone(told.closure)
        return told if isinstance(told, str) else checked_statements(told)

    def _with_origin(self) -> tuple[Ontology, SourceDocuments]:
        with self._lock:
            return self.closure, self.origin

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


def engines_of(kb: KnowledgeBase) -> Engines:
    """They last until the next change."""
    with kb._lock:
        if kb._engines is None or kb._engines.unique_names != kb.unique_names:
            kb._engines = Engines(kb.ontology, kb.closure, kb.origin, kb.vocabulary, kb.unique_names, kb._warn)
        kb._engines.timeout = kb.timeout
        return kb._engines
