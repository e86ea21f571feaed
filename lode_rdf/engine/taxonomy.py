"""The inferred hierarchies."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, Literal, Self, TypeAlias

from lode_rdf.engine.hierarchy import Hierarchy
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

Part: TypeAlias = Literal["etypes", "properties", "entities"]
PARTS: tuple[Part, ...] = ("etypes", "properties", "entities")

_PART_OF: dict[type, Part] = {
    Etype: "etypes",
    ObjectProperty: "properties",
    Attribute: "properties",
    Entity: "entities",
}
_NOTHING = Hierarchy({})
_BOTTOMS: dict[type, Name] = {Etype: BOTTOM, ObjectProperty: EMPTY_PROPERTY, Attribute: EMPTY_ATTRIBUTE}
_ASKED = Etype(LODE + "asked")


class Taxonomy(Showable):
    """The inferred hierarchies of etypes and of properties, and the place of each entity.

    Methods take a name, a concept or the text of one, and give names in alphabetical order. ⊤ and the top properties
    are left out, and `unsatisfiable` etypes and `empty_properties`, which would stand below everything, are listed
    apart. Each of the three parts is worked out when it is first read, so reading one may warn or time out.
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
        groups = [list(group) for group in equivalents]
        self._vocabulary = vocabulary
        self._parts: dict[Part, Hierarchy | Callable[[], Hierarchy]] = {
            part: Hierarchy(
                types if part == "entities" else {name: parents[name] for name in parents if _is_in(part, name)},
                (group for group in groups if _is_in(part, group[0])),
            )
            for part in PARTS
        }

    @classmethod
    def on_demand(
        cls,
        vocabulary: Vocabulary,
        *,
        etypes: Hierarchy | Callable[[], Hierarchy],
        properties: Hierarchy | Callable[[], Hierarchy],
        entities: Hierarchy | Callable[[], Hierarchy],
    ) -> Self:
        """For engines. A part that is given as a function is worked out when it is first read."""
        taxonomy = cls({}, (), {}, vocabulary)
        taxonomy._parts = {"etypes": etypes, "properties": properties, "entities": entities}
        return taxonomy

    def work_out(self, *parts: Part) -> Self:
        """Compute these parts, or all three, so that reading them needs no engine and cannot fail."""
        for part in reversed(parts or PARTS):  # an engine may learn the other parts on its way to the entities
            self._part(part)
        return self

    def __getstate__(self) -> dict[str, Any]:
        """All of it, as plain lists, since no engine goes along."""
        etypes, properties, entities = map(self._part, PARTS)
        return {
            "_parents": etypes.parents | properties.parents,
            "_groups": [*etypes.groups, *properties.groups, *entities.groups],
            "_types": entities.parents,
            "_vocabulary": self._vocabulary,
            "_extended": self._extended,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        Taxonomy.__init__(self, state["_parents"], state["_groups"], state["_types"], state["_vocabulary"])
        self._extended = state.get("_extended")

    @property
    def etypes(self) -> list[Etype]:
        """The satisfiable ones."""
        return list(self._part("etypes").parents)

    @property
    def properties(self) -> list[ObjectProperty | Attribute]:
        return list(self._part("properties").parents)

    @property
    def entities(self) -> list[Entity]:
        return list(self._part("entities").parents)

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
        return list(map(tuple, self._part("entities").groups))

    def parents(self, name: Name | Concept | str) -> list[Name]:
        """The etypes or properties directly above."""
        taxonomy, name = self._placed(name)
        return [] if isinstance(name, Entity) else list(taxonomy._part_with(name).parents.get(name, ()))

    def children(self, name: Name | Concept | str) -> list[Name]:
        """The etypes or properties directly below. Those of ⊤ are the etypes with no parent."""
        taxonomy, name = self._placed(name)
        if name == TOP:
            return [etype for etype, parents in self._part("etypes").parents.items() if not parents]
        return [] if isinstance(name, Entity) else list(taxonomy._part_with(name).children.get(name, ()))

    def equivalents(self, name: Name | Concept | str) -> list[Name]:
        """The other names with the same members, ⊤ and ⊥ included."""
        taxonomy, name = self._placed(name)
        return [other for other in taxonomy._part_with(name).group_of.get(name, ()) if other != name]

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
        return list(self._part("entities").parents.get(entity, ()))

    def entities_of(self, etype: Etype | str) -> list[Entity]:
        """The entities that have this among their most specific etypes."""
        return list(self._part("entities").children.get(self._named(etype), ()))

    def as_ontology(self) -> Ontology:
        """The taxonomy as statements, to be saved."""
        ontology = Ontology(self._statements())
        ontology.header.prefixes = self._vocabulary.prefixes
        return ontology

    def __str__(self) -> str:
        return "\n".join(map(str, self.as_ontology().logical()))

    def _statements(self) -> Iterator[Statement]:
        etypes, properties, entities = map(self._part, PARTS)
        yield from (Declaration(name) for part in (etypes, properties, entities) for name in part.parents)
        yield from (Inclusion(etype, parent) for etype, parents in etypes.parents.items() for parent in parents)
        yield from (SubProperty(prop, parent) for prop, parents in properties.parents.items() for parent in parents)
        for part, alike in (etypes, Equivalence), (properties, EquivalentProperties), (entities, Same):
            yield from (alike(tuple(group)) for group in part.groups)
        yield from (Instance(etype, entity) for entity, found in entities.parents.items() for etype in found)

    def _part(self, part: Part) -> Hierarchy:
        """A failure is not kept, so a part that timed out can be asked for again."""
        if not isinstance(found := self._parts[part], Hierarchy):
            found = self._parts[part] = found()
        return found

    def _part_with(self, name: Name) -> Hierarchy:
        return self._part(part) if (part := _PART_OF.get(type(name))) else _NOTHING

    def _placed(self, given: Name | Concept | str) -> tuple["Taxonomy", Name]:
        """A concept is given a name, and classified with the others."""
        if isinstance(asked := self._read(given) if isinstance(given, str) else given, Name):
            return self, asked
        if not isinstance(asked, Concept) or is_data_range(asked) or not self._extended:
            return self, self._named(given)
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


def _is_in(part: Part, name: Name) -> bool:
    return _PART_OF.get(type(name)) == part
