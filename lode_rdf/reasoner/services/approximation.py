"""Whether an answer may be due to what the engine was not given.

A statement is only ever weakened or left out on its way to an engine. So a conflict that the engine finds is real, but
where it finds none, one may hide in those statements.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from lode_rdf.logic.concepts import Cardinality, HasValue, OneOf, Only, Restricted, Some
from lode_rdf.logic.expression import Expression, substitute, walk
from lode_rdf.logic.graphs import components
from lode_rdf.logic.names import DATA, STRING, Attribute, Dtype, Value, names_in
from lode_rdf.logic.statements import (
    Assertion,
    DisjointProperties,
    EquivalentProperties,
    Range,
    Relation,
    Rule,
    Statement,
    SubProperty,
    ValueInstance,
)
from lode_rdf.reasoner.encoding.rewriting import Rewriter
from lode_rdf.reasoner.encoding.theory import Theory, has_nominal, is_about_abox
from lode_rdf.reasoner.locality import Premise, module, signature
from lode_rdf.reasoner.services.refutation import Hypothesis


class Approximation:
    """For a theory that is approximate."""

    def __init__(self, theory: Theory, premises: Sequence[Premise]) -> None:
        self._premises = premises
        self._knows_open_dtypes = theory.engine.takes_unknowns
        self._defined = {definition.dtype for definition in theory.inlined.definitions}
        self._complaints: list[str] = []
        self._rewriter = Rewriter(theory.setting, theory.inlined, self._complaints.append)

    def about_consistency(self, hypothesis: Hypothesis = ()) -> list[Statement]:
        """The weakened statements."""
        return self._weakened([*hypothesis, *_plain(self._premises)])

    def about(self, hypothesis: Hypothesis) -> list[Statement]:
        """The weakened statements that can bear on a hypothesis, if the knowledge base is consistent."""
        premises = self._premises
        if not is_about_abox(hypothesis) and not any(map(has_nominal, (*hypothesis, *_plain(premises)))):
            premises = [premise for premise in premises if not all(map(_is_about_entities, premise.plain))]
        return self._weakened([*hypothesis, *_plain(module(premises, signature(hypothesis)))])

    def _weakened(self, statements: list[Statement]) -> list[Statement]:
        compared = _compared_attributes(statements)
        return [
            statement
            for statement in statements
            if self._is_weakened(statement)
            and (not compared.isdisjoint(names_in(statement)) or self._is_weakened(self._without_open(statement)))
        ]

    def _is_weakened(self, statement: Statement) -> bool:
        self._complaints.clear()
        list(self._rewriter.rewritten([statement]))
        return bool(self._complaints)

    def _without_open(self, statement: Statement) -> Statement:
        """What a dtype with no definition holds matters only where it is compared with another data range."""

        def closed(part: Expression) -> Expression | None:
            if isinstance(part, OneOf | HasValue | Restricted):
                return part
            return STRING if isinstance(part, Dtype) and not part.is_builtin and part not in self._defined else None

        return substitute(statement, closed) if self._knows_open_dtypes else statement


def _compared_attributes(statements: list[Statement]) -> set[Attribute]:
    """Those that lead to two different data ranges, themselves or with the attributes that they share values with."""
    ranges: defaultdict[Attribute, set[Expression]] = defaultdict(set)
    for part in (part for statement in statements for part in walk(statement)):
        match part:
            case Some(Attribute() as attribute, values) | Only(Attribute() as attribute, values):
                ranges[attribute].add(values)
            case Cardinality(_, Attribute() as attribute, values) | Range(Attribute() as attribute, values):
                ranges[attribute].add(values)
            case HasValue(Attribute() as attribute, Value(_, dtype)):
                ranges[attribute].add(dtype)
            case Relation(Attribute() as attribute, _, Value(_, dtype)):
                ranges[attribute].add(dtype)
    groups = components([*([attribute] for attribute in ranges), *map(_attributes_sharing_values, statements)])
    mixed = (group for group in groups if len({values for each in group for values in ranges[each]} - {DATA}) > 1)
    return set().union(*mixed)


def _attributes_sharing_values(statement: Statement) -> list[Attribute]:
    is_about_attributes = isinstance(statement, SubProperty | EquivalentProperties | DisjointProperties | Rule)
    return [name for name in names_in(statement) if isinstance(name, Attribute)] if is_about_attributes else []


def _plain(premises: Iterable[Premise]) -> list[Statement]:
    return [statement for premise in premises for statement in premise.plain]


def _is_about_entities(statement: Statement) -> bool:
    return isinstance(statement, Assertion) and not isinstance(statement, ValueInstance)
