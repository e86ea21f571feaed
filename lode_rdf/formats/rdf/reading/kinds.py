"""What kind of thing each IRI names, going by all the loaded files together."""

import copy
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from lode_rdf.formats import course_terms
from lode_rdf.formats.rdf import terms as t
from lode_rdf.formats.rdf.reading.structure import DATA_RANGE, DECLARED_KINDS, Structure, is_reserved
from lode_rdf.formats.rdf.reading.triple_table import Blank, Term
from lode_rdf.limits import Limit
from lode_rdf.logic import names
from lode_rdf.logic.declarations import BUILTIN_NAMES
from lode_rdf.logic.names import XSD, AnnotationProperty, Attribute, Dtype, Etype, Name, ObjectProperty, Value

Kind = type[Name]
PROPERTY_KINDS: tuple[Kind, ...] = (ObjectProperty, Attribute, AnnotationProperty)

_SKOS = "http://www.w3.org/2004/02/skos/core#"
_SKOS_ANNOTATIONS = ("prefLabel", "altLabel", "hiddenLabel", "definition", "example", "note")
_SKOS_NOTES = ("changeNote", "editorialNote", "historyNote", "scopeNote")
_OF_DATA_RANGES = (t.ON_DATATYPE, t.DATATYPE_COMPLEMENT_OF)
_OF_CONCEPTS = (t.ON_PROPERTY, t.SUB_CLASS_OF, t.DISJOINT_WITH, t.DISJOINT_UNION_OF, t.HAS_KEY)
_WITH_OPERANDS = (*t.JUNCTIONS.values(), t.ONE_OF)


class Kinds:
    """It starts with what is declared; `guessing.guess` adds the properties that are not."""

    def __init__(self, structures: Sequence[Structure], known: Iterable[Name] = ()) -> None:
        self.declared: defaultdict[str, set[Kind]] = defaultdict(set)
        self.guessed: dict[str, set[Kind]] = {}
        self.defaults: set[Name] = set()  # the guesses that have nothing to go by
        self.misused: dict[Name, None] = {}  # properties that some triple uses as another kind than theirs
        self.etypes: set[Term] = set()  # used as one, declared or not
        self._dtypes: set[str] = set()
        for name in (*BUILTIN_NAMES, *names.BUILTIN_ANNOTATIONS, *known):
            self.declared[name.iri].add(type(name))
        for structure in structures:
            self._collect(structure)
        for iri in (_SKOS + word for word in _SKOS_ANNOTATIONS + _SKOS_NOTES):
            self.declared.setdefault(iri, {AnnotationProperty})
        for term in course_terms.TERMS:
            self.declared.setdefault(term.iri, {AnnotationProperty})

    def within(self, structure: Structure) -> "Kinds":
        """The kinds for reading one graph, whose own declaration of a property outranks those of other files."""
        own: defaultdict[str, set[Kind]] = defaultdict(set)
        for iri, kind in _declarations(structure):
            if kind in PROPERTY_KINDS:
                own[iri].add(kind)
        local = copy.copy(self)
        local.declared = self.declared.copy()
        local.declared.update((iri, self.declared[iri].difference(PROPERTY_KINDS) | own[iri]) for iri in own)
        return local

    def declares(self, iri: str, kind: Kind) -> bool:
        return kind in self.declared.get(iri, ())

    def of_property(self, iri: str) -> list[Kind]:
        """The logical kinds come first."""
        kinds = self.guessed.get(iri) or self.declared.get(iri) or set()
        return [kind for kind in PROPERTY_KINDS if kind in kinds]

    def logical(self, iri: str, *, data: bool) -> ObjectProperty | Attribute:
        """The property as a use needs it to be, whatever it is otherwise."""
        name = Attribute(iri) if data else ObjectProperty(iri)
        if (kinds := self.of_property(iri)) and type(name) not in kinds:
            self.misused[name] = None
        return name

    def predicate(self, iri: str, *, data: bool) -> ObjectProperty | Attribute | AnnotationProperty | None:
        """What a plain triple's predicate is, given whether it leads to a value. None if OWL reserves it."""
        if (note := AnnotationProperty(iri)) in names.BUILTIN_ANNOTATIONS:
            return note
        kinds = self.of_property(iri)
        if not kinds and is_reserved(iri):
            return None
        if AnnotationProperty in kinds and (Attribute if data else ObjectProperty) not in kinds:
            return note
        return self.logical(iri, data=data)

    def etype(self, iri: str) -> Etype | None:
        """What the object of rdf:type is. None if OWL reserves it."""
        return Etype(iri) if not is_reserved(iri) or self.declares(iri, Etype) else None

    def is_data(self, term: Term, structure: Structure) -> bool | None:
        """Whether a term is a value or a data range, rather than a concept. None if nothing tells."""
        seen = set()
        while isinstance(term, Blank) and term not in seen:
            seen.add(term)
            Limit.NESTING.check(len(seen), structure.graph.file)
            about = structure.about(term)
            if structure.is_a(term, t.DATATYPE, DATA_RANGE) or any(each in about for each in _OF_DATA_RANGES):
                return True
            if t.ON_PROPERTY in about or t.COMPLEMENT_OF in about:
                return False
            lists = (about[each][0].object for each in _WITH_OPERANDS if each in about)
            first = next(structure.items(next(lists, t.NIL)), term)
            if t.ONE_OF in about:
                return isinstance(first, Value)
            term = first
        if isinstance(term, str):
            return self._is_dtype(term)
        return True if isinstance(term, Value) else None

    def _is_dtype(self, iri: str) -> bool | None:
        is_dtype, is_etype = self.declares(iri, Dtype), self.declares(iri, Etype)
        if iri.startswith(XSD):
            return None if is_etype else True
        if is_dtype or is_etype:
            return None if is_dtype and is_etype else is_dtype
        return False if iri in self.etypes else iri in self._dtypes or None

    def _collect(self, structure: Structure) -> None:
        self.etypes.update(structure.members)
        self._dtypes.update({term.dtype.iri for term in structure.graph.terms if type(term) is Value})
        for iri, kind in _declarations(structure):
            self.declared[iri].add(kind)
        for _, subject, predicate, target in structure.rows:
            if predicate in _OF_CONCEPTS:
                self.etypes.add(subject)
            if predicate in (t.SUB_CLASS_OF, t.DISJOINT_WITH, t.DOMAIN):
                self.etypes.add(target)


def _declarations(structure: Structure) -> Iterator[tuple[str, Kind]]:
    for word, kind in DECLARED_KINDS.items():
        yield from ((row.subject, kind) for row in structure.typed(word) if isinstance(row.subject, str))
