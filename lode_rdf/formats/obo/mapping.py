"""The frames of an OBO document as statements. A clause with no counterpart in OWL is kept as an annotation."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from pathlib import PurePath

from lode_rdf.errors import InputError, Source, Warn, ignore
from lode_rdf.formats.obo import syntax
from lode_rdf.formats.obo.annotations import BOOLEAN, Annotator, is_macro
from lode_rdf.formats.obo.identifiers import OBO, Identifiers, is_iri
from lode_rdf.formats.obo.syntax import Clause, Frame
from lode_rdf.formats.owl import functional
from lode_rdf.formats.owl.reading import count
from lode_rdf.formats.owl.syntax_tree import MalformedError
from lode_rdf.logic import concepts as c
from lode_rdf.logic import statements as s
from lode_rdf.logic.facts import Nodes
from lode_rdf.logic.names import AnnotationProperty, Concept, Entity, Etype, Iri, Name, ObjectProperty, Value
from lode_rdf.logic.ontology import Header, Ontology
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.support import progress
from lode_rdf.support.folding import recurring

_TRAITS = {f"is_{trait.name.lower()}": trait for trait in s.Trait if trait is not s.Trait.IRREFLEXIVE}
_BOUNDS = {"cardinality": c.Exactly, "minCardinality": c.AtLeast, "maxCardinality": c.AtMost}
_OF_RESTRICTIONS = (*_BOUNDS, "all_some", "all_only")
_OF_CONTEXTS = ("gci_relation", "gci_filler")
_TRUE = Value("true", BOOLEAN)
_REVERSIBLE = s.Annotation(AnnotationProperty(OBO + "IAO_isReversiblePropertyChain"), Value("true"))
_OBSOLESCENCE_REASON, _TERMS_MERGED = AnnotationProperty(OBO + "IAO_0000231"), Iri(OBO + "IAO_0000227")


def read_header(text: str, file: str | None = None) -> Header:
    (header,) = syntax.parse(text, file, ignore, header_only=True)
    return _named(header, Identifiers(header))


def read(
    text: str,
    *,
    file: str | None = None,
    vocabulary: Vocabulary | None = None,
    nodes: Nodes | None = None,
    anonymous_after: int = 0,
    warn: Warn = ignore,
) -> Ontology:
    with progress.task(f"Reading {file or 'the text'}"):
        header, *frames = syntax.parse(text, file, warn)
        mapping = _Mapping(Identifiers(header, frames, vocabulary), frames, vocabulary or Vocabulary(), nodes, warn)
        return mapping.run(header, anonymous_after)


def _named(header: Frame, iri: Identifiers) -> Header:
    """The ontology's IRIs, and those of its imports."""

    def address(name: str) -> str:
        return name if is_iri(name) or PurePath(name).suffix else f"{OBO}{name}.owl"

    named = Header(imports=[*dict.fromkeys(map(address, header.values("import")))], prefixes=iri.prefixes)
    if name := iri.ontology:
        named.iri = name if is_iri(name) else f"{OBO}{name}.owl"
        for version in header.values("data-version")[:1]:
            named.version = version if is_iri(version) else f"{OBO}{name}/{version}/{name}.owl".replace(" ", "%20")
    return named


class _Mapping:
    def __init__(
        self, iri: Identifiers, frames: list[Frame], known: Vocabulary, nodes: Nodes | None, warn: Warn
    ) -> None:
        self._iri, self._annotator, self._known, self._warn = iri, Annotator(iri), known, warn
        self._ontology = Ontology(nodes=nodes)
        self._frames: dict[tuple[str, str], Frame] = {}
        for frame in frames:  # several with one id describe one thing
            self._frames.setdefault((frame.kind, frame.id), replace(frame, clauses=[])).clauses.extend(frame.clauses)
        self._typedefs = {iri(frame.id): frame for frame in self._frames.values() if frame.kind == "Typedef"}

    def run(self, header: Frame, anonymous_after: int) -> Ontology:
        self._ontology.header = _named(header, self._iri)
        for clause in header.clauses:
            self._header_clause(clause, anonymous_after)
        for frame in self._frames.values():
            self._frame(frame, header.values("default-namespace")[:1])
        for remark in self._annotator.vocabulary():
            self._ontology.add(remark)
        return self._ontology

    def _header_clause(self, clause: Clause, anonymous_after: int) -> None:
        header, annotator = self._ontology.header, self._annotator
        match clause.tag, clause.values:
            case ("ontology" | "import", _) | ("idspace", (_, _)):
                pass
            case "data-version", _ if header.version:
                pass
            case "subsetdef" | "synonymtypedef", (id, description, *scopes):
                name = AnnotationProperty(self._iri(id))
                self._add(s.Declaration(name), clause)
                self._add(s.SubAnnotation(name, annotator.property(clause.tag)), clause)
                self._note(name, "comment" if clause.tag == "subsetdef" else "name", Value(description))
                for scope in scopes:
                    self._note(name, "scope", Iri(annotator.property(scope).iri))
            case "owl-axioms", _:
                self._embedded(clause, anonymous_after)
            case _:
                if is_macro(clause.tag):
                    self._only_noted(clause, "header macros are not expanded")
                header.annotations = [*dict.fromkeys([*header.annotations, annotator.of_clause(clause)])]

    def _embedded(self, clause: Clause, anonymous_after: int) -> None:
        """What OBO cannot say travels in the header, in Functional syntax."""
        after = max(anonymous_after, self._ontology.last_anonymous())
        try:
            inner = functional.read(clause.value, anonymous_after=after, warn=self._warn)
        except InputError as error:
            raise InputError(f"in line {error.source.line} of its owl-axioms: {error.cause}", clause.source) from None
        self._ontology.header.annotations += inner.header.annotations
        for told in inner.told():
            self._ontology.add(told.statement, told.annotations, clause.source)

    def _frame(self, frame: Frame, default_namespace: list[str]) -> None:
        name = self._name(frame)
        self._ontology.add(s.Declaration(name), source=frame.source)
        self._note(name, "id", Value(frame.id))
        if self._iri.is_shorthand(frame.id):
            self._note(name, "shorthand", Value(frame.id))
        for namespace in [] if frame.values("namespace") else default_namespace:
            self._note(name, "namespace", Value(namespace))
        definitions: defaultdict[str, list[Clause]] = defaultdict(list)
        for clause in frame.clauses:
            if isinstance(name, Etype) and clause.tag in ("intersection_of", "union_of"):
                definitions[clause.tag].append(clause)
            elif not self._logical(name, clause):
                self._annotation(name, clause)
        for clauses in definitions.values():
            self._definition(Etype(name.iri), clauses)

    def _name(self, frame: Frame) -> Name:
        if frame.kind == "Typedef":
            return (AnnotationProperty if self._is_metadata(frame.id) else ObjectProperty)(self._iri(frame.id))
        return (Etype if frame.kind == "Term" else Entity)(self._iri(frame.id))

    def _logical(self, name: Name, clause: Clause) -> bool:
        """Add the statement that the clause makes, and say whether it makes one."""
        said: list[s.Annotation] = []
        used: tuple[str, ...] = ()
        statement: s.Statement | None = None
        match name, clause.tag, clause.values:
            case _, "relationship", (relation, target) if self._is_metadata(relation):
                statement = s.Note(AnnotationProperty(self._iri(relation)), Iri(name.iri), Iri(self._iri(target)))
            case Etype() | Entity(), "property_value", (relation, target) if self._is_role(relation):
                statement = s.Relation(self._role(relation), Entity(name.iri), Entity(self._iri(target)))
            case Etype() as etype, _, _:
                statement = self._of_term(etype, clause)
                used = _OF_CONTEXTS + (_OF_RESTRICTIONS if clause.tag == "relationship" else ())
            case ObjectProperty() as role, _, _:
                statement = self._of_typedef(role, clause)
                said += [_REVERSIBLE] if clause.tag == "equivalent_to_chain" else []
            case AnnotationProperty() as annotation, "is_a", (parent,):
                statement = s.SubAnnotation(annotation, AnnotationProperty(self._iri(parent)))
            case Entity() as entity, "instance_of", (etype_id,):
                statement = s.Instance(self._etype(etype_id), entity)
            case Entity() as entity, "relationship", (relation, target):
                statement = s.Relation(self._role(relation), entity, Entity(self._iri(target)))
        if statement is not None:
            self._add(statement, clause, [*said, *self._annotator.of_qualifiers(clause, but=used)])
        return statement is not None

    def _of_term(self, etype: Etype, clause: Clause) -> s.Statement | None:
        match clause.tag:
            case "is_a" | "relationship":
                return s.Inclusion(self._in_context(etype, clause), self._concept(clause))
            case "equivalent_to":
                return s.Equivalence((self._in_context(etype, clause), self._concept(clause)))
            case "disjoint_from":
                return s.Disjointness((self._in_context(etype, clause), self._concept(clause)))
        return None

    def _of_typedef(self, role: ObjectProperty, clause: Clause) -> s.Statement | None:
        match clause.tag, clause.values:
            case tag, ("true",) if tag in _TRAITS:
                return s.Characteristic(_TRAITS[tag], role)
            case "is_a", (other,):
                return s.SubProperty(role, self._role(other))
            case "equivalent_to", (other,):
                return s.EquivalentProperties((role, self._role(other)))
            case "disjoint_from", (other,):
                return s.DisjointProperties((role, self._role(other)))
            case "inverse_of", (other,):
                return s.InverseProperties((role, self._role(other)))
            case "domain", (etype,):
                return s.Domain(role, self._etype(etype))
            case "range", (etype,):
                return s.Range(role, self._etype(etype))
            case "transitive_over", (other,):
                return s.Chain((role, self._role(other)), role)
            case "holds_over_chain" | "equivalent_to_chain", steps:
                return s.Chain(tuple(map(self._role, steps)), role)
            case "intersection_of" | "union_of" | "relationship" | "disjoint_over", _:
                self._only_noted(clause, "OWL cannot say this of a relation")
        return None

    def _definition(self, etype: Etype, clauses: list[Clause]) -> None:
        """All the `intersection_of` clauses of a term make one definition, and so do all its `union_of` clauses."""
        contexts: defaultdict[Concept, list[Clause]] = defaultdict(list)
        for clause in clauses:
            contexts[self._in_context(etype, clause)].append(clause)
        for defined, own in contexts.items():
            operands = tuple(dict.fromkeys(map(self._concept, own)))
            junction = c.And if own[0].tag == "intersection_of" else c.Or
            said = [
                each for part in own for each in self._annotator.of_qualifiers(part, _OF_CONTEXTS + _OF_RESTRICTIONS)
            ]
            self._add(s.Equivalence((defined, junction(operands) if operands[1:] else operands[0])), own[0], said)

    def _in_context(self, etype: Etype, clause: Clause) -> Concept:
        """With the `gci_` qualifiers, a clause holds only of those members that have such a link."""
        relation, filler = map(dict(clause.qualifiers).get, _OF_CONTEXTS)
        if relation is None and filler is None:
            return etype
        if not (relation and filler):
            raise InputError("gci_relation and gci_filler need each other", clause.source)
        return c.And((etype, c.Some(self._role(relation), self._etype(filler))))

    def _concept(self, clause: Clause) -> Concept:
        """What the clause names: a term, or a relation and a term, as its qualifiers restrict them."""
        if len(clause.values) == 1:
            return self._etype(clause.value)
        role, filler, qualifiers = self._role(clause.values[0]), self._etype(clause.values[1]), dict(clause.qualifiers)
        counts = {kind: _count(qualifiers[key], clause.source) for key, kind in _BOUNDS.items() if key in qualifiers}
        if 0 in (counts.get(c.Exactly), counts.get(c.AtMost)):
            return c.Only(role, c.Not(filler))
        if counts:
            return c.intersection(kind(number, role, filler) for kind, number in counts.items())
        if qualifiers.get("all_only") == "true":
            some = [c.Some(role, filler)] if qualifiers.get("all_some") == "true" else []
            return c.intersection([*some, c.Only(role, filler)])
        if self._has_flag(clause.values[0], "is_class_level"):
            return c.HasValue(role, Entity(filler.iri))
        return c.Some(role, filler)

    def _annotation(self, name: Name, clause: Clause) -> None:
        said = self._annotator.of_clause(clause)
        self._add(s.Note(said.property, Iri(name.iri), said.value), clause, said.annotations)
        if clause.tag == "alt_id":
            former = type(name)(self._iri(clause.value))
            self._add(s.Declaration(former), clause)
            self._note(former, "is_obsolete", _TRUE)
            self._note(former, "replaced_by", Iri(name.iri))
            self._ontology.add(s.Note(_OBSOLESCENCE_REASON, Iri(former.iri), _TERMS_MERGED))
        elif clause.is_foreign:
            self._only_noted(clause, "OBO 1.4 has no such tag in this kind of frame")

    def _only_noted(self, clause: Clause, reason: str) -> None:
        self._warn(recurring(clause.source, f"{{}} is kept only as an annotation: {reason}", clause.tag))

    def _add(self, statement: s.Statement, clause: Clause, annotations: Iterable[s.Annotation] = ()) -> None:
        self._ontology.add(statement, dict.fromkeys(annotations), None if type(statement) is s.Note else clause.source)

    def _note(self, name: Name, tag: str, value: Iri | Value) -> None:
        self._ontology.add(s.Note(self._annotator.property(tag), Iri(name.iri), value))

    def _etype(self, id: str) -> Etype:
        return Etype(self._iri(id))

    def _role(self, id: str) -> ObjectProperty:
        return ObjectProperty(self._iri(id))

    def _is_metadata(self, id: str) -> bool:
        iri = self._iri(id)
        return self._has_flag(id, "is_metadata_tag") or AnnotationProperty(iri) in self._known.names(iri)

    def _is_role(self, id: str) -> bool:
        return self._iri(id) in self._typedefs and not self._is_metadata(id)

    def _has_flag(self, id: str, tag: str) -> bool:
        return (typedef := self._typedefs.get(self._iri(id))) is not None and "true" in typedef.values(tag)


def _count(digits: str, source: Source) -> int:
    try:
        return count(digits)
    except MalformedError as error:
        raise InputError(str(error), source) from None
