"""Checks a whole knowledge base against a world, which may spell its names in another namespace."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from collections.abc import Set as Ids
from itertools import chain, islice, product
from typing import Any

from lode_rdf.errors import InputError, UnknownNameError
from lode_rdf.logic.core import without_links
from lode_rdf.logic.expression import E, Expression, substitute, walk
from lode_rdf.logic.graphs import components
from lode_rdf.logic.names import Anonymous, Attribute, Entity, Name, Variable, anonymous_in
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Assertion, Different, Instance, Relation, Statement
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.models.assertions import solutions
from lode_rdf.models.data_ranges import UndecidedError
from lode_rdf.models.verdict import Failure, Verdict
from lode_rdf.models.witnesses import witnesses
from lode_rdf.models.world import NONE, World
from lode_rdf.notation.guesses import revise_guesses
from lode_rdf.support.progress import task
from lode_rdf.support.wording import some_of

_TRIES_FOR_ANONYMOUS = 200_000
_CHOICES_FOR_AXIOMS = 1000  # each costs a check of the whole knowledge base


def check(world: World, ontology: Ontology, *, own_names: list[Name], unique_names: bool = False) -> Verdict:
    """Whether the world, whose names are `own_names`, is a model of the ontology."""
    ontology = _with_kinds_of(own_names, ontology)
    aliases, notes = _match_names(own_names, ontology)
    with task("Checking the model"):
        checker, failures = _best_reading(world, ontology, aliases)
        if unique_names:
            failures.extend(checker.failures(Different(tuple(ontology.entities()))))
    if checker.undecided and not failures:
        raise UndecidedError(f"cannot tell whether this is a model: {checker.undecided[0]}")
    count = sum(ontology.sizes())
    return Verdict(tuple(failures), count - len(checker.undecided), (*notes, *checker.undecided))


def _best_reading(
    world: World, ontology: Ontology, aliases: Mapping[Any, Expression]
) -> tuple["_Checker", list[Failure]]:
    """An anonymous entity in an axiom may be any unit, the same one throughout: take the units that fail least."""
    unnamed = dict.fromkeys(part for axiom in ontology.axioms() for part in anonymous_in(axiom))
    choices: Iterator[tuple[Expression, ...]] = product(map(world.individual, sorted(world.units)), repeat=len(unnamed))
    if None not in map(world.find, unnamed):  # as in a model that was found for these very statements
        choices = chain([tuple(unnamed)], choices if unnamed else ())
    readings = []
    for choice in islice(choices, _CHOICES_FOR_AXIOMS):
        checker = _Checker(world, ontology, {**aliases, **dict(zip(unnamed, choice, strict=True))})
        if not (failures := [*checker.axioms(), *checker.assertions()]):
            return checker, failures
        readings.append((checker, failures))
    if next(choices, None) is not None:
        raise UndecidedError(f"cannot tell whether this is a model: too many choices for {some_of(map(str, unnamed))}")
    return min(readings, key=lambda reading: len(reading[1]))


def _with_kinds_of(own_names: list[Name], ontology: Ontology) -> Ontology:
    """On its own `Func(age)` is taken to be about an object property. An interpretation may know better."""
    guessed = {name.local: name for name in sorted(ontology.guessed, key=lambda each: each.iri)}
    known = [type(name)(guessed[name.local].iri) for name in own_names if name.local in guessed]
    if ontology.guessed.issuperset(known):
        return ontology
    evidence = Vocabulary()
    evidence.learn(known)
    revise_guesses(settled := ontology.copy(), evidence)
    return settled


def _match_names(own_names: list[Name], ontology: Ontology) -> tuple[dict[Expression, Name], list[str]]:
    """For names of the ontology, the world's name of the same kind that has their local part or label."""
    vocabulary, own = Vocabulary([ontology]), set(own_names)
    aliases: dict[Expression, Name] = {}
    strangers = []
    for name in own_names:
        if name.is_builtin or name in vocabulary.names(name.iri):
            continue
        for iris in (vocabulary.with_local(name.local), vocabulary.with_label(name.local)):
            if found := [each for each in map(type(name), iris) if each in vocabulary.names(each.iri)]:
                break
        found = [each for each in found if each not in own and each not in aliases]
        if len(found) > 1:
            candidates = " or ".join(f"<{each.iri}>" for each in found)
            raise InputError(f"{name.local} in the interpretation could be {candidates}; write the one you mean")
        if found:
            aliases[found[0]] = name
        elif not isinstance(name, Entity):
            strangers.append(name)
    remarks = {
        "matched by local part or label, as the namespaces differ": [*aliases.values()],
        "in the interpretation only": strangers,
    }
    return aliases, [f"{remark}: {some_of(map(str, names))}" for remark, names in remarks.items() if names]


class _Checker:
    def __init__(self, world: World, ontology: Ontology, aliases: dict[Any, Expression]) -> None:
        self.ontology, self.aliases = ontology, aliases
        self.world = world.with_definitions(map(self.renamed, ontology.axioms()))
        self.undecided: list[str] = []

    def renamed(self, expression: E) -> E:
        return substitute(expression, self.aliases.get) if self.aliases else expression

    def axioms(self) -> Iterator[Failure]:
        """Several links of one property mean something only together, and so fail as their domain or their range."""
        plain = without_links(self.ontology.axioms())
        for statement, told in {told[0] if len(told) == 1 else each: told[0] for each, told in plain}.items():
            yield from self.failures(statement, told)

    def assertions(self) -> Iterator[Failure]:
        """Anonymous entities stand for any units, so what is said of them fails only if no choice makes it true."""
        doubted: list[Failure] = []
        for assertion in (*self._doubtful_facts(), *self.ontology.compound_assertions()):
            for failure in self.failures(assertion):
                if anonymous_in(assertion) and not any(isinstance(name, Entity) for name in failure.missing):
                    doubted.append(failure)
                else:
                    yield failure
        if doubted:
            yield from self._unmatched(doubted)

    def failures(self, statement: Statement, told: Statement | None = None) -> Iterator[Failure]:
        """The statement's failure, if it fails."""
        source = self.ontology.sources.get(told or statement)
        names = dict.fromkeys(part for part in walk(statement) if isinstance(part, Entity | Anonymous))
        if missing := tuple(name for name in names if self.world.find(self.renamed(name)) is None):
            yield Failure(statement, missing=missing, source=source)
            return
        try:
            if found := tuple(witnesses(self.world, self.renamed(statement))):
                yield Failure(statement, tuple(filter(None, found)), source=source)
        except UndecidedError as error:
            self.undecided.append(f"{statement} was not checked: {error}")

    def _doubtful_facts(self) -> Iterator[Assertion]:
        """The atomic facts that are not plainly true, found without making an object of each."""
        world, facts = self.world, self.ontology.facts
        nodes: list[Any] = facts.nodes
        aliases: dict[Any, Any] = self.aliases
        denoted = {index: world.find(aliases.get(nodes[index], nodes[index])) for index in facts.individuals()}
        for etype, members in facts.members.items():
            inside = world.extension(self.renamed(etype), world.units)
            yield from (Instance(etype, nodes[index]) for index in sorted(members) if denoted[index] not in inside)
        for prop, pairs in facts.links.items():
            successors: Mapping[Any, Ids[int]] = {} if prop.is_builtin else world.successors(self.renamed(prop))
            if isinstance(prop, Attribute):
                denoted |= {index: world.denoted(self.renamed(nodes[index])) for index in {pair[1] for pair in pairs}}
            failed = (pair for pair in pairs if denoted[pair[1]] not in successors.get(denoted[pair[0]], NONE))
            yield from (Relation(prop, nodes[first], nodes[second]) for first, second in sorted(failed))

    def _unmatched(self, doubted: list[Failure]) -> Iterator[Failure]:
        """Of failures about anonymous entities, those that no other choice of units mends."""
        about: defaultdict[int, list[Assertion]] = defaultdict(list)
        groups = []
        for assertion in self.ontology.assertions():
            if numbers := [each.number for each in anonymous_in(assertion)]:
                groups.append(numbers)
                for number in numbers:
                    about[number].append(assertion)
        failed = {failure.statement: failure for failure in doubted}
        for component in components(groups):
            together = list(dict.fromkeys(assertion for number in component for assertion in about[number]))
            suspects = [failed[assertion] for assertion in together if assertion in failed]
            if suspects and not self._can_hold(together):
                yield from (Failure(each.statement, source=each.source) for each in suspects)

    def _can_hold(self, assertions: list[Assertion]) -> bool:
        def unknown(part: Expression) -> Variable | None:
            return Variable(str(part.number)) if isinstance(part, Anonymous) and part not in self.aliases else None

        atoms = [self.renamed(substitute(assertion, unknown)) for assertion in assertions]
        try:
            return next(solutions(self.world, atoms, self.world.units, _TRIES_FOR_ANONYMOUS), None) is not None
        except UnknownNameError:
            return False
        except UndecidedError as error:
            self.undecided.append(f"no units were found for the anonymous entities of {assertions[0]}: {error}")
            return True
