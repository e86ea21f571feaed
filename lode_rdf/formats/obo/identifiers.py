"""From an OBO id to its IRI."""

from collections.abc import Sequence

from lode_rdf.formats.iris import SCHEME, mended
from lode_rdf.formats.obo.syntax import Frame
from lode_rdf.logic.names import STANDARD_PREFIXES, AnnotationProperty, Entity, Value
from lode_rdf.logic.vocabulary import Vocabulary

OBO = "http://purl.obolibrary.org/obo/"
OBO_IN_OWL = "http://www.geneontology.org/formats/oboInOwl#"
SHORTHAND = AnnotationProperty(OBO_IN_OWL + "shorthand")

_SCHEMES = ("http", "https", "ftp", "urn", "mailto", "file")
_UNNAMED = "TEMP"  # what the OWL API calls an ontology that has no `ontology:` line


class Identifiers:
    """`prefixes` grows with each id space that is met, so that a question can say `PATO:0000001` as the file does."""

    def __init__(self, header: Frame, frames: Sequence[Frame] = (), known: Vocabulary | None = None) -> None:
        self.ontology = next(iter(header.values("ontology")), None)
        name = self.ontology or _UNNAMED
        self._spaces = {each.values[0]: each.values[1] for each in header.clauses if each.tag == "idspace"}
        self.prefixes = {"": f"{name if is_iri(name) else OBO + name}#", "oboInOwl": OBO_IN_OWL} | self._spaces
        self._iris = _shorthands(known)
        for frame in frames:
            if frame.kind == "Typedef" and ":" not in frame.id and (xref := _defining_xref(frame)):
                self._iris[frame.id] = self(xref)

    def __call__(self, id: str) -> str:
        if id not in self._iris:
            self._iris[id] = mended(self._expanded(id))
        return self._iris[id]

    def is_shorthand(self, id: str) -> bool:
        return ":" not in id and self(id) != mended(self._expanded(id))

    def has_space_of(self, id: str) -> bool:
        """Whether its prefix is one that the header or the standards declare."""
        return ":" in id and id.partition(":")[0] in (*self._spaces, *STANDARD_PREFIXES, *_SCHEMES)

    def _expanded(self, id: str) -> str:
        space, colon, local = id.partition(":")
        if not colon:
            return self.prefixes[""] + id
        if namespace := self._spaces.get(space) or STANDARD_PREFIXES.get(space):
            return namespace + local
        if is_iri(id):
            return id
        if space == "oboInOwl":
            return OBO_IN_OWL + local
        if "_" in local:  # or the IRI would not tell where the id space ends
            return f"{OBO}{space}#_{local}"
        return self.prefixes.setdefault(space, f"{OBO}{space}_") + local


def is_iri(id: str) -> bool:
    return bool(SCHEME.match(id)) and (id.partition(":")[0] in _SCHEMES or "://" in id)


def _defining_xref(typedef: Frame) -> str | None:
    """A relation such as `part_of` is short for one that it cites, best of all in BFO or RO."""
    cited = [each.values[0] for each in typedef.clauses if each.tag == "xref" and ":" in each.values[0]]
    return min(cited, key=lambda id: not id.startswith(("BFO:", "RO:")), default=None)


def _shorthands(known: Vocabulary | None) -> dict[str, str]:
    """Those of the imports, and of the files that were given before this one."""
    found = {}
    for ontology in known.ontologies if known else ():
        nodes = ontology.facts.nodes
        for first, second in sorted(ontology.facts.notes.get(SHORTHAND, ())):
            if isinstance(relation := nodes[first], Entity) and isinstance(word := nodes[second], Value):
                found[word.text] = relation.iri
    return found
