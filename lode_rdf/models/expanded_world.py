"""The world of a full expansion, in which what the expansion knows overrules what the listed facts suggest."""

from collections.abc import Set as Ids

from lode_rdf.expansion import Expansion
from lode_rdf.logic.concepts import Not, is_data_range
from lode_rdf.logic.names import TOP, Concept, Etype
from lode_rdf.logic.ontology import Ontology
from lode_rdf.models.world import World


class ExpandedWorld(World):
    """With `Pet ⊑ Cat ⊔ Dog`, a pet is in `Cat ⊔ Dog` here, though it is in neither. `plain` has the facts alone."""

    def __init__(self, full: Expansion) -> None:
        expanded = Ontology()
        expanded.facts, expanded.compound = full.facts, full.told.compound
        self.plain = World(expanded, full.synonyms)
        vars(self).update(vars(self.plain))  # one set of tables for both
        self._full = full
        self._known: dict[Concept, Ids[int]] = {}

    def extension(self, concept: Concept, among: Ids[int]) -> Ids[int]:
        found = super().extension(concept, among)
        if not among or concept == TOP or isinstance(concept, Etype) or is_data_range(concept):
            return found
        if found:
            found = found - self.excluded(concept)
        return found if len(found) == len(among) else found | (self._holders(concept) & among)

    def excluded(self, concept: Concept) -> Ids[int]:
        return self._holders(Not(concept))

    def is_overruled(self, concept: Concept, unit: int) -> bool:
        """Whether the parts of a concept would put the unit on its other side."""
        return super().extension(concept, {unit}) != self.extension(concept, {unit})

    def _holders(self, concept: Concept) -> Ids[int]:
        if concept not in self._known:
            self._known[concept] = self._units_of(self._full.holders(concept))
        return self._known[concept]
