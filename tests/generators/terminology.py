"""Terminologies: no etype is defined twice, or uses itself."""

from generators.knowledge import ETYPES, Knowledge
from lode_rdf.logic.concepts import And
from lode_rdf.logic.expression import substitute
from lode_rdf.logic.statements import Equivalence, Inclusion


class Terminology(Knowledge):
    def definitions(self):
        """Each etype uses only those after it."""
        return [self._definition(ETYPES[:end], ETYPES[end:]) for end in range(1, len(ETYPES))]

    def _definition(self, earlier, later):
        body = And((self.concept(1), self.concept()))
        body = substitute(body, lambda part: self.pick(later) if part in earlier else None)
        return Equivalence((earlier[-1], body)) if self.random.random() < 2 / 3 else Inclusion(earlier[-1], body)
