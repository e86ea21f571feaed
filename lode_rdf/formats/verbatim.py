"""The triples that were read, no more and no fewer. The model keeps only what they mean."""

from array import array
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import repeat
from typing import TypeAlias

from lode_rdf.errors import ignore
from lode_rdf.formats.anonymous_labels import node_id
from lode_rdf.formats.import_options import USUAL_IMPORTS, ImportOptions
from lode_rdf.formats.plain_owl import as_plain_owl
from lode_rdf.formats.rdf import terms
from lode_rdf.formats.rdf.reading.triple_table import Blank, Graph
from lode_rdf.formats.rdf.writing.graph import Atom, FlatTriple, is_label
from lode_rdf.logic.names import Anonymous, Iri, Name
from lode_rdf.logic.ontology import Header, Ontology, merged
from lode_rdf.logic.statements import Declaration, Triple
from lode_rdf.notation.manuscript import Change, Manuscript


class Verbatim:
    """An RDF document, at twelve bytes a triple. `anonymous` says which of its blank nodes the model has numbered."""

    def __init__(self, header: Header, graph: Graph, anonymous: Mapping[Blank, Anonymous]) -> None:
        self.header = header
        self._terms, self._anonymous = graph.terms, anonymous
        self._subjects, self._objects = array("I", graph.subjects), array("I", graph.objects)
        self._rows = {predicate: array("I", numbers) for predicate, numbers in graph.by_predicate.items()}

    def triples(self, scope: str) -> Iterator[FlatTriple]:
        """`scope` keeps its other blank nodes apart from those of other documents."""
        labels = {blank: node_id(anonymous) for blank, anonymous in self._anonymous.items()}
        atoms: list[Atom] = [
            labels.get(term, f"_:{scope}n{index}") if isinstance(term, Blank) else term
            for index, term in enumerate(self._terms)
        ]
        for predicate, numbers in self._rows.items():
            subjects = (str(atoms[self._subjects[number]]) for number in numbers)
            yield from zip(subjects, repeat(predicate), (atoms[self._objects[number]] for number in numbers))


Part: TypeAlias = Verbatim | Ontology


@dataclass(frozen=True)
class SourceDocuments:
    """Where the statements of a knowledge base came from. With no parts, they are all that there is to know."""

    parts: tuple[Part, ...] = ()  # the files, imports included, and then what was told
    imports: ImportOptions = USUAL_IMPORTS  # which hold for the files of shapes too
    imported: tuple[Part, ...] = ()  # those of the parts that no edit changes
    manuscript: Manuscript = field(default_factory=Manuscript)

    def plus(self, told: list[Ontology], changes: list[Change]) -> "SourceDocuments":
        parts = (*self.parts, merged(told)) if told else self.parts
        return replace(self, parts=parts, manuscript=self.manuscript.after(changes))

    def edited(self, own: Ontology) -> "SourceDocuments":
        """After an edit, the given files and what was told stand for the triples that would be saved."""
        return replace(self, parts=(*self.imported, own) if self.imported else ())

    @property
    def ontology_iris(self) -> set[str]:
        return {iri for part in self.parts for iri in (part.header.iri, part.header.version) if iri}


NO_DOCUMENTS = SourceDocuments()


def triples_of(part: Part, scope: str) -> Iterator[FlatTriple]:
    """For a syntax other than RDF, those of the OWL mapping, less the declarations and the header that it would add."""
    from lode_rdf.formats.rdf.writing.mapping import to_graph  # every load imports this module

    if isinstance(part, Verbatim):
        return part.triples(scope)
    plain, header = as_plain_owl(part, ignore), part.header
    graph = to_graph(plain, ignore)
    undeclared = (name for name in plain.schema_names() if not _is_declared(name, plain))
    added = {(name.iri, terms.TYPE, terms.DECLARATIONS[type(name)]) for name in undeclared}
    if is_label(graph.ontology) and not (header.imports or header.annotations):
        added.add((graph.ontology, terms.TYPE, terms.ONTOLOGY))
    return (triple for triple in graph.flattened() if triple not in added)


def _is_declared(name: Name, ontology: Ontology) -> bool:
    as_triple = Triple(Iri(name.iri), Iri(terms.TYPE), Iri(terms.DECLARATIONS[type(name)]))
    return (Declaration(name) in ontology and Declaration(name) not in ontology.implied) or as_triple in ontology
