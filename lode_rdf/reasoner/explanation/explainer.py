"""The commonest reason of all, a ladder of told inclusions between names, found without asking an engine."""

from collections import defaultdict

from lode_rdf.logic.graphs import trails
from lode_rdf.logic.names import Etype
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Inclusion, Statement


def ladder(ontology: Ontology, question: object) -> list[Statement]:
    """A shortest one from `A` up to `B`, for the question `A ⊑ B`; else nothing. No rung of it can be left out."""
    if not (ends := _named_ends(question)):
        return []
    parents = defaultdict(list)
    for sub, sup in filter(None, map(_named_ends, ontology.axioms())):
        parents[sub].append(sup)
    bottom, top = ends
    below = trails([bottom], parents.__getitem__)
    rungs: list[Statement] = []
    while top in below and top != bottom:
        rungs.append(Inclusion(below[top], top))
        top = below[top]
    return rungs[::-1]


def _named_ends(statement: object) -> tuple[Etype, Etype] | None:
    match statement:
        case Inclusion(Etype() as sub, Etype() as sup) if not (sub.is_builtin or sup.is_builtin):
            return sub, sup
    return None
