"""Ontologies that stand alone: a module for some names, or the whole with its imports."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain

from lode_rdf.errors import LodeError
from lode_rdf.logic import statements as s
from lode_rdf.logic.core import Premise, premises_of
from lode_rdf.logic.expression import Expression, walk
from lode_rdf.logic.graphs import trails
from lode_rdf.logic.locality import Modules, module
from lode_rdf.logic.names import Anonymous, Name, names_in
from lode_rdf.logic.ontology import Header, Ontology
from lode_rdf.services.contents import Contents
from lode_rdf.services.editing import known_iri

METHODS: dict[str, Callable[[Sequence[Premise], list[Name]], list[Premise]]] = {
    "bottom": lambda premises, names: Modules(premises).of(names),
    "top": lambda premises, names: Modules(premises, top=True).of(names),
    "star": module,
}


def extracted(contents: Contents, given: Sequence[str | Name], method: str, *, assertions: bool) -> Ontology:
    """It is another ontology than the whole, so it takes neither its IRI nor what the header says of it."""
    if method not in METHODS:
        raise LodeError(f"there is no method {method}; use {', '.join(METHODS)}")
    if not given:
        raise LodeError("give at least one name to extract a module for")
    whole, iris = contents.closure, [known_iri(contents, each) for each in given]
    names = [name for iri in iris for name in contents.vocabulary.names(iri)]
    premises = METHODS[method](premises_of(whole.logical() if assertions else whole.axioms()), names)
    logical = [*whole.told(statement for premise in premises for statement in premise.told)]
    result = Ontology()
    result.header = Header(prefixes=dict(whole.header.prefixes), graphs=whole.header.graphs)
    for told in chain(logical, _remarks(whole, [*iris, *(key for each in logical for key in _subjects(each))])):
        result.add(told.statement, told.annotations, told.source)
    mentioned = {*result.schema_names(), *result.entities()}
    for name in (name for name in names if name not in mentioned and not name.is_builtin):
        result.add(s.Declaration(name))
    return result


def with_imports(contents: Contents) -> Ontology:
    """Under the own header. An import that was not found stays an import."""
    result, own = contents.closure.copy(), contents.own.header
    imports, prefixes = [*own.missing_imports], result.header.prefixes
    result.header = replace(own.copy(), imports=imports, prefixes=prefixes, graphs=result.header.graphs)
    result.header.imported_names = frozenset()
    return result


def _remarks(whole: Ontology, subjects: Iterable[str | Anonymous]) -> Iterator[s.Told]:
    """The declarations and annotations of these, and in turn those of the properties and dtypes that they use."""
    about: defaultdict[str | Anonymous, list[s.Told]] = defaultdict(list)
    for told in whole.told(whole.remarks()):
        match told.statement:
            case (
                s.Declaration(subject)
                | s.Note(_, subject)
                | s.SubAnnotation(subject)
                | s.AnnotationDomain(subject)
                | s.AnnotationRange(subject)
            ):
                about[subject.iri if isinstance(subject, Name) else subject].append(told)
    reached = trails(subjects, lambda subject: (each for told in about[subject] for each in _subjects(told)))
    return (told for subject in reached for told in about[subject])


def _subjects(told: s.Told) -> Iterator[str | Anonymous]:
    """An IRI that an annotation only points at is none."""
    tops: tuple[Expression, ...] = (told.statement, *told.annotations)
    yield from (name.iri for top in tops for name in names_in(top))
    yield from (part for top in tops for part in walk(top) if isinstance(part, Anonymous))
