"""Reads a whole graph into an ontology. A triple that finds no meaning is carried along, and reported."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property

from lode_rdf.errors import Warn
from lode_rdf.formats.rdf import terms as t
from lode_rdf.formats.rdf.reading.annotations import Annotations
from lode_rdf.formats.rdf.reading.axioms import Axioms, is_old_form, may_state
from lode_rdf.formats.rdf.reading.bulk import Bulk
from lode_rdf.formats.rdf.reading.expressions import Expressions
from lode_rdf.formats.rdf.reading.kinds import Kinds
from lode_rdf.formats.rdf.reading.matcher import Matcher, UnmappableError
from lode_rdf.formats.rdf.reading.node_map import NodeMap
from lode_rdf.formats.rdf.reading.placing import Reading, named_graphs
from lode_rdf.formats.rdf.reading.structure import CONSTRUCTORS, REIFIER_TYPES, STATEMENT_TYPES, Structure
from lode_rdf.formats.rdf.reading.triple_table import Blank, Row, Term
from lode_rdf.formats.rule_names import naming
from lode_rdf.logic.facts import Nodes
from lode_rdf.logic.names import STANDARD_PREFIXES, AnnotationProperty, Iri, Value, split_iri
from lode_rdf.logic.ontology import Header, Ontology
from lode_rdf.logic.statements import Declaration, Statement, Told, Triple
from lode_rdf.support.folding import per_file

_FACT_SOURCES_UP_TO = 20_000  # triples; a source needs its fact as an object, which a big graph cannot afford
_PREFIXES = {namespace: prefix for prefix, namespace in STANDARD_PREFIXES.items()} | {t.SWRL: "swrl"}


def read_header(structure: Structure) -> Header:
    """All of it but the annotations, which take knowing the kinds of the names."""
    node, prefixes = structure.ontology, dict(structure.graph.prefixes)
    imports = (row.object for row in structure.rows if row.predicate == t.IMPORTS)
    header = Header(imports=list(dict.fromkeys(each for each in imports if isinstance(each, str))), prefixes=prefixes)
    if isinstance(node, str):
        versions = (each for each in structure.objects(node, t.VERSION_IRI) if isinstance(each, str))
        header.iri, header.version = node, next(versions, None)
    return header


def to_ontology(structure: Structure, kinds: Kinds, nodes: Nodes, node_map: NodeMap, warn: Warn) -> Ontology:
    return _Mapping(structure, kinds.within(structure), nodes, node_map).run(warn)


class _Mapping:
    def __init__(self, structure: Structure, kinds: Kinds, nodes: Nodes, node_map: NodeMap) -> None:
        self._structure, self._graph, self._kinds = structure, structure.graph, kinds
        self._matcher, self._node_map = Matcher(structure), node_map
        self._axioms = Axioms(Expressions(self._matcher, kinds, self._node_map))
        self._annotations = Annotations(self._matcher, self._node_map)
        self._ontology = Ontology(nodes=nodes)
        self._stated: set[int] = set()  # the rows that are statements themselves, not parts of one
        self._defined: list[Term] = []  # the names that carry their own description, as in OWL 1
        self._declared: dict[bool, set[Statement]] = {True: set(), False: set()}  # by whether in an older form
        self._readings: list[Reading] = []  # only of a dataset

    def run(self, warn: Warn) -> Ontology:
        ontology, graph = self._ontology, self._graph
        bulk = Bulk(self._structure, self._kinds, self._node_map)
        bulk.store(ontology.facts)
        if graph.lines and len(graph.subjects) <= _FACT_SOURCES_UP_TO:
            for assertion, number in bulk.assertions():
                ontology.sources.setdefault(assertion, graph.source(number))
        self._read_header()
        self._read_statements()
        ontology.implied = self._declared[True] - self._declared[False]
        self._carry_along(bulk.unmapped, warn)
        ontology.guessed = set(self._kinds.defaults)
        if graph.names:
            ontology.header.graphs = named_graphs(self._structure, self._node_map, self._readings, warn)
        return ontology

    def _read_header(self) -> None:
        header = self._ontology.header = read_header(self._structure)
        if (node := self._structure.ontology) is None:
            return
        kept = {(t.TYPE, t.ONTOLOGY), (t.VERSION_IRI, header.version), *((t.IMPORTS, each) for each in header.imports)}
        described = (row for rows in self._structure.about(node).values() for row in rows)
        self._stated.update(row.number for row in described if (row.predicate, row.object) in kept)
        for row in sorted(self._structure.remarks[node]):
            if self._is_declared_logical(row.predicate):
                self._add(self._matcher.attempt(self._told, row) or [])
            else:
                header.annotations += self._matcher.attempt(lambda each: self._annotations.of_rows([each]), row) or ()
        header.annotations = list(dict.fromkeys(header.annotations))

    def _is_declared_logical(self, iri: str) -> bool:
        kinds = self._kinds.of_property(iri)
        return bool(kinds) and iri not in self._kinds.guessed and AnnotationProperty not in kinds

    def _read_statements(self) -> None:
        # A reifier may stand for a fact, or hold its own copy of a blank node, or lack its triple altogether.
        detached = [row for row in self._annotations.reified() if row.triple not in self._structure.triples]
        reified = [told for row in detached for told in self._matcher.attempt(self._told, row) or ()]
        annotated: set[Statement] = {told.statement for told in reified if told.annotations}
        for told in reified:
            if told.annotations and told.statement in self._ontology.facts:
                self._ontology.annotations.setdefault(told.statement, [])  # the triple is not a second, bare telling
        for row in filter(may_state, self._structure.rows):
            found = self._matcher.attempt(self._told, row) or []
            if annotated:
                found = [told for told in found if told.annotations or told.statement not in annotated]
            self._add(found)
        self._add(reified)

    def _told(self, row: Row) -> list[Told]:
        if not (statements := self._axioms.read(row)):
            raise UnmappableError
        if row.predicate == t.TYPE and row.object in (*STATEMENT_TYPES, t.IMP):
            name = [naming(row.subject)] if isinstance(row.subject, str) else []  # only a rule can have one
            variants = [(*self._annotations.of_node(row.subject), *name)]
        else:
            variants = self._annotations.of_triple(row) or [()]
        self._stated.add(row.number)
        if row.predicate in CONSTRUCTORS:
            self._defined.append(row.subject)
        self._declared[is_old_form(row)].update(each for each in statements if isinstance(each, Declaration))
        if self._graph.names:
            self._readings += ((statement, row, [*self._matcher.taken]) for statement in statements)
        source = self._structure.source(row)
        return [Told(statement, annotations, source) for statement in statements for annotations in variants]

    def _add(self, found: list[Told]) -> None:
        for told in found:
            self._ontology.add(told.statement, told.annotations, told.source)

    def _carry_along(self, unmapped: list[Row], warn: Warn) -> None:
        structure, used = self._structure, self._matcher.used | self._stated
        remarks = (row for rows in structure.remarks.values() for row in rows)
        left = sorted(unmapped + [row for row in (*structure.rows, *remarks) if row.number not in used])
        old_forms = [row for row in structure.rows if row.number in self._stated and is_old_form(row)]
        for row in sorted({*left, *old_forms, *self._descriptions(left)}):
            subject, target = self._node_map.resource(row.subject), self._node_map.target(row.object)
            self._ontology.add(Triple(subject, Iri(row.predicate), target), source=self._graph.source(row.number))
        if reported := [row for row in left if not _is_further_header(row)]:
            count = "1 triple has" if len(reported) == 1 else f"{len(reported):,} triples have"
            reported.sort(key=lambda row: isinstance(row.subject, Blank))
            examples = "; ".join(map(_shown, reported[:2])) + "; …" * (len(reported) > 2)
            message = "{} no meaning in OWL, so kept but not reasoned with: {}"
            warn(per_file(self._graph.source(reported[0].number), message, count, examples))

    def _descriptions(self, left: list[Row]) -> Iterator[Row]:
        """The parts of statements that are needed again, since something else refers to their node."""
        ends = (term for row in left for term in (row.subject, row.object) if isinstance(term, Blank))
        pending = list(dict.fromkeys([*self._node_map.anonymous, *ends, *self._defined]))
        seen = set(pending)
        for node in pending:
            own = [row for rows in self._structure.about(node).values() for row in rows]
            needed = [row for row in own if row.number not in self._stated]
            if isinstance(node, str):  # if it also names a rule, that rule writes its own body and head
                needed = [row for row in needed if row.predicate not in (t.BODY, t.HEAD)]
            if isinstance(node, Blank) and any(row.number in self._matcher.used for row in needed):
                needed += self._ties.get(node, ())  # so that an annotated restriction stays joined to its class
            for row in needed:
                yield row
                fresh = [end for end in (row.subject, row.object) if isinstance(end, Blank) and end not in seen]
                seen.update(fresh)
                pending += fresh

    @cached_property
    def _ties(self) -> dict[Term, list[Row]]:
        """By blank node, the triples that make it a part of a statement. An annotated one would be told twice."""
        structure = self._structure
        ties: defaultdict[Term, list[Row]] = defaultdict(list)
        reified = {row.triple for row in self._annotations.reified()}
        for row in structure.rows:
            if row.triple not in reified and not structure.is_a(row.subject, *REIFIER_TYPES):
                for end in (row.subject, row.object) if row.number in self._stated else (row.object,):
                    if isinstance(end, Blank):
                        ties[end].append(row)
        return ties


def _is_further_header(row: Row) -> bool:
    """A file may describe other ontologies than its own, and their imports are followed too."""
    return (row.predicate, row.object) == (t.TYPE, t.ONTOLOGY) or (
        row.predicate == t.IMPORTS and isinstance(row.object, str)
    )


def _shown(row: Row) -> str:
    return " ".join(map(_short, row.triple))


def _short(term: Term, width: int = 30) -> str:
    if isinstance(term, Value):
        return repr(term.text[:width] + "…" * (len(term.text) > width))
    if isinstance(term, Blank):
        return "[…]"
    namespace, local = split_iri(term)
    return f"{_PREFIXES[namespace]}:{local}" if namespace in _PREFIXES else local
