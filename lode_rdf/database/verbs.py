"""What a fact says of its subject: an etype, a property, and a few more. Each gets a number that shows its sort."""

from enum import IntEnum
from typing import Any, TypeAlias

from lode_rdf.logic.concepts import Not
from lode_rdf.logic.names import AnnotationProperty, Attribute, Entity, Etype, Iri, ObjectProperty
from lode_rdf.logic.statements import Declaration, Different, Instance, Note, Relation, Same, Statement


class Sort(IntEnum):
    MEMBER = 0
    DENIED = 1  # ¬A(a)
    DECLARED = 2
    LINK = 3
    ATTRIBUTE = 4
    NOTE = 5
    SAME = 6
    DIFFERENT = 7


Verb: TypeAlias = Etype | Not | ObjectProperty | Attribute | AnnotationProperty | Sort  # a sort that has no other

_SORTS: dict[type, Sort] = {
    Etype: Sort.MEMBER,
    Not: Sort.DENIED,
    ObjectProperty: Sort.LINK,
    Attribute: Sort.ATTRIBUTE,
    AnnotationProperty: Sort.NOTE,
}


def of_sort(*sorts: Sort) -> str:
    """A condition on the column `verb`."""
    return f"verb % {len(Sort)} IN ({', '.join(f'{sort:d}' for sort in sorts)})"


class Verbs:
    def __init__(self) -> None:
        self._numbers: dict[Verb, int] = {sort: int(sort) for sort in (Sort.DECLARED, Sort.SAME, Sort.DIFFERENT)}
        self._verbs = {number: verb for verb, number in self._numbers.items()}

    def __getitem__(self, number: int) -> Any:
        return self._verbs[number]

    def number(self, verb: Verb) -> int:
        if verb not in self._numbers:
            self._numbers[verb] = len(self._numbers) * len(Sort) + _SORTS[type(verb)]
            self._verbs[self._numbers[verb]] = verb
        return self._numbers[verb]

    def of(self, *sorts: Sort) -> dict[int, Any]:
        return {number: verb for number, verb in self._verbs.items() if number % len(Sort) in sorts}

    def statement(self, number: int, subject: Any, target: Any) -> Statement:
        match verb := self._verbs[number]:
            case Etype() | Not():
                return Instance(verb, subject)
            case ObjectProperty() | Attribute():
                return Relation(verb, subject, target)
            case AnnotationProperty():
                return Note(verb, *(Iri(end.iri) if isinstance(end, Entity) else end for end in (subject, target)))
            case Sort.DECLARED:
                return Declaration(subject)
        return (Same if verb is Sort.SAME else Different)((subject, target))
