"""Infers the kind of each name from its uses, and turns drafts into statements."""

from collections import defaultdict, deque
from collections.abc import Iterable
from typing import Any

from lode_rdf.logic import statements as s
from lode_rdf.logic.concepts import Not, is_data_range
from lode_rdf.logic.declarations import builtin_kind
from lode_rdf.logic.expression import parts, substitute
from lode_rdf.logic.names import (
    BOTTOM,
    DATA,
    TOP,
    UNIVERSAL,
    Attribute,
    Concept,
    Dtype,
    Entity,
    Etype,
    Inverse,
    Name,
    ObjectProperty,
)
from lode_rdf.notation.concept_parser import Numeral, Ref
from lode_rdf.notation.lexer import NAME
from lode_rdf.notation.readings import ROLES, VALUES, Group, Misfit, Reading
from lode_rdf.notation.resolver import Resolver
from lode_rdf.notation.symbols import DTYPE_WORDS

# A filler says more about a restriction than its property does: `hasDog : Person → Dog` stays a link between
# entities even if some fact gives hasDog a value. A dtype's word counts for less than its use as an etype.
_KNOWN_CONCEPT, _DTYPE_WORD, _KNOWN_PROPERTY, _GUESSED = 400, 300, 200, 1

_CONSTANTS: dict[tuple[str, type[Name]], Concept] = {
    ("⊤", Etype): TOP,
    ("⊤", Dtype): DATA,
    ("⊥", Etype): BOTTOM,
    ("⊥", Dtype): Not(DATA),
}
_PROPERTIES = (ObjectProperty, Attribute, Inverse)


class Inference:
    """Decides the groups with one reading, then those that their names' other uses decide, then guesses."""

    def __init__(self, resolver: Resolver, groups: Iterable[Group]) -> None:
        self.resolver = resolver
        self.sure: set[Name] = set(resolver.first_use)
        self.guessed: set[Name] = set()
        self._iris: dict[Ref, str] = {}
        self._open: dict[Group, None] = {}
        self._waiting: defaultdict[str, list[Group]] = defaultdict(list)
        self._woken: deque[Group] = deque()
        # What a rule's variable suggests for a group, and whether surely. It counts after all that the names show.
        self._suggested: deque[tuple[Group, Reading, bool]] = deque()
        for group in groups:
            self._enter(group)

    def run(self) -> None:
        # `Date ⊑ Event` uses Date as an etype, which must be known before `∃on.Date` is read.
        for group in [group for group in self._open if VALUES not in group.readings and _has_dtype_word(group)]:
            self._decide(group, self._best(group)[0], sure=True)
        self._woken.extend(self._open)
        self._propagate()
        for group in [group for group in self._open if _holds_plain_numbers(group)]:
            if group in self._open and not self._rules_out_dtypes(group):
                self._decide(group, VALUES, sure=True)
                self._propagate()
        for group in sorted(self._open, key=_weakness):
            if group in self._open:
                self._decide(group, self._best(group)[0], sure=False)
                self._propagate()
        self.guessed -= self.sure

    def _enter(self, group: Group) -> None:
        uses = [use for reading in group.readings for use in group.uses(reading) if use[0].token.kind == NAME]
        kinds: defaultdict[Ref, list[type[Name]]] = defaultdict(list)
        for ref, kind in uses:
            kinds[ref].append(kind)
        for ref, allowed in kinds.items():
            self._iris[ref] = self.resolver.iri(ref.token, tuple(allowed))
        self._open[group] = None
        if group.numerals and not self._suggests_entities(group):
            group.readings.sort(key=lambda reading: reading != VALUES)
        if len(group.readings) == 1:
            self._decide(group, group.readings[0], sure=True)
        else:
            for ref in kinds:
                self._waiting[self._iris[ref]].append(group)

    def _suggests_entities(self, group: Group) -> bool:
        """With no other clue `P(1)` is about an entity, unless 1 is a value too, as in `Age(1); age(ann, 1)`."""
        resolver, has_names = self.resolver, bool(group.concepts or group.properties)
        return any(
            each.token.word in resolver.numerals
            or (each.suggests_entity and has_names and each.token.word not in resolver.numerals_as_values)
            for each in group.numerals
        )

    def _rules_out_dtypes(self, group: Group) -> bool:
        """Whether one of its names also stands where no dtype can, as in `A ⊑ B`."""
        others = (other for ref in group.concepts if ref in self._iris for other in self._waiting[self._iris[ref]])
        return any(other in self._open and VALUES not in other.readings for other in others)

    def _may_borrow(self, group: Group) -> bool:
        """What other files make of a name does not turn the numbers of `∃age.{1}` or `Integer(1)` into entities."""
        if not group.numerals or any(self.resolver.knows(each.token, Entity) for each in group.numerals):
            return True
        return any(each.suggests_entity for each in group.numerals) and not _has_dtype_word(group)

    def _propagate(self) -> None:
        while self._woken or self._suggested:
            if not self._woken:
                group, reading, sure = self._suggested.popleft()
                if group in self._open:
                    self._decide(group, reading, sure=sure)
            elif (group := self._woken.popleft()) in self._open:
                reading, lead = self._best(group)
                if lead > 0:
                    self._decide(group, reading, sure=lead >= _DTYPE_WORD - _KNOWN_PROPERTY)

    def _best(self, group: Group) -> tuple[Reading, int]:
        """The reading with most evidence, and its lead over the next."""
        borrows = self._may_borrow(group)
        scores = {each: sum(self._evidence(*use, borrows) for use in group.uses(each)) for each in group.readings}
        if group.numerals and scores.get(VALUES):
            scores[VALUES] += _GUESSED  # where both fit, a numeral is a value
        best, second = sorted(scores, key=scores.__getitem__, reverse=True)[:2]
        return best, scores[best] - scores[second]

    def _evidence(self, ref: Ref, kind: type[Name], borrows: bool) -> int:
        if ref.token.kind != NAME:
            return 0
        if kind is Dtype and _is_dtype_word(ref):
            return _DTYPE_WORD
        name, vocabulary = kind(self._iris[ref]), self.resolver.vocabulary
        known = borrows and name in vocabulary.names(name.iri)
        if name in self.sure or builtin_kind(name.iri) is kind or (known and not vocabulary.is_guessed(name)):
            return _KNOWN_CONCEPT if kind in (Etype, Dtype) else _KNOWN_PROPERTY
        if known or name in self.guessed:
            return _GUESSED
        is_universal = kind is ObjectProperty and ref.token.text == "U" and not vocabulary.names(name.iri)
        return _GUESSED if is_universal and self.resolver.is_question else 0

    def _decide(self, group: Group, reading: Reading, *, sure: bool) -> None:
        del self._open[group]
        # A built-in may compare entities too, so what it suggests for a variable comes last.
        is_builtin = reading == VALUES and not group.uses(reading)
        suggest = self._suggested.append if is_builtin else self._suggested.appendleft
        for peer in group.peers:
            if any(ref.token.kind == NAME for ref, _ in peer.uses(reading)):  # a lone ⊤ or ⊥ stays an etype
                suggest((peer, reading, sure))
        for numeral in group.numerals:
            numeral.meaning = numeral.value if reading == VALUES else self.resolver.numbered(numeral.token)
        learned = self.sure if sure else self.guessed
        for ref, kind in group.uses(reading):
            ref.meaning = self._builtin(ref, kind)
            if ref.meaning is None:
                ref.meaning = name = self.resolver.used(kind(self._iris[ref]), ref.token)
                if name not in learned:
                    learned.add(name)
                    self._woken.extend(self._waiting.get(name.iri, ()))

    def _builtin(self, ref: Ref, kind: type[Name]) -> Concept | Name | None:
        token = ref.token
        if token.kind != NAME:
            return _CONSTANTS[token.kind, kind]
        if kind is Dtype and _is_dtype_word(ref):
            return DTYPE_WORDS[token.word]
        if kind is Etype and token.is_bare and token.word == "Entity" and self.resolver.is_question:
            return None if self.resolver.vocabulary.names(self._iris[ref]) else TOP  # the course's most general etype
        return UNIVERSAL if kind is ObjectProperty and token.is_bare and token.word == "U" else None


def finished(draft: Any) -> Any:
    """The statement or term that a draft has become, once each `Ref` has its meaning."""
    statement = substitute(draft, lambda part: part.meaning if isinstance(part, Ref | Numeral) else None)
    match draft:
        case s.Equivalence((Ref() as first, _)) if first.cast == Dtype.kind:  # the one defined, even if built in
            return s.DtypeDefinition(*statement.operands)
    return _recast(statement)


def _recast(statement: Any) -> Any:
    held: list[Any] = [*parts(statement)]
    about_properties = bool(held) and isinstance(held[0], _PROPERTIES)
    match statement:
        case s.Inclusion() if about_properties:
            return s.SubProperty(*held)
        case s.Equivalence() if about_properties:
            return s.EquivalentProperties(tuple(held))
        case s.Disjointness() if about_properties:
            return s.DisjointProperties(tuple(held))
        case s.Equivalence() if held and is_data_range(held[0]):
            # The user's own dtype is the one being defined, on whichever side it stands.
            return s.DtypeDefinition(*sorted(held, key=lambda side: not isinstance(side, Dtype) or side.is_builtin))
        case s.Instance(concept, _) if is_data_range(concept):
            return s.ValueInstance(*held)
        case s.Link(_, source, _) | s.Domain(_, source) if is_data_range(source):
            raise Misfit(f"a link cannot start at the dtype {source} (link-from-value); for an etype, add @etype")
        case s.Rule(body, head):
            return s.Rule(tuple(map(_recast, body)), tuple(map(_recast, head)))
    return statement


def _weakness(group: Group) -> int:
    """The safest guess goes first: `∃r.C` is between entities, a key is an attribute, and `x ⊑ y` says the least."""
    if group.numerals:
        return 4 if group.readings[0] == VALUES else 0
    if group.properties and any(ref.token.kind == NAME for ref in group.concepts):
        return 0
    return 1 if group.readings[0] == VALUES else 3 if ROLES in group.readings else 2


def _holds_plain_numbers(group: Group) -> bool:
    """Whether its numerals are values unless something shows otherwise, as in `{1, 2}`."""
    is_suggested = any(each.suggests_entity for each in group.numerals)
    return bool(group.numerals) and group.readings[0] == VALUES and not is_suggested


def _is_dtype_word(ref: Ref) -> bool:
    return ref.token.is_bare and ref.token.word in DTYPE_WORDS


def _has_dtype_word(group: Group) -> bool:
    return any(map(_is_dtype_word, group.concepts))
