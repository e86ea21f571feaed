"""A knowledge base as one engine holds it, and the few things that engines are asked."""

import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import lru_cache, partial
from itertools import chain
from typing import Any, TypeAlias

from lode_rdf.errors import Warn
from lode_rdf.logic import names as n
from lode_rdf.logic.concepts import HasValue, Not, OneOf, Only
from lode_rdf.logic.core import CoreForm, Lowered, Premise, forms_of, lowered, premises_of
from lode_rdf.logic.expression import Expression, parts, walk
from lode_rdf.logic.global_restrictions import GlobalRestrictions
from lode_rdf.logic.isolation import allows_isolated_element
from lode_rdf.logic.names import Anonymous, Attribute, Dtype, Entity, Etype, Name, ObjectProperty, Value
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.rbox import RBox
from lode_rdf.logic.statements import Assertion, Instance, Key, Rule
from lode_rdf.reasoner.encoding.data.ranges import needs_slices
from lode_rdf.reasoner.encoding.fresh import X, Y, fresh, is_fresh
from lode_rdf.reasoner.encoding.rewriting import Setting, inlined_among
from lode_rdf.reasoner.encoding.swrl import links_between_names, roles_between_names
from lode_rdf.reasoner.encoding.translation import Translator, all_different
from lode_rdf.reasoner.jvm.capabilities import Capabilities
from lode_rdf.reasoner.jvm.worker import POOL, Axioms
from lode_rdf.support import progress
from lode_rdf.support.deadline import Deadline
from lode_rdf.support.lazy import lazy

# Forms to add to the knowledge base, to see whether it stays consistent.
Hypothesis: TypeAlias = tuple[CoreForm, ...]


@dataclass
class Context:
    """What all the theories of one reasoner share. The deadline is that of the call in progress."""

    ontology: Ontology
    engine: Capabilities
    unique_names: bool
    warn: Warn
    deadline: Deadline = field(default_factory=Deadline)
    _lock: threading.Lock = field(default_factory=threading.Lock, init=False)

    @contextmanager
    def call(self, description: str, deadline: Deadline) -> Iterator[None]:
        """Calls take turns, and the wait counts against the time-out."""
        while not self._lock.acquire(timeout=deadline.check()):
            pass
        try:
            self.deadline = deadline
            with progress.task(description):
                yield
        finally:
            self._lock.release()

    @lazy
    def core(self) -> list[Lowered]:
        """All but the atomic facts, which stay in their store."""
        return [*lowered(self.deadline.watched(chain(self.ontology.axioms(), self.ontology.compound_assertions())))]

    @lazy
    def forms(self) -> list[CoreForm]:
        return [form for form, _ in self.core]

    @lazy
    def premises(self) -> list[Premise]:
        """With the facts, so only for what cannot do without an object for each."""
        return premises_of(self.deadline.watched(self.ontology.logical()))

    @lazy
    def rbox(self) -> RBox:
        return RBox(self.core)

    @lazy
    def restrictions(self) -> GlobalRestrictions:
        return GlobalRestrictions(self.rbox, self.ontology.sources)

    @lazy
    def schema_names(self) -> list[Name]:
        return self.ontology.schema_names()

    @lazy
    def individuals(self) -> dict[Entity | Anonymous, None]:
        return dict.fromkeys(self.ontology.individuals())

    @lazy
    def entities(self) -> list[Entity]:
        return [each for each in self.individuals if isinstance(each, Entity)]

    @lazy
    def values(self) -> list[Value]:
        """Those that take part in a logical statement."""
        facts = self.ontology.facts
        linked = {value for prop, pairs in facts.links.items() if isinstance(prop, Attribute) for _, value in pairs}
        found = chain((facts.nodes[index] for index in sorted(linked)), _parts_of(self.forms))
        return list(dict.fromkeys(each for each in found if isinstance(each, Value)))

    @lazy
    def has_nominals(self) -> bool:
        return any(map(has_nominal, self.forms))

    def names(self, kind: type[Name]) -> list[Any]:
        return [name for name in self.schema_names if isinstance(name, kind) and name not in n.BUILT_IN]


class Theory:
    def __init__(self, context: Context, *, sliced: bool = False) -> None:
        self.context, self.engine = context, context.engine
        sliced = sliced or needs_slices(chain((value.dtype for value in context.values), _parts_of(context.forms)))
        self.setting = Setting(self.engine, sliced, any(isinstance(form, Key | Rule) for form in context.forms))
        self.is_approximate = False  # whether anything that was sent so far has been weakened
        self.inlined = inlined_among(context.forms, self.engine)
        self.translator = Translator(self.setting, self.inlined, self._warn_of_approximation)
        # These would warn of what a part lacks and the whole does not.
        self._translator_of_part = lru_cache(32)(partial(Translator, self.setting, warn=lambda _message: None))

    @lazy
    def is_consistent(self) -> bool:
        return bool(self.call("is_consistent"))

    @property
    def is_exact(self) -> bool:
        return self._axioms is not None and not self.is_approximate

    @lazy
    def may_link_everything(self) -> bool:
        """Whether a named property may be universal. It takes a nominal, and that any two things are linked."""
        context = self.context
        mark, roles = fresh(Etype, "linked"), context.names(ObjectProperty)
        if not (roles and context.has_nominals) or allows_isolated_element(context.forms):
            return False
        return not self.admits((Instance(Not(mark), X), *(Instance(Only(role, mark), Y) for role in roles)))

    def covering(self, asked: Iterable[CoreForm]) -> "Theory":
        """This one or, for a question about dates to a knowledge base that has none, one with `slices`."""
        return self if self.setting.sliced or not needs_slices(_parts_of(asked)) else self._sliced

    def admits(self, hypothesis: Hypothesis) -> bool:
        """Whether the knowledge base, which is known to be consistent, stays so with these forms."""
        if new := [each for each in _entities(hypothesis) if each not in self.context.individuals]:
            hypothesis += tuple(links_between_names(self._roles_between_names, new))
            if self.context.unique_names and not all(map(is_fresh, new)):
                hypothesis += tuple(all_different([*self.context.entities, *new]))
        text = self.translator.text(hypothesis)
        if self.engine.keeps_clauses and not new and all(map(_fits_warm_tableau, hypothesis)):
            return bool(self.call("admits_assertions", text, is_about_abox(hypothesis)))
        return bool(self.call("admits", text))

    def part_admits(self, part: Sequence[Premise], hypothesis: Hypothesis, *, unique_names: bool) -> bool:
        """Whether a part of the knowledge base is consistent with these forms."""
        translator = self._translator_of_part(inlined_among(forms := forms_of(part), self.engine))
        if (roles := roles_between_names(forms, self.context.rbox)) or unique_names:
            entities = _entities([*forms, *hypothesis])
            hypothesis += (*links_between_names(roles, entities), *all_different(entities) * unique_names)
        texts = [*(translator.remembered_text(premise.forms) for premise in part), translator.text(hypothesis)]
        return bool(self.call("is_consistent", axioms="\n".join(texts)))

    def extended(self, forms: Iterable[CoreForm]) -> str:
        """The axioms with some more, for one call."""
        return f"{self._axioms.text}\n{self.translator.text(self.context.deadline.watched(forms))}"

    def call(self, method: str, *arguments: Any, axioms: str | None = None) -> Any:
        chosen = self._axioms if axioms is None else axioms
        return POOL.call(self.engine, chosen, method, *arguments, deadline=self.context.deadline)

    def _warn_of_approximation(self, message: str) -> None:
        self.is_approximate = True
        self.context.warn(message)

    @lazy
    def _sliced(self) -> "Theory":
        return Theory(self.context, sliced=True)

    @lazy
    def _roles_between_names(self) -> list[ObjectProperty]:
        return roles_between_names(self.context.forms, self.context.rbox)

    @lazy
    def _axioms(self) -> Axioms:
        context, translator = self.context, self.translator
        declared = chain(*map(context.names, (Etype, ObjectProperty, Attribute)), context.entities)
        links = links_between_names(self._roles_between_names, context.entities)
        forms = chain(context.forms, links, all_different(context.entities) if context.unique_names else ())
        lines = chain(
            map(translator.declaration, declared),
            translator.lines(context.deadline.watched(forms)),
            translator.fact_lines(context.ontology.facts),
        )
        return Axioms("\n".join(context.deadline.watched(lines)))


def is_about_abox(hypothesis: Hypothesis) -> bool:
    inside = _parts_of(hypothesis)
    return any(isinstance(part, Entity) or (isinstance(part, Anonymous) and not is_fresh(part)) for part in inside)


def has_nominal(form: CoreForm) -> bool:
    """Counting the universal property as one. With none, no fact about an entity says anything about an etype."""
    members = (each for part in walk(form) if isinstance(part, OneOf | HasValue) for each in parts(part))
    return n.UNIVERSAL in walk(form) or any(isinstance(each, Entity | Anonymous) for each in members)


def _fits_warm_tableau(form: CoreForm) -> bool:
    """Whether HermiT can add it to the clauses that it has compiled.

    It makes up names for data ranges and nominals, counting from 0 each time, so a second batch would mistake its own
    for those of the first. Its names for all other concepts count on from the first batch.
    """
    return isinstance(form, Assertion) and not any(
        isinstance(part, OneOf | HasValue | Attribute | Dtype) or part in n.BUILT_IN_PROPERTIES for part in walk(form)
    )


def _entities(forms: Iterable[CoreForm]) -> list[Entity]:
    return list(dict.fromkeys(part for part in _parts_of(forms) if isinstance(part, Entity)))


def _parts_of(forms: Iterable[CoreForm]) -> Iterable[Expression]:
    return chain.from_iterable(map(walk, forms))
