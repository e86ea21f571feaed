"""A knowledge base as one engine holds it, and the few things that engines are asked."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache, partial
from itertools import chain
from typing import Any

from lode_rdf.errors import Warn
from lode_rdf.logic.concepts import HasValue, OneOf
from lode_rdf.logic.core import without_links
from lode_rdf.logic.expression import parts, walk
from lode_rdf.logic.names import UNIVERSAL, Anonymous, Attribute, Dtype, Entity, Etype, Name, ObjectProperty, Value
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Assertion, Key, Remark, Rule, Statement
from lode_rdf.reasoner.encoding.data.ranges import needs_slices
from lode_rdf.reasoner.encoding.fresh import is_fresh
from lode_rdf.reasoner.encoding.global_restrictions import Restrictions
from lode_rdf.reasoner.encoding.rewriting import Inlined, Setting
from lode_rdf.reasoner.encoding.swrl import links_between_names, roles_between_names
from lode_rdf.reasoner.encoding.translation import BUILT_IN, BUILT_IN_PROPERTIES, Translator, all_different
from lode_rdf.reasoner.jvm.capabilities import JavaEngine
from lode_rdf.reasoner.jvm.worker import POOL, Axioms
from lode_rdf.reasoner.services.refutation import Hypothesis
from lode_rdf.support.deadline import Deadline
from lode_rdf.support.lazy import lazy


@dataclass
class Context:
    """What all the theories of one reasoner share. The deadline is that of the call in progress."""

    ontology: Ontology
    unique_names: bool
    warn: Warn
    deadline: Deadline = field(default_factory=Deadline)

    @lazy
    def schema_names(self) -> list[Name]:
        return self.ontology.schema_names()

    @lazy
    def entities(self) -> list[Entity]:
        return self.ontology.entities()

    @lazy
    def restrictions(self) -> Restrictions:
        return Restrictions(self.ontology)

    def names(self, kind: type[Name]) -> list[Any]:
        return [name for name in self.schema_names if isinstance(name, kind) and name not in BUILT_IN]


class Theory:
    def __init__(self, context: Context, setting: Setting) -> None:
        self.context = context
        self.setting = setting
        self.engine = setting.engine
        self.is_approximate = False  # whether anything that was sent so far has been weakened
        self.inlined = Inlined.among(context.ontology.compound, self.engine)
        self.translator = Translator(setting, self.inlined, self._warn_of_approximation)
        # These would warn of what a part lacks and the whole does not.
        self._translator_of_part = lru_cache(32)(partial(Translator, setting, warn=lambda _message: None))

    @lazy
    def is_consistent(self) -> bool:
        return bool(self.call("is_consistent"))

    def admits(self, hypothesis: Hypothesis) -> bool:
        """Whether the knowledge base, which is known to be consistent, stays so with these statements."""
        if new := [each for each in _entities(hypothesis) if each not in self._known]:
            hypothesis = (*hypothesis, *links_between_names(self._roles_between_names, new))
            if self.context.unique_names and not all(map(is_fresh, new)):
                hypothesis = (*hypothesis, *_apart([*self.context.entities, *new]))
        text = _joined(self.translator.lines(hypothesis))
        if self.engine.keeps_clauses and not new and all(map(_fits_warm_tableau, hypothesis)):
            return bool(self.call("admits_assertions", text, is_about_abox(hypothesis)))
        return bool(self.call("admits", text))

    def part_admits(self, part: Sequence[Statement], hypothesis: Hypothesis, *, unique_names: bool) -> bool:
        """Whether a part of the knowledge base, with no ETG links, is consistent with these statements."""
        translator = self._translator_of_part(Inlined.among(part, self.engine))
        lines = [*chain.from_iterable(map(translator.remembered_lines, part)), *translator.lines(hypothesis)]
        if (roles := self._implied(roles_between_names(part))) or unique_names:
            entities = _entities([*part, *hypothesis])
            lines += translator.lines([*links_between_names(roles, entities), *_apart(entities) * unique_names])
        return bool(self.call("is_consistent", axioms=_joined(lines)))

    def extended(self, statements: Iterable[Statement]) -> str:
        """The axioms with some more, for one call."""
        return _joined([self._axioms.text, *self.context.deadline.watched(self.translator.lines(statements))])

    def call(self, method: str, *arguments: Any, axioms: str | None = None) -> Any:
        chosen = self._axioms if axioms is None else axioms
        return POOL.call(self.engine, chosen, method, *arguments, deadline=self.context.deadline)

    def _warn_of_approximation(self, message: str) -> None:
        self.is_approximate = True
        self.context.warn(message)

    def _implied(self, roles: list[ObjectProperty]) -> list[ObjectProperty]:
        return [role for role in roles if not self.context.restrictions.is_simple(role)]

    @lazy
    def _roles_between_names(self) -> list[ObjectProperty]:
        return self._implied(roles_between_names(self.context.ontology.axioms()))

    @lazy
    def _known(self) -> set[Entity]:
        return set(self.context.entities)

    @lazy
    def _axioms(self) -> Axioms:
        context, ontology = self.context, self.context.ontology
        declared = chain(*map(context.names, (Etype, ObjectProperty, Attribute)), context.entities)
        compound = (plain for plain, _ in without_links(chain(ontology.axioms(), ontology.compound_assertions())))
        lines = chain(
            map(self.translator.declaration, declared),
            self.translator.lines(compound),
            self.translator.fact_lines(ontology.facts),
            self.translator.lines(links_between_names(self._roles_between_names, context.entities)),
            self.translator.lines(_apart(context.entities) if context.unique_names else ()),
        )
        return Axioms(_joined(context.deadline.watched(lines)))


def setting_for(context: Context, engine: JavaEngine) -> Setting:
    ontology = context.ontology
    logical = chain(ontology.axioms(), ontology.compound_assertions())
    dtypes = chain((value.dtype for value in values_in(ontology)), chain.from_iterable(map(walk, logical)))
    names_matter = any(isinstance(axiom, Key | Rule) for axiom in ontology.axioms())
    return Setting(engine, sliced=needs_slices(dtypes), names_matter=names_matter)


def values_in(ontology: Ontology) -> list[Value]:
    """Those that take part in a logical statement."""
    facts = ontology.facts
    linked = sorted(
        {target for prop, pairs in facts.links.items() if isinstance(prop, Attribute) for _, target in pairs}
    )
    mentioned = (
        part for statement in ontology.compound if not isinstance(statement, Remark) for part in walk(statement)
    )
    found = [*(facts.nodes[index] for index in linked), *mentioned]
    return list(dict.fromkeys(each for each in found if isinstance(each, Value)))


def is_about_abox(hypothesis: Hypothesis) -> bool:
    inside = (part for statement in hypothesis for part in walk(statement))
    return any(isinstance(part, Entity) or (isinstance(part, Anonymous) and not is_fresh(part)) for part in inside)


def has_nominal(statement: Statement) -> bool:
    """With none, no fact about an entity says anything about an etype."""
    members = (each for part in walk(statement) if isinstance(part, OneOf | HasValue) for each in parts(part))
    return UNIVERSAL in walk(statement) or any(isinstance(each, Entity | Anonymous) for each in members)


def _fits_warm_tableau(statement: Statement) -> bool:
    """Whether HermiT can add it to the clauses that it has compiled.

    It makes up names for data ranges and nominals, counting from 0 each time, so a second batch would mistake its own
    for those of the first. Its names for all other concepts count on from the first batch.
    """
    return isinstance(statement, Assertion) and not any(
        isinstance(part, OneOf | HasValue | Attribute | Dtype) or part in BUILT_IN_PROPERTIES
        for part in walk(statement)
    )


def _entities(statements: Iterable[Statement]) -> list[Entity]:
    inside = (part for statement in statements for part in walk(statement))
    return list(dict.fromkeys(part for part in inside if isinstance(part, Entity)))


def _apart(entities: list[Entity]) -> list[Statement]:
    """Unique names, for the user's entities."""
    return all_different([entity for entity in entities if not is_fresh(entity)])


def _joined(lines: Iterable[str]) -> str:
    return "\n".join(lines)
