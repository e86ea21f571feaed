"""Asks pySHACL about one sample of each group, and takes its verdict for the whole group.

It knows nothing of how the groups were found, and looks up only the nodes that their samples name.
"""

import decimal
import sys
from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from lode_rdf.errors import LodeError
from lode_rdf.formats.interop import quietly, rdflib_graph
from lode_rdf.logic.names import Anonymous, Iri, Name, Node, Value
from lode_rdf.shapes.checks import Check, Group
from lode_rdf.shapes.concept_shapes import Scope, Translator, typed
from lode_rdf.shapes.entity_graph import Kind
from lode_rdf.shapes.schema import Schema
from lode_rdf.shapes.shacl import Shape, Term, as_rdflib, atom, full_iri
from lode_rdf.support import progress

if TYPE_CHECKING:
    import rdflib

Lookup: TypeAlias = Callable[[int], tuple[Node, Kind | None]]  # from an id to its node, and its kind unless a value

_BATCH = 100  # groups to a run: pySHACL's time for each grows with the lists in the shapes, and so with the batch


class Case(NamedTuple):
    shape: str  # its prefixed name
    check: Check[Any]
    group: Group[Any]


class Sample:
    """A small graph that holds the samples of some groups."""

    def __init__(self, schema: Schema, lookup: Lookup) -> None:
        self._schema, self._lookup = schema, lookup
        self.triples: dict[tuple[Term, Term, Term], None] = {}
        self._iris: set[str] = set()
        self._kinds: dict[Kind, None] = {}
        self._values: dict[Value, None] = {}
        self._stand_ins = 0

    def add(self, group: Group[Any]) -> Term:
        """Gives the focus node."""
        self._stand_ins += 1
        focus = f"shape:stand-in-{self._stand_ins}" if group.focus is None else self._node(group.focus)
        if group.kind:
            self._describe(focus, group.kind)
        for subject, iri, target in group.links:
            self._iris.add(iri)
            self.triples[focus if subject is None else self._node(subject), Iri(iri), self._node(target)] = None
        return focus

    def scope(self) -> Scope:
        dtypes = dict.fromkeys(value.dtype for value in self._values)
        return Scope(self._iris, list(self._kinds), list(dtypes), list(self._values))

    def _node(self, node: int | Name | Value) -> Term:
        found, kind = self._lookup(node) if isinstance(node, int) else (node, None)
        term = f"shape:anonymous-{found.number}" if isinstance(found, Anonymous) else found  # a target needs a name
        if isinstance(term, Value):
            self._values[term] = None
        elif kind:
            self._describe(term, kind)
        return term

    def _describe(self, node: Term, kind: Kind) -> None:
        self._kinds[kind] = None
        self._iris.update(etype.iri for etype in kind.types)
        self.triples |= {(node, "a", etype): None for etype in kind.types}
        self.triples |= {(node, "owl:sameAs", name): None for name in kind.names}
        dtypes = (name for name in (*kind.types, *kind.names) if name.iri in self._schema.own_dtypes)
        self.triples |= {(dtype, "a", "rdfs:Datatype"): None for dtype in dtypes}


def failures(cases: list[Case], schema: Schema, lookup: Lookup) -> Iterator[tuple[Case, str]]:
    """The groups that fail, each with the IRI of the constraint component that it fails."""
    # A link from a stand-in would be counted among those that reach a real node, so the two never share a sample.
    apart = (
        [case for case in cases if case.group.focus is None],
        [case for case in cases if case.group.focus is not None],
    )
    with progress.task("Checking the shapes", len(cases)) as advance:
        for batch in (some[start : start + _BATCH] for some in apart for start in range(0, len(some), _BATCH)):
            yield from _judged(batch, schema, Sample(schema, lookup))
            advance(len(batch))


def _judged(cases: list[Case], schema: Schema, sample: Sample) -> Iterator[tuple[Case, str]]:
    from rdflib import SH

    focuses = [sample.add(case.group) for case in cases]
    targets: defaultdict[str, list[Term]] = defaultdict(list)
    for case, focus in zip(cases, focuses, strict=True):
        targets[case.shape].append(focus)
    translator = Translator(schema, sample.scope())
    checks = {case.shape: case.check for case in cases}
    shapes = {name: declared(check, translator, {"sh:targetNode": (*targets[name],)}) for name, check in checks.items()}
    data = rdflib_graph((full_iri(subject), full_iri(verb), atom(target)) for subject, verb, target in sample.triples)
    report = run_pyshacl(data, as_rdflib((shapes | translator.shared).items(), with_fixed_shapes=True))
    failed = {
        (str(report.value(result, SH.sourceShape)), str(report.value(result, SH.focusNode))): str(component)
        for result, component in report.subject_objects(SH.sourceConstraintComponent)
    }
    for case, focus in zip(cases, focuses, strict=True):
        if component := failed.get((full_iri(case.shape), focus.text if isinstance(focus, Value) else full_iri(focus))):
            yield case, component


def declared(check: Check[Any], translator: Translator, targets: Shape) -> Shape:
    constraints = check.constraints(translator)
    return (typed(constraints) if constraints else {}) | targets


def run_pyshacl(data: "rdflib.Graph", shapes: "rdflib.Graph", *, advanced: bool = False) -> "rdflib.Graph":
    """The validation report. Nothing is inferred, imported or downloaded."""
    import pyshacl
    import rdflib

    with quietly(), decimal.localcontext(decimal.Context(traps=[])):  # or comparing NaN with a decimal would raise
        _conforms, report, text = pyshacl.validate(
            data, shacl_graph=shapes, advanced=advanced, inplace=True, max_validation_depth=sys.getrecursionlimit()
        )
    if not isinstance(report, rdflib.Graph):
        raise LodeError(text)
    return report
