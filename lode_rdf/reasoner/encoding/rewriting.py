"""Statements in the forms that an engine gets right. What it cannot take is weakened or left out, with a warning."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from lode_rdf.errors import Warn
from lode_rdf.logic.concepts import Cardinality, HasValue, Not, OneOf, Only, Or, Some, is_data_range
from lode_rdf.logic.expression import Expression, parts, substitute, walk
from lode_rdf.logic.names import (
    BOTTOM,
    DATA,
    EMPTY_PROPERTY,
    UNIVERSAL,
    UNIVERSAL_ATTRIBUTE,
    Anonymous,
    Attribute,
    Concept,
    Dtype,
    Entity,
    Etype,
    Inverse,
    Value,
)
from lode_rdf.logic.statements import (
    Chain,
    Different,
    Disjointness,
    DisjointProperties,
    DisjointUnion,
    Domain,
    DtypeDefinition,
    Equivalence,
    EquivalentProperties,
    Inclusion,
    Instance,
    NegativeRelation,
    Range,
    Relation,
    Rule,
    Same,
    Statement,
    SubProperty,
    ValueInstance,
)
from lode_rdf.reasoner.encoding import swrl
from lode_rdf.reasoner.encoding.chains import Chains, as_chain, role_inclusions
from lode_rdf.reasoner.encoding.data.ranges import DataEncoding, has_unknowns, home_of
from lode_rdf.reasoner.encoding.fresh import fresh, is_fresh
from lode_rdf.reasoner.encoding.pellet_workarounds import worked_around
from lode_rdf.reasoner.jvm.capabilities import JavaEngine

_HOLDER = fresh(Entity, "holder")  # OWL says nothing about a value unless some entity has it
_OVER_DATA = (Value, Dtype, Attribute)


@dataclass(frozen=True)
class Setting:
    """What must be the same for all the statements that go to an engine together."""

    engine: JavaEngine
    sliced: bool  # see `slices`
    names_matter: bool  # to keys or rules; if not, anonymous entities may be given names


@dataclass(frozen=True)
class Inlined:
    """The axioms that are written out inside other statements, rather than sent as they are."""

    definitions: tuple[DtypeDefinition, ...]
    about_roles: tuple[Statement, ...]

    @classmethod
    def among(cls, statements: Collection[Statement], engine: JavaEngine) -> "Inlined":
        chains = [each for each in statements if as_chain(each)]
        if engine.takes_transitivity and not any(isinstance(each, Chain) for each in chains):
            chains = []
        hierarchy = [each for each in statements if role_inclusions(each)] if chains else []
        return cls(tuple(each for each in statements if isinstance(each, DtypeDefinition)), (*chains, *hierarchy))


class Rewriter:
    def __init__(self, setting: Setting, inlined: Inlined, warn: Warn) -> None:
        definitions = {each.dtype: each.range for each in reversed(inlined.definitions)}
        self._chains = Chains(inlined.about_roles)
        self.data = DataEncoding(setting.engine, definitions, sliced=setting.sliced, warn=warn)
        self._setting = setting
        self._engine = setting.engine
        self._definitions = definitions
        self._warn = warn
        self._helpers: dict[Expression, int] = {}

    def rewritten(self, statements: Iterable[Statement]) -> Iterator[Statement]:
        """For any logical statements but ETG links."""
        defined: set[object] = set()
        for statement in statements:
            if obstacle := self._obstacle(statement):
                self._warn(f"{self._engine.title} reasons without {statement}: {obstacle}")
                continue
            for accepted in self._accepted(statement):
                for each in self._chains.eliminated(accepted, defined):
                    if self._engine.has_faults:
                        yield from worked_around(each, names_matter=self._setting.names_matter)
                    else:
                        yield each

    def _accepted(self, statement: Statement) -> Iterator[Statement]:
        if isinstance(statement, Rule):
            encoded = substitute(swrl.with_head(statement), self._encoded)
            yield swrl.guarded(encoded, statement, self._warn) if self._setting.sliced else encoded
            return
        for plain in _plain(statement):
            has_data = any(isinstance(part, _OVER_DATA) for part in walk(plain))
            yield from self._with_data(plain) if has_data else [plain]
        if (as_chain(statement) or role_inclusions(statement)) and EMPTY_PROPERTY in walk(statement):
            yield Domain(EMPTY_PROPERTY, BOTTOM)  # the engines know this, but not of the paths that `chains` takes out

    def _obstacle(self, statement: Statement) -> str | None:
        match statement:
            case DtypeDefinition(dtype, values) if dtype.is_builtin or self._definitions.get(dtype) != values:
                return f"{dtype} already has a meaning"
            case Rule() if obstacle := swrl.obstacle(statement, self._engine, self.data):
                return obstacle
        if self._setting.names_matter and _needs_a_name(statement):
            return "OWL 2 DL has no place for an anonymous entity there"
        return None

    def _with_data(self, statement: Statement) -> Iterator[Statement]:
        if not self._engine.takes_unknowns:
            match statement:
                case Relation(prop, subject, Value() as value) if self._is_unknown(value):
                    statement = Instance(HasValue(prop, value), subject)
                case Range(_, values) | ValueInstance(values) if self._is_unknown(values):
                    return
                case ValueInstance(_, value) if self._is_unknown(value):
                    return
        match statement:
            case ValueInstance(values, value):
                yield from self._held(values, value)
                # With a nominal, HermiT looks at the ABox also when it is asked about etypes.
                yield Inclusion(fresh(Etype, "holder"), OneOf((_HOLDER,)))
            case _:
                yield substitute(statement, self._encoded)
        if self._engine.takes_unknowns:
            yield from self._about_unknown_values(statement)

    def _about_unknown_values(self, statement: Statement) -> Iterator[Statement]:
        for part in walk(statement):
            match part:
                case Relation(object=Value() as value) | ValueInstance(value=value) if self._is_unknown(value):
                    yield from self._held(home_of(value), value)
                case OneOf() | HasValue():
                    for member in parts(part):
                        if isinstance(member, Value) and self._is_unknown(member):
                            yield from self._held(OneOf((member,)), member)

    def _held(self, values: Concept, value: Value) -> Iterator[Statement]:
        """That a value is in a data range."""
        attribute = fresh(Attribute, f"holds{self._number(values)}")
        yield Relation(attribute, _HOLDER, self.data.value(value))
        yield Instance(Only(attribute, self.data.range(values)), _HOLDER)

    def _encoded(self, part: Expression) -> Expression | None:
        match part:
            case Value():
                return self.data.value(part)
            case HasValue(prop, Value() as value):
                return self._encoded(Some(prop, OneOf((value,)))) or Some(prop, self.data.range(OneOf((value,))))
            case Some(Attribute(), values) | Only(Attribute(), values) | Cardinality(_, Attribute(), values):
                return None if self._engine.takes_unknowns or not self._is_unknown(values) else self._abstracted(part)
            case Concept() if is_data_range(part):
                return self.data.range(part)
        return None

    def _abstracted(self, restriction: Concept) -> Concept:
        """An etype that stands for a restriction over unknowns, and is the same wherever that one is written."""
        match restriction:
            case Only(prop, values):
                return Not(self._abstracted(Some(prop, values.operand if isinstance(values, Not) else Not(values))))
            case Some(prop):
                return fresh(Etype, f"unknown{self._number(restriction)}") & Some(prop, DATA)
        return fresh(Etype, f"unknown{self._number(restriction)}")

    def _is_unknown(self, data: Concept | Value) -> bool:
        return has_unknowns(self.data.value(data) if isinstance(data, Value) else self.data.range(data))

    def _number(self, expression: Expression) -> int:
        return self._helpers.setdefault(expression, len(self._helpers))


def _plain(statement: Statement) -> Iterator[Statement]:
    match statement:
        case DtypeDefinition():
            pass  # it is written out wherever the dtype is used
        case SubProperty(_, sup) if sup in (UNIVERSAL, UNIVERSAL_ATTRIBUTE):
            pass  # Protégé writes many of these, which say nothing and slow the engines down
        case Equivalence(operands) | EquivalentProperties(operands) | Same(operands) if len(set(operands)) < 2:
            pass
        case DisjointUnion(etype, operands):
            yield from _plain(Equivalence((etype, Or(operands))))
            yield from _plain(Disjointness(operands))
        case Disjointness() | DisjointProperties() | Different():
            counts = Counter[Any](statement.operands)  # the engines keep sets, which would swallow a repeat
            yield from (_impossible(operand) for operand, count in counts.items() if count > 1)
            yield type(statement)(tuple(counts))
        case Relation(Inverse(role), subject, Entity() | Anonymous() as target):
            yield Relation(role, target, subject)
        case NegativeRelation(Inverse(role), subject, Entity() | Anonymous() as target):
            yield NegativeRelation(role, target, subject)
        case NegativeRelation(attribute, subject, Value() as value):
            yield Instance(Only(attribute, Not(OneOf((value,)))), subject)
        case _:
            yield statement


def _impossible(operand: Any) -> Statement:
    """What it means for an operand to be disjoint with itself."""
    if isinstance(operand, Entity | Anonymous):
        return Instance(BOTTOM, operand)
    return Inclusion(operand, BOTTOM) if isinstance(operand, Concept) else Domain(operand, BOTTOM)


def _needs_a_name(statement: Statement) -> bool:
    """Whether an anonymous entity stands where the engines take only named ones."""
    match statement:
        case Relation():
            return False
        case Instance(concept):
            inside = walk(concept)
        case _:
            inside = walk(statement)
    return any(isinstance(part, Anonymous) and not is_fresh(part) for part in inside)
