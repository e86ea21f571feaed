"""The inferred hierarchies."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property

from lode_rdf.errors import LodeError
from lode_rdf.logic.concepts import OneOf, is_data_range
from lode_rdf.logic.graphs import trails
from lode_rdf.logic.names import (
    BOTTOM,
    EMPTY_ATTRIBUTE,
    EMPTY_PROPERTY,
    LODE,
    TOP,
    UNIVERSAL,
    UNIVERSAL_ATTRIBUTE,
    Attribute,
    Concept,
    Entity,
    Etype,
    Name,
    ObjectProperty,
    by_spelling,
)
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import (
    Declaration,
    Equivalence,
    EquivalentProperties,
    Inclusion,
    Instance,
    Same,
    Statement,
    SubProperty,
)
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.support.showable import Showable

_BOTTOMS: dict[type, Name] = {Etype: BOTTOM, ObjectProperty: EMPTY_PROPERTY, Attribute: EMPTY_ATTRIBUTE}
_ASKED = Etype(LODE + "asked")


class Taxonomy(Showable):
    """The inferred hierarchies of etypes and of properties, and the place of each entity.

    Methods take a name or its text, and give names in alphabetical order. ⊤ and the top properties are left out,
    and `unsatisfiable` etypes and `empty_properties`, which would stand below everything, are listed apart.
    """

    _extended: Callable[[Statement], "Taxonomy"] | None = None  # classifies again, with one more statement
    _last_placed: tuple[Concept, "Taxonomy"] | None = None

    def __init__(
        self,
        parents: Mapping[Name, Iterable[Name]],
        equivalents: Iterable[Iterable[Name]],
        types: Mapping[Entity, Iterable[Etype]],
        vocabulary: Vocabulary,
    ) -> None:
        """`parents` has every name that can have members; `equivalents` are groups of two or more, entities too."""
        self._parents = {name: sorted(parents[name], key=by_spelling) for name in sorted(parents, key=by_spelling)}
        self._groups = sorted((sorted(group, key=by_spelling) for group in equivalents), key=_by_first)
        self._group_of = {name: group for group in self._groups for name in group}
        self._types = {entity: sorted(types[entity], key=by_spelling) for entity in sorted(types, key=by_spelling)}
        self._vocabulary = vocabulary

    @property
    def etypes(self) -> list[Etype]:
        """The satisfiable ones."""
        return [name for name in self._parents if isinstance(name, Etype)]

    @property
    def properties(self) -> list[ObjectProperty | Attribute]:
        return [name for name in self._parents if isinstance(name, ObjectProperty | Attribute)]

    @property
    def entities(self) -> list[Entity]:
        return list(self._types)

    @property
    def unsatisfiable(self) -> list[Etype]:
        return [name for name in self.equivalents(BOTTOM) if isinstance(name, Etype)]

    @property
    def empty_properties(self) -> list[ObjectProperty | Attribute]:
        """Those that can link nothing."""
        empty = (*self.equivalents(EMPTY_PROPERTY), *self.equivalents(EMPTY_ATTRIBUTE))
        return sorted((name for name in empty if isinstance(name, ObjectProperty | Attribute)), key=by_spelling)

    @property
    def synonyms(self) -> list[tuple[Entity, ...]]:
        """The groups of names that denote one entity."""
        groups = (tuple(name for name in group if isinstance(name, Entity)) for group in self._groups)
        return [group for group in groups if group]

    def parents(self, name: Name | str) -> list[Name]:
        """The etypes or properties directly above."""
        return list(self._parents.get(self._named(name), ()))

    def children(self, name: Name | str) -> list[Name]:
        """The etypes or properties directly below. Those of ⊤ are the etypes with no parent."""
        if (name := self._named(name)) == TOP:
            return [etype for etype in self.etypes if not self._parents[etype]]
        return list(self._children.get(name, ()))

    def equivalents(self, name: Name | Concept | str) -> list[Name]:
        """The other names with the same members, ⊤ and ⊥ included."""
        taxonomy, name = self._placed(name)
        return [other for other in taxonomy._group_of.get(name, ()) if other != name]

    def ancestors(self, name: Name | Concept | str) -> list[Name]:
        """All that is strictly above a name or a concept. For what must be empty, that is everything of its kind."""
        taxonomy, name = self._placed(name)
        if {name, *taxonomy.equivalents(name)}.isdisjoint(_BOTTOMS.values()):
            return _reached(name, taxonomy.parents)
        return [
            each for each in (self.etypes if isinstance(name, Etype) else self.properties) if type(each) is type(name)
        ]

    def descendants(self, name: Name | Concept | str) -> list[Name]:
        """All that is strictly below a name or a concept."""
        taxonomy, name = self._placed(name)
        alike = {name, *taxonomy.equivalents(name)}
        if {TOP, UNIVERSAL, UNIVERSAL_ATTRIBUTE}.isdisjoint(alike):
            return _reached(name, taxonomy.children)
        return [each for each in taxonomy.ancestors(_BOTTOMS[type(name)]) if each not in alike]

    def etypes_of(self, entity: Entity | str) -> list[Etype]:
        """The most specific etypes of an entity."""
        if isinstance(entity, str):
            match self._read(f"{{{entity}}}"):
                case OneOf((Entity() as found,)):
                    entity = found
                case _:
                    raise LodeError(f"{entity} is not the name of an entity")
        return list(self._types.get(entity, ()))

    def entities_of(self, etype: Etype | str) -> list[Entity]:
        """The entities that have this among their most specific etypes."""
        return list(self._members.get(self._named(etype), ()))

    def as_ontology(self) -> Ontology:
        """The taxonomy as statements, to be saved."""
        ontology = Ontology(self._statements())
        ontology.header.prefixes = self._vocabulary.prefixes
        return ontology

    def __str__(self) -> str:
        return "\n".join(map(str, self.as_ontology().logical()))

    def _statements(self) -> Iterator[Statement]:
        yield from (Declaration(name) for name in (*self._parents, *self._types))
        for name, parents in self._parents.items():
            below: type = Inclusion if isinstance(name, Etype) else SubProperty
            yield from (below(name, parent) for parent in parents)
        for group in self._groups:
            alike: type = {Etype: Equivalence, Entity: Same}.get(type(group[0]), EquivalentProperties)
            yield alike(group)
        yield from (Instance(etype, entity) for entity, etypes in self._types.items() for etype in etypes)

    @cached_property
    def _children(self) -> dict[Name, list[Name]]:
        index = defaultdict(list)
        for name, parents in self._parents.items():
            for parent in parents:
                index[parent].append(name)
        return index

    @cached_property
    def _members(self) -> dict[Name, list[Entity]]:
        index: dict[Name, list[Entity]] = defaultdict(list)
        for entity, etypes in self._types.items():
            for etype in etypes:
                index[etype].append(entity)
        return index

    def _placed(self, given: Name | Concept | str) -> tuple["Taxonomy", Name]:
        """A concept is given a name, and classified with the others."""
        asked = self._read(given) if isinstance(given, str) else given
        if isinstance(asked, Name) or not isinstance(asked, Concept) or is_data_range(asked) or not self._extended:
            return self, self._named(asked if isinstance(asked, Name) else given)
        if (last := self._last_placed) is None or last[0] != asked:
            last = self._last_placed = asked, self._extended(Equivalence((_ASKED, asked)))
        return last[1], _ASKED

    def _named(self, name: Name | Concept | str) -> Name:
        found = self._read(name) if isinstance(name, str) else name
        if not isinstance(found, Name):
            raise LodeError(f"a taxonomy holds only names, and {name} is not one")
        return found

    def _read(self, text: str) -> object:
        from lode_rdf.notation.questions import read_query

        return read_query(text, self._vocabulary)


def _reached(start: Name, step: Callable[[Name], list[Name]]) -> list[Name]:
    return sorted(trails([start], step).keys() - {start}, key=by_spelling)


def _by_first(group: list[Name]) -> tuple[str, str, str]:
    return by_spelling(group[0])
