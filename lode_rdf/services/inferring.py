"""What follows, as statements to save beside those that were told."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from lode_rdf.engine.taxonomy import Taxonomy
from lode_rdf.logic import statements as s
from lode_rdf.logic.names import BOTTOM, EMPTY_ATTRIBUTE, EMPTY_PROPERTY, AnnotationProperty, Value
from lode_rdf.logic.ontology import Ontology
from lode_rdf.services.engines import Engines

_OBO_IN_OWL = "http://www.geneontology.org/formats/oboInOwl#"
# The mark that ROBOT sets, so that tools which look for it find it.
INFERRED = s.Annotation(AnnotationProperty(_OBO_IN_OWL + "is_inferred"), Value("true"))

_Equality = s.Equivalence | s.EquivalentProperties | s.Same


def inferred(engines: Engines, engine: str) -> Ontology:
    """The direct subsumptions and types, the links and the synonyms that were not told, each with the mark."""
    reasoner, told = engines.reasoner(engine), engines.ontology
    links = (each for each in reasoner.materialize().assertions() if isinstance(each, s.Relation))
    result = Ontology()
    for statement in (*_hierarchies(reasoner.classify(), told), *links):
        if statement not in told:
            result.add(statement, [INFERRED])
    if result.annotations and _OBO_IN_OWL not in engines.own.header.prefixes.values():
        result.header.prefixes["oboInOwl"] = _OBO_IN_OWL
    return result


def _hierarchies(taxonomy: Taxonomy, told: Ontology) -> Iterator[s.Statement]:
    """Equals come in pairs, which is all that RDF can annotate."""
    stated: defaultdict[object, set[object]] = defaultdict(set)
    for equality in (each for each in told.compound if isinstance(each, _Equality)):
        for operand in equality.operands:
            stated[operand].update(equality.operands)
    for statement in taxonomy.as_ontology().logical():
        if not isinstance(statement, _Equality):
            yield statement
            continue
        group: list[Any] = [*statement.operands]
        first, *others = sorted(group, key=lambda name: not name.is_builtin)
        if first == BOTTOM:
            yield from (s.Inclusion(other, first) for other in others)
        elif first in (EMPTY_PROPERTY, EMPTY_ATTRIBUTE):
            yield from (s.SubProperty(other, first) for other in others)
        else:
            yield from (type(statement)((first, other)) for other in others if other not in stated[first])
