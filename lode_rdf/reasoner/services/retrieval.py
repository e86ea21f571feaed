"""Instance retrieval: all the atomic assertions that follow, in bulk.

HermiT builds one model. What it lacks cannot follow, what it holds without any choice does, and the rest is tried in
groups. Pellet is simply asked.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, TypeAlias

from lode_rdf.logic import names as n
from lode_rdf.logic.answer import Found
from lode_rdf.logic.concepts import Not, Only, Some, intersection
from lode_rdf.logic.core import CoreForm
from lode_rdf.logic.dtypes import Dtypes
from lode_rdf.logic.expression import parts
from lode_rdf.logic.graphs import components
from lode_rdf.logic.names import TOP, Attribute, Concept, Dtype, Entity, Etype, ObjectProperty, Property, Value
from lode_rdf.logic.statements import Inclusion, Instance, Relation, Same, Statement, ValueInstance
from lode_rdf.logic.values import identity
from lode_rdf.reasoner.encoding.fresh import fresh, is_fresh
from lode_rdf.reasoner.encoding.theory import Theory
from lode_rdf.reasoner.services.entailment import Entailment
from lode_rdf.reasoner.services.refutation import denying, example
from lode_rdf.support import progress
from lode_rdf.support.lazy import lazy

_Sources: TypeAlias = tuple[ObjectProperty, dict[int, Entity]]  # of the links that a mark shows, by island


@dataclass
class Wanted:
    concepts: Sequence[Concept] = ()
    properties: Sequence[ObjectProperty | Attribute] = ()
    synonyms: bool = False


def members(theory: Theory, concept: Concept) -> list[Found]:
    return _listed(each.entity for each in entailed(theory, Wanted([concept])) if isinstance(each, Instance))


def pairs(theory: Theory, prop: Property) -> list[Found]:
    links = (each for each in entailed_or_told(theory, Wanted((), [n.named(prop)])) if isinstance(each, Relation))
    return _listed((each.subject, each.object)[:: -1 if isinstance(prop, n.Inverse) else 1] for each in links)


def values(theory: Theory, wanted: Concept, entailment: Entailment) -> list[Found]:
    """A dtype with no definition gains values from ranges and restrictions too, which takes a question each."""
    forms, own = theory.context.forms, {name for name in n.names_in(wanted) if not name.is_builtin}
    may_gain = any(not isinstance(each, ValueInstance) and not own.isdisjoint(n.names_in(each)) for each in forms)
    dtypes = Dtypes(forms)

    def is_inside(value: Value) -> bool:
        inside = dtypes.contains(wanted, value)
        return bool(may_gain and entailment.decide(ValueInstance(wanted, value))[0] if inside is None else inside)

    return _listed(filter(is_inside, theory.context.values))


def entailed_or_told(theory: Theory, wanted: Wanted) -> Iterator[Statement]:
    """An engine gives each value once, and Pellet none that it does not know, so the told ones are added."""
    yield from entailed(theory, wanted)
    for attribute in (prop for prop in wanted.properties if isinstance(prop, Attribute)):
        yield from (Relation(attribute, *pair) for pair in _told_values(theory, attribute))


def entailed(theory: Theory, wanted: Wanted) -> list[Statement]:
    """About named entities only. Synonyms come as enough pairs to connect each group."""
    if not theory.context.entities:
        return []
    certain, possible = _Reading(theory, wanted).assertions()
    by_etypes = _by_etypes_alone(theory, possible)
    certain += by_etypes
    possible = [assertion for assertion in possible if assertion not in by_etypes]
    with progress.task("Checking what may follow", len(possible)) as advance:
        pending = [possible] if possible else []
        while pending:
            group = pending.pop()
            denials = (denying(each, label) for label, each in enumerate(group))
            if theory.admits(tuple(chain(*denials))):
                advance(len(group))
            elif len(group) == 1:
                certain += group
                advance(1)
            else:
                pending += group[len(group) // 2 :], group[: len(group) // 2]
    return certain


def _told_values(theory: Theory, attribute: Attribute) -> Iterator[tuple[Entity, Any]]:
    facts = theory.context.ontology.facts
    told = ((facts.nodes[subject], facts.nodes[value]) for subject, value in facts.links.get(attribute, ()))
    return ((subject, value) for subject, value in told if isinstance(subject, Entity))


def _listed(found: Iterable[Any]) -> list[Found]:
    def order(each: Any) -> tuple[object, ...]:
        if isinstance(each, tuple):
            return tuple(map(order, each))
        return (each.text, each.language, each.dtype.iri) if isinstance(each, Value) else n.by_spelling(each)

    return sorted(set(found), key=order)


def _by_etypes_alone(theory: Theory, possible: list[Statement]) -> dict[Statement, None]:
    """What follows from an entity's told etypes follows for all that have the same, and needs no ABox to check."""
    if not possible or theory.context.has_nominals:  # which bring the ABox into every check
        return {}
    facts = theory.context.ontology.facts
    told: defaultdict[object, list[Concept]] = defaultdict(list)
    for etype, members in facts.members.items():
        for member in members:
            told[facts.nodes[member]].append(etype)
    alike: defaultdict[Concept, list[Statement]] = defaultdict(list)
    for assertion in possible:
        if isinstance(assertion, Instance):
            alike[intersection([*told[assertion.entity], Not(assertion.concept)])].append(assertion)
    proved = (group for exception, group in alike.items() if len(group) > 2 and not theory.admits(example(exception)))
    return {assertion: None for group in proved for assertion in group}


def _possible_sources(theory: Theory, properties: list[Property]) -> dict[Property, list[Entity]]:
    """For each property, the entities that may have such a link. The others then need no mark of their own."""
    sources: dict[Any, list[Any]] = {prop: [] for prop in properties}
    if properties:
        wanted = Wanted([Some(prop, TOP) for prop in properties])
        for assertion in chain(*_Reading(theory, wanted).assertions()):
            match assertion:
                case Instance(Some(prop), entity):
                    sources[prop].append(entity)
    return sources


class _Reading:
    """Reads assertions from one model. A concept, or a link that a chain implies, shows there by a fresh etype."""

    def __init__(self, theory: Theory, wanted: Wanted) -> None:
        self._theory = theory
        self._wanted = wanted
        self._additions: list[CoreForm] = []
        self._marks: dict[Etype, Concept | _Sources] = {}
        self._properties: list[ObjectProperty | Attribute] = []
        for concept in wanted.concepts:
            if isinstance(concept, Etype) and concept not in n.BUILT_IN:
                self._marks[concept] = concept
            else:
                self._additions.append(Inclusion(concept, self._mark(concept)))
        is_simple = theory.context.rbox.is_simple
        sources = _possible_sources(theory, [prop for prop in wanted.properties if not is_simple(prop)])
        for prop in wanted.properties:
            if isinstance(prop, Attribute) or prop not in sources:
                self._properties.append(prop)
            else:
                for apart in self._far_apart(sources[prop]):
                    reached = Only(prop, self._mark((prop, apart)))
                    self._additions += (Instance(reached, entity) for entity in apart.values())

    def assertions(self) -> tuple[list[Statement], list[Statement]]:
        """Those that follow, and those that may."""
        theory = self._theory
        axioms = theory.extended(self._additions) if self._additions else None
        roles = [prop for prop in self._properties if isinstance(prop, ObjectProperty)]
        attributes = [prop for prop in self._properties if isinstance(prop, Attribute)]
        iris = ([theory.translator.stand_in(name).iri for name in names] for names in (self._marks, roles, attributes))
        found: dict[Statement, bool] = {}
        for predicate, arguments, is_certain in theory.context.deadline.watched(
            theory.call("facts", *iris, axioms=axioms)
        ):
            if (assertion := self._assertion(predicate, arguments)) is not None:
                found[assertion] = is_certain or found.get(assertion, False)
        return [each for each in found if found[each]], [each for each in found if not found[each]]

    def _far_apart(self, entities: list[Entity]) -> list[dict[int, Entity]]:
        """Few groups, each with one entity to an island. Each shares a mark, since the engine pays for every mark."""
        groups: defaultdict[int, dict[int, Entity]] = defaultdict(dict)
        placed: Counter[int] = Counter()
        for entity in entities:
            groups[placed[island := self._islands[entity]]][island] = entity
            placed[island] += 1
        return list(groups.values())

    @lazy
    def _islands(self) -> dict[object, int]:
        """A number for each connected part of the ABox. Only nominals, keys, rules and U can bridge two."""
        context = self._theory.context
        if context.has_nominals or self._theory.setting.names_matter or n.UNIVERSAL in self._wanted.properties:
            return dict.fromkeys(context.individuals, 0)
        facts = context.ontology.facts
        pairs = (pair for prop, pairs in facts.links.items() if isinstance(prop, ObjectProperty) for pair in pairs)
        ties: Iterable[list[Any]] = chain(
            ([each] for each in context.individuals),
            ([facts.nodes[subject], facts.nodes[target]] for subject, target in pairs),
            ([*parts(form)] for form in context.forms if isinstance(form, Same)),
            ([form.subject, form.object] for form in context.forms if isinstance(form, Relation)),
        )
        return {each: number for number, island in enumerate(components(ties)) for each in island}

    def _mark(self, meant: Concept | _Sources) -> Etype:
        mark = fresh(Etype, f"mark{len(self._marks)}")
        self._marks[mark] = meant
        return mark

    def _assertion(self, predicate: str, arguments: list[Any]) -> Statement | None:
        originals = self._theory.translator.originals
        if (subject := self._entity(arguments[0])) is None:
            return None
        if len(arguments) == 1:
            meant = self._marks[originals[predicate]]
            if not isinstance(meant, tuple):
                return Instance(meant, subject)
            source = meant[1].get(self._islands[subject])
            return Relation(meant[0], source, subject) if source else None
        if isinstance(arguments[1], list):
            if (value := self._told_value(subject, *arguments[1])) is None:
                self._theory.context.warn(f"{originals[predicate]} may have more values, which only facets pin down")
                return None
            return Relation(originals[predicate], subject, value)
        if (target := self._entity(arguments[1])) is None:
            return None
        if predicate == "=":
            return Same((subject, target)) if self._wanted.synonyms else None
        return Relation(originals[predicate], subject, target)

    def _entity(self, iri: str) -> Entity | None:
        original = self._theory.translator.originals.get(iri)
        return original if isinstance(original, Entity) and not is_fresh(original) else None

    def _told_value(self, subject: Entity, text: str, dtype: str | None) -> Value | None:
        """A value as it was spelled, if possible where it was told of this entity. Rules and facets make new ones."""
        if dtype is None:
            return None
        literal = Value(text, Dtype(dtype))
        if not (spellings := self._spellings.get(identity(literal))):
            return None if self._theory.translator.rewriter.data.is_stand_in(literal) else literal
        own = (value for value in spellings if len(spellings) > 1 and (subject, value) in self._told_pairs)
        return next(own, spellings[0])

    @lazy
    def _spellings(self) -> dict[object, list[Value]]:
        index: dict[object, list[Value]] = defaultdict(list)
        for value in self._theory.context.values:
            encoded = self._theory.translator.rewriter.data.value(value)
            index[identity(encoded)].append(value)
        return index

    @lazy
    def _told_pairs(self) -> set[tuple[object, object]]:
        return {pair for each in self._theory.context.names(Attribute) for pair in _told_values(self._theory, each)}
