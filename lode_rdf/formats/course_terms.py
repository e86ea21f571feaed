"""ETG links and statements about values, which OWL lacks, as OWL plus the annotations of `mappings/lode.ttl`.

Neither direction copies or scans the facts: the result shares them with the ontology it was made from.
"""

import copy
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import TypeAlias

from lode_rdf.errors import InputError, Warn, ignore
from lode_rdf.logic import statements as s
from lode_rdf.logic.concepts import HasValue, Only
from lode_rdf.logic.core import without_links
from lode_rdf.logic.expression import Expression, Unordered
from lode_rdf.logic.facts import Facts
from lode_rdf.logic.names import (
    DATA,
    LODE,
    RDFS,
    STANDARD_PREFIXES,
    AnnotationProperty,
    Attribute,
    Dtype,
    Inverse,
    Iri,
    Property,
    Value,
    iri_of,
    split_iri,
)
from lode_rdf.logic.ontology import Ontology
from lode_rdf.support.escapes import OWL_STRING
from lode_rdf.support.folding import recurring

CourseKind: TypeAlias = s.Link | s.ValueInstance

LINK = AnnotationProperty(LODE + "link")
INVERSE_LINK = AnnotationProperty(LODE + "inverseLink")
ALSO_TOLD = AnnotationProperty(LODE + "alsoTold")
VALUE = AnnotationProperty(LODE + "value")
VALUE_IN = AnnotationProperty(LODE + "valueIn")
UNDECLARED = AnnotationProperty(LODE + "undeclared")  # only in the comments of Manchester syntax
TERMS = (LINK, INVERSE_LINK, ALSO_TOLD, VALUE, VALUE_IN)

_ARROW = " → "
_PLAIN_NAME = re.compile(rf"{OWL_STRING}|<([^<>]*[#/:])([A-Za-z][A-Za-z0-9_]*)>", re.DOTALL)
_TWO_SIDES = re.compile(rf'((?:{OWL_STRING}|[^"])+?){_ARROW}(.+)', re.DOTALL)
_BARE: Unordered[s.Annotation] = Unordered()


def encoded(ontology: Ontology) -> Ontology:
    """The ontology for a writer, with no `Link` or `ValueInstance` left. Its new notes are in `compound`."""
    own = [statement for statement in ontology.compound if isinstance(statement, CourseKind)]
    if not own:
        return ontology
    result = _sharing_facts(ontology)
    if LODE not in result.header.prefixes.values():
        result.header.prefixes.setdefault("lode", LODE)
    for statement in own:
        del result.compound[statement]
        note = _as_note(statement)
        result.compound[note] = note
        if variants := result.annotations.pop(statement, None):
            result.annotations[note] = variants
    for end, _links in without_links(own):
        if isinstance(end, s.Domain | s.Range):
            if end in ontology.compound and _BARE in ontology.annotations.get(end, [_BARE]):
                result.compound[_also_told(end)] = _also_told(end)
            elif end in result.annotations:
                result.annotations[end] = [*result.annotations[end], _BARE]
            result.compound.setdefault(end, end)
    return result


def decoded(ontology: Ontology, warn: Warn) -> Ontology:
    """The inverse of `encoded`, for an ontology that was just read."""
    if not any(ontology.facts.notes.get(term) for term in TERMS):
        return ontology
    result = _sharing_facts(ontology)
    result.sources = dict(ontology.sources)
    result.header.prefixes = {key: iri for key, iri in result.header.prefixes.items() if iri != LODE}
    notes = {term: list(_taken(result, term)) for term in TERMS}
    for note in notes[VALUE] + notes[VALUE_IN]:
        if statement := _as_value_instance(note):
            _restore(result, statement, note)
        else:
            warn(recurring(None, "a lode:{} annotation cannot be read, and was left out", note.property.local))
    by_property: defaultdict[tuple[AnnotationProperty, object], list[s.Note]] = defaultdict(list)
    for note in notes[LINK] + notes[INVERSE_LINK]:
        by_property[note.property, note.subject].append(note)
    properties = {_address(each.property): each.property for each in result.compound if isinstance(each, s.Domain)}
    also_told = set(notes[ALSO_TOLD])
    for address, pairs in by_property.items():
        if address not in properties or not _restore_links(result, properties[address], pairs, also_told):
            name = subject.local if isinstance(subject := pairs[0].subject, Iri) else "a property"
            message = "the ETG links of {} no longer match its domain and range, which were kept in their place"
            warn(recurring(None, message, name))
    for note in (note for found in notes.values() for note in found):
        result.annotations.pop(note, None)
    if graphs := result.header.graphs:
        notes_of: dict[s.Statement, s.Note] = {
            each: _as_note(each) for each in result.compound if isinstance(each, CourseKind)
        }
        placed = {each: places for each, note in notes_of.items() if (places := graphs.of_note(note))}
        result.header.graphs = replace(graphs, statements={**graphs.statements, **placed})
    return result


def owl_form(statement: s.Statement) -> s.Statement:
    """What stands for it in an ontology that is `encoded`."""
    return _as_note(statement) if isinstance(statement, CourseKind) else statement


def _sharing_facts(ontology: Ontology) -> Ontology:
    result = copy.copy(ontology)
    result.header = ontology.header.copy()
    result.compound, result.annotations = dict(ontology.compound), dict(ontology.annotations)
    result.facts = copy.copy(ontology.facts)
    result.facts.notes = ontology.facts.notes.copy()
    return result


def _address(prop: Property) -> tuple[AnnotationProperty, object]:
    """The annotation property and the subject under which the links of a property are kept."""
    return (INVERSE_LINK, Iri(prop.property.iri)) if isinstance(prop, Inverse) else (LINK, Iri(prop.iri))


def _as_note(statement: CourseKind) -> s.Note:
    if isinstance(statement, s.Link):
        iri = iri_of(statement.property)
        return s.Note(_address(statement.property)[0], Iri(iri), _pair_text(statement.source, statement.target, iri))
    if isinstance(statement.range, Dtype):
        return s.Note(VALUE, Iri(statement.range.iri), statement.value)
    return s.Note(VALUE_IN, Iri(DATA.iri), _pair_text(statement.value, statement.range, DATA.iri))


def _also_told(end: s.Domain | s.Range) -> s.Note:
    """Marks a domain or range that was told in its own right, besides following from the links."""
    is_domain = isinstance(end, s.Domain) != isinstance(end.property, Inverse)
    return s.Note(ALSO_TOLD, Iri(iri_of(end.property)), Iri(RDFS + ("domain" if is_domain else "range")))


def _pair_text(first: Expression, second: Expression, subject: str) -> Value:
    """Both in OWL functional syntax, where `:` is the subject's namespace whatever prefixes the file has."""
    from lode_rdf.formats.owl.functional import render

    keys = {iri: key for key, iri in (STANDARD_PREFIXES | {"": split_iri(subject)[0]}).items()}
    text = render(first) + _ARROW + render(second)
    return Value(_PLAIN_NAME.sub(lambda name: f"{keys[name[1]]}:{name[2]}" if name[1] in keys else name[0], text))


def _read_pair(note: s.Note, template: str) -> s.Statement | None:
    """The one statement that the two sides of a note make, when put into a template in functional syntax."""
    from lode_rdf.formats.owl.functional import read

    match note:
        case s.Note(_, Iri(subject), Value(text)) if sides := _TWO_SIDES.fullmatch(text):
            document = f"Prefix(:=<{split_iri(subject)[0]}>) Ontology({template.format(*sides.groups())})"
            try:
                return next(read(document, warn=ignore).logical(), None)
            except InputError:
                return None
    return None


def _as_link(note: s.Note, prop: Property) -> s.Link | None:
    sort = "Data" if isinstance(prop, Attribute) else "Object"
    match _read_pair(note, f"SubClassOf({{}} {sort}AllValuesFrom(:link {{}}))"):
        case s.Inclusion(source, Only(_, target)):
            return s.Link(prop, source, target)
    return None


def _as_value_instance(note: s.Note) -> s.ValueInstance | None:
    match note:
        case s.Note(term, Iri(dtype), Value() as value) if term == VALUE:
            return s.ValueInstance(Dtype(dtype), value)
    match _read_pair(note, "SubClassOf(DataHasValue(:value {}) DataAllValuesFrom(:value {}))"):
        case s.Inclusion(HasValue(_, Value() as value), Only(_, values)):
            return s.ValueInstance(values, value)
    return None


def _taken(ontology: Ontology, term: AnnotationProperty) -> Iterator[s.Note]:
    """Remove a term's declaration and notes, and yield the notes."""
    ontology.compound.pop(s.Declaration(term), None)
    ontology.annotations.pop(s.Declaration(term), None)
    only = Facts(ontology.facts.nodes)
    only.notes[term] = ontology.facts.notes.pop(term, set())
    return (note for note in only.remarks() if isinstance(note, s.Note))


def _restore(ontology: Ontology, statement: s.Statement, note: s.Note) -> None:
    ontology.compound[statement] = statement
    if variants := ontology.annotations.get(note):
        ontology.annotations[statement] = variants
    if source := ontology.sources.get(note):
        ontology.sources[statement] = source


def _restore_links(ontology: Ontology, prop: Property, notes: list[s.Note], also_told: set[s.Note]) -> bool:
    """Put the links in place of the domain and range, unless someone has edited those since."""
    links = [link for note in notes if (link := _as_link(note, prop))]
    ends = [end for end, _links in without_links(links) if isinstance(end, s.Domain | s.Range)]
    if len(links) < len(notes) or not all(end in ontology.compound for end in ends):
        return False
    for link, note in zip(links, notes, strict=True):
        _restore(ontology, link, note)
    for end in ends:
        if _also_told(end) in also_told:
            continue
        if annotated := [each for each in ontology.annotations.pop(end, ()) if each]:
            ontology.annotations[end] = annotated
        else:
            del ontology.compound[end]
    return True
