"""The names of a knowledge base, and what is said about one: as documents and as JSON."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from lode_rdf.logic.expression import Expression
from lode_rdf.logic.names import BOTTOM, Entity, Name
from lode_rdf.logic.statements import Told
from lode_rdf.notation.printer import Printer
from lode_rdf.support.wording import enumerated
from lode_rdf.support.words import UsersText, own_words
from lode_rdf.views import records
from lode_rdf.views.document import Block, Document, Table, Text, Tone, section
from lode_rdf.views.look import Look
from lode_rdf.views.records import Record

if TYPE_CHECKING:
    from lode_rdf.kb import KnowledgeBase
    from lode_rdf.services.describing import Description, Place

_LISTS = ("etypes", "properties", "attributes", "entities")
_PLACED = ("equivalents", "parents", "ancestors", "children", "descendants", "entities")


def names(kb: KnowledgeBase, look: Look, language: str | None = None) -> Document:
    def line(name: Name) -> Text:
        shown, label = look.show(name), _label(kb, name, language)
        return Text(shown, note=UsersText(name.local if label == shown.strip("'") != name.local else label or ""))

    blocks = [block for word in _LISTS for block in section(word.capitalize(), look.lines(getattr(kb, word), line))]
    return blocks or [Text("There are no names.")]


def names_record(kb: KnowledgeBase, show: Printer, language: str | None = None) -> Record:
    return {
        word: [{"name": show(name), "iri": name.iri, "label": _label(kb, name, language)} for name in getattr(kb, word)]
        for word in _LISTS
    }


def description(result: Description, look: Look) -> Document:
    def line(told: Told) -> Text:
        notes = look.place(told.source), "imported" * (told.statement in result.imported)
        return Text(look.show(told.statement) + look.show.annotations(told.annotations), note=" ".join(notes).strip())

    subject = result.subject
    identity = f"{own_words(' and '.join(result.kinds))} <{subject.iri}>".strip() if isinstance(subject, Name) else ""
    annotations = look.table(
        [],
        result.annotations,
        lambda each: [
            Text(look.show(each.property)),
            Text(look.show(each.value), note=look.show.annotations(each.annotations).strip()),
        ],
    )
    rows = [row for place in result.places for row in _rows(place, result.labels, look)]
    return [
        Text(look.show(subject), Tone.STRONG, identity),
        *section("Annotations", annotations),
        *section("Told about it", look.lines(result.about, line)),
        *section("Used in", look.lines(result.uses, line)),
        *section("What follows", _follows(rows, result.remark)),
    ]


def description_record(result: Description, show: Printer) -> Record:
    def spelled(expressions: Iterable[Expression]) -> list[str]:
        return [*map(show, expressions)]

    def cited(told: Told) -> Record:
        said = {"statement": show(told.statement), "annotations": sorted(spelled(told.annotations))}
        return said | records.place(told.source) | {"imported": told.statement in result.imported}

    def placed(place: Place) -> Record:
        kind = place.of.kind if isinstance(place.of, Name) else "concept"
        return {"kind": kind} | {key: spelled(getattr(place, key)) for key in _PLACED}

    return {
        "name": show(result.subject),
        "iri": result.subject.iri if isinstance(result.subject, Name) else None,
        "kinds": result.kinds,
        "annotations": [
            {
                "property": show(each.property),
                "value": show(each.value),
                "annotations": sorted(spelled(each.annotations)),
            }
            for each in result.annotations
        ],
        "about": [*map(cited, result.about)],
        "uses": [*map(cited, result.uses)],
        "follows": [*map(placed, result.places)],
        "remark": result.remark or None,
    }


def _label(kb: KnowledgeBase, name: Name, language: str | None) -> str | None:
    return (language and kb.vocabulary.label(name.iri, language)) or kb.vocabulary.label(name.iri)


def _follows(rows: Sequence[Sequence[Text]], remark: str) -> list[Block]:
    if remark:
        return [Text(remark, Tone.DOUBT)]
    return [Table([], rows)] if rows else []


def _rows(place: Place, labels: Mapping[Name, str], look: Look) -> Iterator[list[Text]]:
    def shown(name: Name) -> str:
        """With its label, where that says more: `PATO_0000014 (color)`."""
        word, label = look.show(name), labels.get(name, name.local)
        is_news = word == name.local and label.replace(" ", "").casefold() != word.replace("_", "").casefold()
        return f"{word} ({label})" if is_news and name in labels else word

    if BOTTOM in place.equivalents:
        yield [Text("Unsatisfiable", Tone.BAD), Text("it can have no members")]
        return
    is_entity = isinstance(place.of, Entity)
    parents, children = set(place.parents), set(place.children)
    lists: dict[str, Sequence[Name]] = {
        "Synonyms" if is_entity else "Equivalent": place.equivalents,
        "Etypes" if is_entity else "Parents": place.parents,
        "Above those": [name for name in place.ancestors if name not in parents],
        "Children": place.children,
        "Below those": [name for name in place.descendants if name not in children],
        "Entities": place.entities,
    }
    for title, found in lists.items():
        if found:
            yield [Text(own_words(title)), Text(enumerated([*map(shown, found[: look.most])], len(found)))]
