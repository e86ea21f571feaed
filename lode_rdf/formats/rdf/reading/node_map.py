"""Turns the terms of one graph into entities and values, and numbers its anonymous entities."""

from itertools import count

from lode_rdf.formats.anonymous_labels import OWN_LABEL
from lode_rdf.formats.rdf.reading.matcher import UnmappableError
from lode_rdf.formats.rdf.reading.triple_table import Blank, Graph, Term
from lode_rdf.logic.names import Anonymous, Entity, Individual, Iri, Node, Value
from lode_rdf.logic.statements import Resource


class NodeMap:
    """A blank node keeps the number that our writers put in its label. Others are numbered as they are met."""

    def __init__(self, graph: Graph, anonymous_after: int) -> None:
        self.anonymous: dict[Blank, Anonymous] = {}
        labels = ((term, OWN_LABEL.fullmatch(term.label)) for term in graph.terms if type(term) is Blank)
        self._kept = {blank: anonymous_after + int(match[1]) for blank, match in labels if match}
        taken = set(self._kept.values())
        self._free = (number for number in count(anonymous_after + graph.numbered + 1) if number not in taken)

    def node(self, term: Term) -> Node:
        if isinstance(term, str):
            return Entity(term)
        return term if isinstance(term, Value) else self.anonymous_entity(term)

    def individual(self, term: Term) -> Individual:
        if isinstance(node := self.node(term), Value):
            raise UnmappableError
        return node

    def target(self, term: Term) -> Resource | Value:
        """As the value of an annotation, where an IRI has no kind."""
        return term if isinstance(term, Value) else self.resource(term)

    def resource(self, term: Term) -> Resource:
        return self.anonymous_entity(term) if isinstance(term, Blank) else Iri(iri(term))

    def anonymous_entity(self, blank: Blank) -> Anonymous:
        if blank not in self.anonymous:
            self.anonymous[blank] = Anonymous(self._kept.get(blank) or next(self._free))
        return self.anonymous[blank]


def iri(term: Term) -> str:
    if not isinstance(term, str):
        raise UnmappableError
    return term


def value(term: Term) -> Value:
    if not isinstance(term, Value):
        raise UnmappableError
    return term
