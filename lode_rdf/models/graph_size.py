"""The size of an entity graph in which etypes are nodes, as the course draws it."""

from dataclasses import dataclass

from lode_rdf.logic.names import Attribute
from lode_rdf.models.world import World
from lode_rdf.support.wording import counted


@dataclass(frozen=True)
class GraphSize:
    """Synonyms are one node, and so are equal values. A negated or composite assertion is neither node nor link."""

    entities: int
    values: int
    etypes: int  # that have a member
    property_links: int
    etype_links: int  # from an entity to an etype

    @property
    def nodes(self) -> int:
        return self.entities + self.values + self.etypes

    @property
    def links(self) -> int:
        return self.property_links + self.etype_links

    def parts(self) -> tuple[str, str]:
        """The nodes and the links, in words."""
        nodes = ", ".join(
            [counted(self.entities, "entity"), counted(self.values, "value"), counted(self.etypes, "etype")]
        )
        links = f"{self.property_links:,} of properties, {self.etype_links:,} to etypes"
        return f"{counted(self.nodes, 'node')} ({nodes})", f"{counted(self.links, 'link')} ({links})"

    def __str__(self) -> str:
        return " and ".join(self.parts())


def graph_size(world: World) -> GraphSize:
    pairs = {prop: [*world.pairs(prop)] for prop in world.facts.links if not prop.is_builtin}
    values = {value for prop, each in pairs.items() if isinstance(prop, Attribute) for _, value in each}
    links, memberships = sum(map(len, pairs.values())), sum(map(len, world.members.values()))
    return GraphSize(len(world.units), len(values), len(world.members), links, memberships)
