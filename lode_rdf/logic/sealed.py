"""Python has no sealed classes. `match sealed(statement)`, ended by `assert_never`, lets mypy name a missing case."""

from typing import overload

from lode_rdf.logic.concepts import ConceptKind
from lode_rdf.logic.names import Concept
from lode_rdf.logic.statements import Assertion, AssertionKind, Statement, StatementKind


@overload
def sealed(expression: Assertion) -> AssertionKind: ...
@overload
def sealed(expression: Statement) -> StatementKind: ...
@overload
def sealed(expression: Concept) -> ConceptKind: ...
def sealed(expression: object) -> object:
    """The same object, typed as the union of the kinds that it can be."""
    return expression
