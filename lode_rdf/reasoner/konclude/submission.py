"""A knowledge base as Konclude is given it, and where Konclude's word on it is in doubt."""

from collections.abc import Iterator
from itertools import chain

from lode_rdf.logic.concepts import AtMost, Exactly, HasValue, OneOf, Only, Some
from lode_rdf.logic.core import CoreForm, core_forms
from lode_rdf.logic.expression import leaves, walk
from lode_rdf.logic.names import (
    BOTTOM,
    BUILT_IN_PROPERTIES,
    DATA,
    TOP,
    XSD,
    Attribute,
    Dtype,
    Etype,
    ObjectProperty,
    Value,
)
from lode_rdf.logic.statements import Different, DtypeDefinition, Inclusion, Key, Rule, Same, SubProperty
from lode_rdf.logic.values import INTEGER_BOUNDS
from lode_rdf.reasoner.encoding.data.ranges import needs_slices
from lode_rdf.reasoner.encoding.rewriting import Setting
from lode_rdf.reasoner.encoding.theory import Context
from lode_rdf.reasoner.encoding.translation import Translator
from lode_rdf.support.lazy import lazy
from lode_rdf.support.wording import some_of

_SAFE_RANGES = {Dtype(XSD + word) for word in (*INTEGER_BOUNDS, "decimal", "float", "double", "string", "boolean")}


class Submission:
    """Konclude passes over keys and rules in silence, so they are left out here, with a warning."""

    def __init__(self, context: Context) -> None:
        context.restrictions.check_told(context.core)
        self._context = context
        self._forms = [form for form in context.forms if not (isinstance(form, Key | Rule) or _is_idle(form))]
        self.is_approximate = False
        sliced = needs_slices(leaves(chain(context.values, self._forms)))
        definitions = tuple(form for form in self._forms if isinstance(form, DtypeDefinition))
        self.translator = Translator(Setting(context.engine, sliced, False), definitions, self._warn_of_loss)
        if unused := [each for form, told in context.core if isinstance(form, Key | Rule) for each in told]:
            self._warn_of_loss(f"Konclude has no keys or rules, and reasons without {some_of(map(str, unused), 3)}")
        if doubtful := [each for form, told in context.core if _is_doubtful(form, sliced) for each in told]:
            shown = some_of(map(str, dict.fromkeys(doubtful)), 3)
            context.warn(f"Konclude may be wrong, as it is unreliable on {shown}; HermiT is slower and safer")
        self.text = "\n".join(context.deadline.watched(self._lines()))

    @lazy
    def may_merge_entities(self) -> bool:
        parts = chain.from_iterable(map(walk, self._forms))
        merges = any(isinstance(part, Same | AtMost | Exactly | OneOf | HasValue) for part in parts)
        return merges and not self._context.unique_names

    def _lines(self) -> Iterator[str]:
        context, translator = self._context, self.translator
        declared = chain(*map(context.names, (Etype, ObjectProperty, Attribute)), context.entities)
        apart = core_forms(Different(tuple(context.entities))) if context.unique_names else []
        yield from map(translator.declaration, declared)
        yield from translator.lines(context.deadline.watched(chain(self._forms, apart)))
        yield from translator.fact_lines(context.ontology.facts)

    def _warn_of_loss(self, warning: str) -> None:
        self.is_approximate = True
        self._context.warn(warning)


def _is_idle(form: CoreForm) -> bool:
    """It says nothing, and Konclude may not end on it."""
    return isinstance(form, Inclusion) and (form.sub == BOTTOM or form.sup == TOP)


def _is_doubtful(form: CoreForm, sliced: bool) -> bool:
    """Whether it has a nominal or a built-in property, or says more of an attribute than a plain schema does."""
    match form:
        case Key() | Rule() | DtypeDefinition():
            return False
        case SubProperty(Attribute() as sub, sup):
            return not BUILT_IN_PROPERTIES.isdisjoint((sub, sup))
        case Inclusion(Some(Attribute(), values), domain) if values == DATA:
            return _is_doubtful(Inclusion(TOP, domain), sliced) or domain == BOTTOM
        case Inclusion(sub, AtMost(1, Attribute(), values)) if (sub, values) == (TOP, DATA):
            return False
        case Inclusion(sub, Only(Attribute(), values)) if sub == TOP:
            return values != DATA and (sliced or values not in _SAFE_RANGES)
    return any(
        isinstance(part, OneOf | HasValue | Attribute | Value) or part in BUILT_IN_PROPERTIES for part in walk(form)
    )
