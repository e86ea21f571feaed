"""The statements that OWL has a construct for. The writers of RDF and of OWL's syntaxes know only these."""

from typing import TypeAlias

from lode_rdf.errors import Warn
from lode_rdf.formats import course_terms
from lode_rdf.logic import statements as s
from lode_rdf.logic.core import core_forms
from lode_rdf.logic.ontology import Ontology
from lode_rdf.support.wording import some_of

_ClassAxiom: TypeAlias = s.Inclusion | s.Equivalence | s.Disjointness | s.DisjointUnion | s.Key | s.DtypeDefinition
_BetweenProperties: TypeAlias = s.SubProperty | s.Chain | s.EquivalentProperties | s.DisjointProperties
_PropertyAxiom: TypeAlias = _BetweenProperties | s.InverseProperties | s.Domain | s.Range | s.Characteristic
_Assertion: TypeAlias = s.Instance | s.Relation | s.NegativeRelation | s.Same | s.Different
_AnnotationAxiom: TypeAlias = s.Note | s.SubAnnotation | s.AnnotationDomain | s.AnnotationRange
OwlKind: TypeAlias = _ClassAxiom | _PropertyAxiom | _Assertion | _AnnotationAxiom | s.Declaration | s.Rule


def as_plain_owl(ontology: Ontology, warn: Warn) -> Ontology:
    """With only `OwlKind`s and raw triples. A kind that `course_terms` has no annotation for becomes its core forms."""
    kept = OwlKind | s.Triple | course_terms.CourseKind
    if others := [statement for statement in ontology.compound if not isinstance(statement, kept)]:
        warn(f"OWL has no construct for {some_of(map(str, others), 3)}, so only the logical meaning was written")
        ontology = ontology.copy()
        for told in list(ontology.told(others)):
            for table in (ontology.compound, ontology.annotations):
                table.pop(told.statement, None)
            for form in core_forms(told.statement):
                match form:
                    case s.Chain((), role):  # OWL has no empty chain
                        ontology.add(s.Characteristic(s.Trait.REFLEXIVE, role), told.annotations)
                    case _:
                        ontology.add(form, told.annotations)
    return course_terms.encoded(ontology)
