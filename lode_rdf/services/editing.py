"""The edits of a knowledge base. Each is checked first, so that one that is refused changes nothing."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from lode_rdf.errors import LodeError, Warn, ignore
from lode_rdf.logic import editing
from lode_rdf.logic.conformance import as_value, conformed
from lode_rdf.logic.names import (
    BUILTIN_ANNOTATIONS,
    DEFAULT_NAMESPACE,
    AnnotationProperty,
    Anonymous,
    Iri,
    Name,
    Value,
    names_in,
)
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Note, Remark, Statement, Told, Triple
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.notation import lookup
from lode_rdf.notation.manuscript import Renaming
from lode_rdf.notation.naming import Naming
from lode_rdf.notation.printer import Printer
from lode_rdf.notation.reader import read
from lode_rdf.notation.resolver import is_known, why_unknown
from lode_rdf.notation.writer import header_iris
from lode_rdf.services.contents import Contents, checked_statements


def retract(contents: Contents, given: Iterable[object], warn: Warn) -> None:
    own, imported, show = contents.own, contents.imported, _printer(contents)
    asked = [_to_retract(contents, each) for each in given]
    told = [each for ontology in asked for each in ontology.told()]
    about = [each for ontology in asked for each in ontology.header.annotations]
    for each in told:
        if each.statement not in own or (each.annotations and each not in own.told([each.statement])):
            raise LodeError(_why_not_retracted(contents, each))
    for annotation in (each for each in about if each not in own.header.annotations):
        raise LodeError(f"cannot retract @about {show(annotation)}: it was not told")
    result = _without_restatements(editing.retracted(own, told), [each.statement for each in told])
    result.header.annotations = [each for each in result.header.annotations if each not in about]
    for each in told:
        if imported and each.statement in imported:
            warn(f"{show(each.statement)} was retracted, but an import still says it")
    contents.revise(result, keeps_names=True)


def rename(contents: Contents, old: str | Name, new: str | Name) -> None:
    before = _own_iri(contents, old, "rename")
    after = lookup.read_new_iri(new, contents.vocabulary, beside=before)
    if after == before:
        return
    if any(editing.is_used(part, after) for part in contents.vocabulary.ontologies):
        raise LodeError(f"cannot rename {old} to {new}: that name is in use, and the two could not be told apart again")
    is_annotation = contents.vocabulary.names(before) == [AnnotationProperty(before)]
    if Iri(after).is_builtin and not (is_annotation and AnnotationProperty(after) in BUILTIN_ANNOTATIONS):
        raise LodeError(f"cannot rename {old} to {new}: that name is built in")
    contents.revise(editing.renamed(contents.own, before, after), Renaming(before, after))


def delete(contents: Contents, name: str | Name) -> None:
    iri, own = _own_iri(contents, name, "delete"), contents.own
    contents.revise(editing.deleted(_without_restatements(own, editing.mentioning(own, iri), are_gone=False), iri))


def annotate(
    contents: Contents, name: str | Name, prop: str | Name, given: object, language: str | None, *, is_only: bool
) -> None:
    """With `is_only`, it replaces the other values of the property that are in the same language."""
    subject = Iri(known_iri(contents, name))
    value = Iri(given.iri) if isinstance(given, Name) else given if isinstance(given, Value) else as_value(given)
    if value is None:
        raise LodeError(
            f"an annotation's value is a text, a number, a date or a name, and not of type {type(given).__name__}"
        )
    if language:
        if not isinstance(given, str):
            raise LodeError("only a text has a language")
        value = Value(given, language=language)
    note = conformed(Note(contents.read(lookup.read_annotation_property, prop), subject, value))
    if is_only and (rivals := [*map(Told, _rivals(contents.own, note, subject))]):
        contents.revise(editing.retracted(contents.own, rivals), keeps_names=True)
    contents.add([note])


def known_iri(contents: Contents, name: str | Name) -> str:
    return contents.read(_known_iri, name)


def _known_iri(name: str | Name, vocabulary: Vocabulary) -> str:
    iri = lookup.read_iri(name, vocabulary)
    if not (vocabulary.names(iri) or any(editing.is_used(part, iri) for part in vocabulary.ontologies)):
        raise lookup.unknown(iri, name, vocabulary)
    return iri


def _own_iri(contents: Contents, name: str | Name, verb: str) -> str:
    iri = known_iri(contents, name)
    if Iri(iri).is_builtin and AnnotationProperty(iri) not in BUILTIN_ANNOTATIONS:
        raise LodeError(f"cannot {verb} {name}: it is built in")
    if (imported := contents.imported) and editing.is_used(imported, iri):
        raise LodeError(f"cannot {verb} {name}: {_imported_from(imported, editing.mentioning(imported, iri))}")
    return iri


def _to_retract(contents: Contents, given: object) -> Ontology:
    if not isinstance(given, str):
        return Ontology(checked_statements(given, "retracted"))
    namespace = contents.own.header.prefixes.get("", DEFAULT_NAMESPACE)
    asked = read(given, vocabulary=contents.vocabulary, namespace=namespace, warn=ignore)
    for word, iri in header_iris(asked.header):
        raise LodeError(f"cannot retract {word} <{iri}>: it is a part of the header, and no statement")
    if not (next(asked.told(), None) or asked.header.annotations):
        raise LodeError("there is no statement to retract")
    return asked


def _why_not_retracted(contents: Contents, told: Told) -> str:
    statement, show, vocabulary = told.statement, _printer(contents), contents.vocabulary
    refusal = f"cannot retract {show(statement)}{show.annotations(told.annotations)}"
    if statement in contents.own:
        return f"{refusal}: it was not told with these annotations"
    if contents.imported and statement in contents.imported:
        return f"{refusal}: {_imported_from(contents.imported, [statement])}"
    for name in (name for name in names_in(statement) if not (name.is_builtin or is_known(name, vocabulary))):
        return f"{refusal}: it was not told, and {why_unknown(name, show(name), vocabulary)}"
    hint = "" if isinstance(statement, Remark) else "; if it follows, retract one of the statements behind it"
    return f"{refusal}: it was not told{hint}"


def _imported_from(imported: Ontology, statements: list[Statement]) -> str:
    source = next((each for each in imported.sources_of(statements).values() if each.file), None)
    return f"it is imported{f' from {replace(source, column=None)}' if source else ''}, and an import is never changed"


def _without_restatements(ontology: Ontology, statements: list[Statement], *, are_gone: bool = True) -> Ontology:
    if not any(isinstance(each, Triple) for each in ontology.compound):
        return ontology
    from lode_rdf.formats.restating import restating

    gone = [each for each in statements if each not in ontology] if are_gone else statements
    return editing.retracted(ontology, [*map(Told, restating(ontology, gone))])


def _rivals(ontology: Ontology, note: Note, subject: Iri) -> Iterator[Note]:
    def slot(each: Note) -> tuple[AnnotationProperty, Iri | Anonymous, str]:
        return each.property, each.subject, each.object.language.lower() if isinstance(each.object, Value) else ""

    notes = (each for each in ontology.facts.mentioning(subject.iri).remarks() if isinstance(each, Note))
    return (each for each in notes if slot(each) == slot(note) and each != note)


def _printer(contents: Contents) -> Printer:
    return Printer(naming=Naming.of(contents.vocabulary))
