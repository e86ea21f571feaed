"""Core forms as an engine gets them right. What it cannot take is weakened or left out, with a warning."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from typing import TypeAlias

from lode_rdf.errors import Warn
from lode_rdf.logic import statements as s
from lode_rdf.logic.concepts import Cardinality, HasValue, Not, OneOf, Only, Some, is_data_range
from lode_rdf.logic.core import CoreForm, lowered
from lode_rdf.logic.dtypes import Dtypes
from lode_rdf.logic.expression import Expression, parts, substitute, walk
from lode_rdf.logic.names import DATA, Anonymous, Attribute, Concept, Dtype, Entity, Etype, Value
from lode_rdf.logic.rbox import RBox
from lode_rdf.reasoner.encoding import swrl
from lode_rdf.reasoner.encoding.chains import Chains
from lode_rdf.reasoner.encoding.data.ranges import DataEncoding, has_unknowns, home_of
from lode_rdf.reasoner.encoding.fresh import FreshNames, fresh, is_fresh
from lode_rdf.reasoner.encoding.workarounds import for_pellet
from lode_rdf.reasoner.jvm.capabilities import Capabilities

# The axioms that are written out inside other forms: definitions of dtypes, and an RBox that has chains.
Inlined: TypeAlias = tuple[CoreForm, ...]

_HOLDER = fresh(Entity, "holder")  # OWL says nothing about a value unless some entity has it


@dataclass(frozen=True)
class Setting:
    """What must be the same for all the statements that go to an engine together."""

    engine: Capabilities
    sliced: bool  # see `slices`
    names_matter: bool  # to keys or rules; if not, anonymous entities may be given names


def inlined_among(forms: Collection[CoreForm], engine: Capabilities) -> Inlined:
    rbox = RBox(lowered(form for form in forms if isinstance(form, s.Chain)))
    has_chains = rbox.has_complex_chains if engine.takes_transitivity else rbox.chains
    kinds = (s.DtypeDefinition, s.Chain, s.SubProperty) if has_chains else s.DtypeDefinition
    return tuple(form for form in forms if isinstance(form, kinds))


class Rewriter:
    def __init__(self, setting: Setting, inlined: Inlined, warn: Warn) -> None:
        self.definitions = Dtypes(inlined).definitions
        self.data = DataEncoding(setting.engine, self.definitions, sliced=setting.sliced, warn=warn)
        self._chains = Chains(RBox(lowered(inlined)))
        self._setting, self._engine, self._warn = setting, setting.engine, warn
        self._holding, self._unknown = FreshNames(Attribute, "holds"), FreshNames(Etype, "unknown")

    def rewritten(self, forms: Iterable[CoreForm]) -> Iterator[CoreForm]:
        defined: set[object] = set()
        for form in forms:
            if obstacle := self._obstacle(form):
                self._warn(f"{self._engine.title} reasons without {form}: {obstacle}")
                continue
            for each in (each for one in self._with_data(form) for each in self._chains.eliminated(one, defined)):
                yield from (
                    for_pellet(each, names_matter=self._setting.names_matter) if self._engine.has_faults else [each]
                )

    def _obstacle(self, form: CoreForm) -> str | None:
        match form:
            case s.DtypeDefinition(dtype, values) if dtype.is_builtin or self.definitions.get(dtype) != values:
                return f"{dtype} already has a meaning"
            case s.Rule() if obstacle := swrl.obstacle(form, self._engine, self.data):
                return obstacle
        if self._setting.names_matter and _needs_a_name(form):
            return "OWL 2 DL has no place for an anonymous entity there"
        return None

    def _with_data(self, form: CoreForm) -> Iterator[CoreForm]:
        """With its values and data ranges encoded."""
        lacks_unknowns = not self._engine.takes_unknowns
        match form:
            case s.DtypeDefinition():
                pass  # it is written out wherever the dtype is used
            case s.Rule():
                encoded = substitute(swrl.with_head(form), self._encoded)
                yield swrl.guarded(encoded, form, self._warn) if self._setting.sliced else encoded
            case s.NegativeRelation(attribute, subject, Value() as value):
                yield from self._with_data(s.Instance(Only(attribute, Not(OneOf((value,)))), subject))
            case s.Relation(attribute, subject, Value() as value) if lacks_unknowns and self._is_unknown(value):
                yield from self._with_data(s.Instance(HasValue(attribute, value), subject))
            case s.ValueInstance(values, value):
                if not (lacks_unknowns and (self._is_unknown(values) or self._is_unknown(value))):
                    yield from (*self._held(values, value), *self._about_unknown_values(form))
                    # With a nominal, HermiT looks at the ABox also when it is asked about etypes.
                    yield s.Inclusion(fresh(Etype, "holder"), OneOf((_HOLDER,)))
            case _ if any(isinstance(part, Value | Dtype | Attribute) for part in walk(form)):
                yield from (substitute(form, self._encoded), *self._about_unknown_values(form))
            case _:
                yield form

    def _about_unknown_values(self, form: CoreForm) -> Iterator[CoreForm]:
        for part in walk(form) if self._engine.takes_unknowns else ():
            match part:
                case s.Relation(object=Value() as value) | s.ValueInstance(value=value) if self._is_unknown(value):
                    yield from self._held(home_of(value), value)
                case OneOf() | HasValue():
                    for member in parts(part):
                        if isinstance(member, Value) and self._is_unknown(member):
                            yield from self._held(OneOf((member,)), member)

    def _held(self, values: Concept, value: Value) -> Iterator[CoreForm]:
        """That a value is in a data range."""
        yield s.Relation(self._holding[values], _HOLDER, self.data.value(value))
        yield s.Instance(Only(self._holding[values], self.data.range(values)), _HOLDER)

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
                return self._unknown[restriction] & Some(prop, DATA)
        return self._unknown[restriction]

    def _is_unknown(self, data: Concept | Value) -> bool:
        return has_unknowns(self.data.value(data) if isinstance(data, Value) else self.data.range(data))


def _needs_a_name(form: CoreForm) -> bool:
    """Whether an anonymous entity stands where the engines take only named ones."""
    inside = () if isinstance(form, s.Relation) else walk(form.concept if isinstance(form, s.Instance) else form)
    return any(isinstance(part, Anonymous) and not is_fresh(part) for part in inside)
