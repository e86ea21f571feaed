"""What a clause says when it has no logical meaning: the annotations that OBO's tools write, with their labels."""

from collections.abc import Collection, Iterator

from lode_rdf.formats.iris import mended
from lode_rdf.formats.obo.identifiers import OBO, OBO_IN_OWL, Identifiers
from lode_rdf.formats.obo.syntax import Clause
from lode_rdf.logic.names import LABEL, OWL, RDFS, XSD, AnnotationProperty, Dtype, Iri, Value
from lode_rdf.logic.statements import Annotation, Declaration, Note

BOOLEAN = Dtype(XSD + "boolean")

# By tag: the property, and its label. Any other tag is a property of that name in oboInOwl.
_PROPERTIES = {
    "name": (LABEL.iri, None),
    "comment": (RDFS + "comment", None),
    "remark": (RDFS + "comment", None),
    "is_obsolete": (OWL + "deprecated", None),
    "def": (OBO + "IAO_0000115", "definition"),
    "replaced_by": (OBO + "IAO_0100001", "term replaced by"),
    "expand_expression_to": (OBO + "IAO_0000424", "expand expression to"),
    "expand_assertion_to": (OBO + "IAO_0000425", "expand assertion to"),
    "is_anti_symmetric": (OBO + "IAO_0000427", "antisymmetric property"),
    "alt_id": (OBO_IN_OWL + "hasAlternativeId", "has_alternative_id"),
    "xref": (OBO_IN_OWL + "hasDbXref", "database_cross_reference"),
    "namespace": (OBO_IN_OWL + "hasOBONamespace", "has_obo_namespace"),
    "format-version": (OBO_IN_OWL + "hasOBOFormatVersion", "has_obo_format_version"),
    "namespace-id-rule": (OBO_IN_OWL + "NamespaceIdRule", "namespace-id-rule"),
    "subset": (OBO_IN_OWL + "inSubset", "in_subset"),
    "subsetdef": (OBO_IN_OWL + "SubsetProperty", "subset_property"),
    "synonymtypedef": (OBO_IN_OWL + "SynonymTypeProperty", "synonym_type_property"),
    "synonym_type": (OBO_IN_OWL + "hasSynonymType", "has_synonym_type"),
    "scope": (OBO_IN_OWL + "hasScope", "has_scope"),
    **{
        scope.upper(): (f"{OBO_IN_OWL}has{scope.title()}Synonym", f"has_{scope}_synonym")
        for scope in ("exact", "narrow", "broad", "related")
    },
    **{tag: (OBO_IN_OWL + tag, tag) for tag in ("consider", "shorthand")},
}
_MACRO = "treat-xrefs-as-"


class Annotator:
    def __init__(self, iri: Identifiers) -> None:
        self._iri = iri
        self._labels: dict[str, str | None] = {}

    def property(self, tag: str) -> AnnotationProperty:
        if self._iri.has_space_of(tag):
            return AnnotationProperty(self._iri(tag))
        iri, label = _PROPERTIES.get(tag) or (mended(OBO_IN_OWL + tag), tag if is_macro(tag) else None)
        self._labels[iri] = label
        return AnnotationProperty(iri)

    def vocabulary(self) -> Iterator[Declaration | Note]:
        """The declarations and labels of the properties that were asked for."""
        yield from (Declaration(AnnotationProperty(iri)) for iri in self._labels)
        yield from (Note(LABEL, Iri(iri), Value(label)) for iri, label in self._labels.items() if label)

    def of_qualifiers(self, clause: Clause, but: Collection[str] = ()) -> list[Annotation]:
        return [Annotation(self.property(key), Value(text)) for key, text in clause.qualifiers if key not in but]

    def of_clause(self, clause: Clause) -> Annotation:
        """Its own annotations are the clause's qualifiers and cross-references."""
        said = self.of_qualifiers(clause)
        for xref in clause.xrefs:
            said.append(Annotation(self.property("xref"), Value(xref.id), _labelled(xref.description)))
        tag, value = clause.tag, Value(clause.value)
        match tag, clause.values:
            case "property_value", (relation, target):
                return Annotation(AnnotationProperty(self._iri(relation)), Iri(self._iri(target)), tuple(said))
            case "property_value", (relation, text, dtype):
                value = Value(text, Dtype(self._iri(dtype)))
                return Annotation(AnnotationProperty(self._iri(relation)), value, tuple(said))
            case "subset", (subset,):
                return Annotation(self.property(tag), Iri(self._iri(subset)), tuple(said))
            case "synonym", (text, scope, *kinds):
                said += (Annotation(self.property("synonym_type"), Iri(self._iri(kind))) for kind in kinds)
                tag, value = scope, Value(text)
            case "xref", (id, description):
                value, said = Value(id), [*said, *_labelled(description)]
            case _, ("true" | "false",) if tag.startswith("is_") or tag == "builtin":
                value = Value(clause.value, BOOLEAN)
        return Annotation(self.property(tag), value, tuple(said))


def is_macro(tag: str) -> bool:
    return tag.startswith(_MACRO)


def _labelled(description: str | None) -> tuple[Annotation, ...]:
    return (Annotation(LABEL, Value(description)),) if description else ()
