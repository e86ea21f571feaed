"""What a question can be, and what it can get."""

from enum import StrEnum
from typing import TypeAlias

from lode_rdf.logic.names import Concept, Entity, Property, Value
from lode_rdf.logic.statements import Statement

Question: TypeAlias = Statement | Concept
Query: TypeAlias = Concept | Property
Found: TypeAlias = Entity | Value | tuple[Entity, Entity | Value]


class Answer(StrEnum):
    """Only yes is true."""

    YES = "yes"
    NO = "no"
    UNKNOWN = "unknown"

    def __bool__(self) -> bool:
        return self is Answer.YES
