"""Looking around: all that is said about a name, and what follows for it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from lode_rdf.engine.protocol import Engine
from lode_rdf.engine.reasons import InconsistentError
from lode_rdf.engine.taxonomy import Taxonomy
from lode_rdf.errors import InputError, LodeError, Source
from lode_rdf.logic import statements as s
from lode_rdf.logic.concepts import is_data_range
from lode_rdf.logic.editing import mentioning
from lode_rdf.logic.expression import Expression, parts
from lode_rdf.logic.names import Attribute, Concept, Entity, Etype, Iri, Name, ObjectProperty, by_spelling
from lode_rdf.notation.questions import read_query
from lode_rdf.services.classifying import classify
from lode_rdf.services.contents import Contents
from lode_rdf.services.editing import known_iri
from lode_rdf.services.engines import Engines
from lode_rdf.services.registry import require_reasoner
from lode_rdf.support.showable import Showable


@dataclass(frozen=True)
class Place:
    """Where the reasoner puts something. Above an entity are its etypes, and its equivalents are its synonyms."""

    of: Name | Concept
    equivalents: list[Name]
    parents: list[Name]
    ancestors: list[Name]
    children: list[Name] = field(default_factory=list)
    descendants: list[Name] = field(default_factory=list)
    entities: list[Entity] = field(default_factory=list)


@dataclass(frozen=True)
class Description(Showable):
    """What is told about a name, and what follows. Of a concept, nothing is told."""

    subject: Name | Concept
    kinds: list[str] = field(default_factory=list)  # more than one for a pun
    annotations: list[s.Annotation] = field(default_factory=list)
    about: list[s.Told] = field(default_factory=list)
    uses: list[s.Told] = field(default_factory=list)  # the other statements that mention it
    imported: frozenset[s.Statement] = frozenset()
    places: list[Place] = field(default_factory=list)
    labels: Mapping[Name, str] = field(default_factory=dict)  # of the names in the places
    remark: str = ""  # why the reasoner gave no places

    @property
    def sources(self) -> Mapping[s.Statement, Source]:
        return {each.statement: each.source for each in (*self.about, *self.uses) if each.source}

    def __str__(self) -> str:
        lines = [*self.annotations, *(each.statement for each in (*self.about, *self.uses))]
        return "\n  ".join(map(str, [self.subject, *lines]))


def annotations(contents: Contents, name: str | Name) -> list[s.Annotation]:
    return contents.read(lambda iri, vocabulary: vocabulary.annotations(iri), known_iri(contents, name))


def label(contents: Contents, name: str | Name, language: str | None) -> str | None:
    return contents.read(lambda iri, vocabulary: vocabulary.label(iri, language), known_iri(contents, name))


def describe(contents: Contents, given: str | Name | Concept, engines: Engines, engine: str | None) -> Description:
    """With no `engine`, only what is told. That is given too where the reasoner fails."""
    if engine is not None:
        require_reasoner(engine)
    subject = _subject(contents, given)
    if isinstance(subject, Iri):
        told, placed = _told(contents, subject.iri), contents.vocabulary.names(subject.iri)
        subjects: list[Name | Concept] = [
            n for n in placed if isinstance(n, Etype | Entity | ObjectProperty | Attribute)
        ]
    elif engine is None:
        raise LodeError(f"nothing is told about a concept such as {subject}; the reasoner can place it")
    else:
        told, subjects = Description(subject), [subject]
    if engine is None or not subjects:
        return told
    try:
        taxonomy = classify(engines, engine)
        places = [_place(each, taxonomy, engines.reasoner(engine)) for each in subjects]
    except LodeError as error:
        if not isinstance(subject, Iri):
            raise
        cause = "the knowledge base is inconsistent" if isinstance(error, InconsistentError) else error
        return replace(told, remark=f"What follows is not shown: {cause}")
    lists = (names for each in places for names in (each.equivalents, each.ancestors, each.descendants, each.entities))
    labels = {name: text for names in lists for name in names if (text := contents.vocabulary.label(name.iri))}
    return replace(told, places=places, labels=labels)


def _subject(contents: Contents, given: str | Name | Concept) -> Iri | Concept:
    if isinstance(given, str | Name):
        try:
            return Iri(known_iri(contents, given))
        except InputError:
            if isinstance(given, Name):
                raise
    found = contents.read(read_query, given)
    if isinstance(found, Concept) and not is_data_range(found):
        return found
    if isinstance(found, Name):
        return Iri(found.iri)
    raise InputError(f"expected a name or a concept of entities, and {found} is neither")


def _told(contents: Contents, iri: str) -> Description:
    closure, known = contents.closure, contents.vocabulary.names(iri)
    found = mentioning(closure, iri)
    others = [each for each in found if not (isinstance(each, s.Declaration) or _is_note_on(each, iri))]
    if len(sources := closure.sources_of(others)) == len(others):
        others.sort(key=lambda each: (each not in contents.own, sources[each].file or "", sources[each].line or 0))
    told = dict.fromkeys(closure.told(others))  # `B ⊥ A` after `A ⊥ B` is no news
    return Description(
        known[0] if known else Iri(iri),
        [name.kind for name in known],
        contents.vocabulary.annotations(iri),
        [each for each in told if _is_about(each.statement, iri)],
        [each for each in told if not _is_about(each.statement, iri)],
        frozenset(each for each in others if each not in contents.own),
    )


def _is_note_on(statement: s.Statement, iri: str) -> bool:
    return isinstance(statement, s.Note) and statement.subject == Iri(iri)


def _is_about(statement: s.Statement, iri: str) -> bool:
    """Whether the name is its subject, as an editor of ontologies would list it."""
    subjects: list[Expression]
    match statement:
        case s.Instance(_, one) | s.Relation(_, one) | s.NegativeRelation(_, one) | s.Chain(_, one):
            subjects = [one]
        case s.Equivalence() | s.Pairwise() | s.EquivalentProperties() | s.InverseProperties() | s.Same():
            subjects = [*parts(statement)]
        case _:
            subjects = [*parts(statement)][:1]
    return any(isinstance(each, Name) and each.iri == iri for each in subjects)


def _place(subject: Name | Concept, taxonomy: Taxonomy, reasoner: Engine) -> Place:
    alike = taxonomy.equivalents(subject)
    if isinstance(subject, Entity):
        etypes: list[Name] = [*taxonomy.etypes_of(subject)]
        above = {*etypes, *(name for etype in etypes for name in taxonomy.ancestors(etype))}
        return Place(subject, alike, etypes, sorted(above, key=by_spelling))
    parents, children = taxonomy.parents(subject), taxonomy.children(subject)
    found = reasoner.find(subject) if isinstance(subject, Concept) else []
    entities = [each for each in found if isinstance(each, Entity)]
    return Place(
        subject, alike, parents, taxonomy.ancestors(subject), children, taxonomy.descendants(subject), entities
    )
