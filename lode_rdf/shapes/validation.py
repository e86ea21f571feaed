"""From an ontology to its shapes, and to the causes of what they find."""

from collections.abc import Callable, Iterable, Iterator, Set
from itertools import chain
from os import PathLike
from typing import TYPE_CHECKING, Any, NamedTuple

from lode_rdf.errors import Warn
from lode_rdf.formats.verbatim import NO_DOCUMENTS, SourceDocuments
from lode_rdf.logic.expression import walk
from lode_rdf.logic.names import DEFAULT_NAMESPACE, Dtype, Entity, Iri, Value, split_iri
from lode_rdf.logic.ontology import Ontology
from lode_rdf.shapes.checks import Check, Finding, grouped, listing
from lode_rdf.shapes.closed_rules import closed_checks
from lode_rdf.shapes.concept_shapes import Scope, Translator
from lode_rdf.shapes.dtype_shapes import BUILTIN_DTYPES
from lode_rdf.shapes.entity_graph import EntityGraph
from lode_rdf.shapes.entity_rules import entity_checks
from lode_rdf.shapes.etg_rules import etg_checks
from lode_rdf.shapes.judge import Case, declared, failures
from lode_rdf.shapes.link_rules import link_checks
from lode_rdf.shapes.results import Cause, ShapeRule, Validation
from lode_rdf.shapes.schema import Schema, by_iri, ends, is_fully_checked
from lode_rdf.shapes.selection import CLOSED_RULES, RuleNames, selection
from lode_rdf.shapes.shacl import Described, ShapeNames, as_rdflib, as_turtle, fixed_shapes, full_iri

if TYPE_CHECKING:
    from rdflib import Graph


class _Fault(NamedTuple):
    case: Case
    component: str
    member: Any
    finding: Finding


def validate(
    ontology: Ontology,
    origin: SourceDocuments = NO_DOCUMENTS,
    *,
    complete: bool = False,
    extra_shapes: Iterable["str | PathLike[str] | Graph"] = (),
    rules: RuleNames | None = None,
    skip: RuleNames | None = None,
    warn: Warn,
) -> Validation:
    """Check the told facts against the ETG, and against the user's own shapes, which are files or graphs."""
    given = list(extra_shapes)
    chosen, skipped = selection(rules, skip, complete=complete, has_shapes=bool(given))
    graph = EntityGraph(Schema(ontology, origin.ontology_iris))
    causes = list(causes_of(failures(cases_of(chosen_checks(graph, chosen, warn)), graph.schema, graph.lookup)))
    if ShapeRule.USER_SHAPE in chosen:
        from lode_rdf.shapes.user_shapes import user_causes  # it imports rdflib

        causes += user_causes(ontology, origin, given, warn)
    return concluded(graph, causes, chosen, skipped)


def chosen_checks(graph: EntityGraph, chosen: Set[ShapeRule], warn: Warn) -> dict[str, Check[Any]]:
    """By the names of their shapes."""
    if chosen != {ShapeRule.USER_SHAPE}:
        _warn_of_strangers(graph, warn)
    if chosen & {ShapeRule.WRONG_SOURCE, ShapeRule.WRONG_TARGET}:
        _warn_of_unchecked_ends(graph.schema, warn)
    checks = _checks(graph, bool(chosen & CLOSED_RULES), warn)
    return {name: check for name, check in checks.items() if check.rule in chosen}


def cases_of(checks: dict[str, Check[Any]]) -> list[Case]:
    return [Case(name, check, group) for name, check in checks.items() for group in check.groups()]


def concluded(
    graph: EntityGraph, causes: Iterable[Cause], chosen: Set[ShapeRule], skipped: tuple[ShapeRule, ...]
) -> Validation:
    ordered = sorted(causes, key=lambda cause: (-cause.count, list(ShapeRule).index(cause.rule), cause.message))
    links = sum(graph.link_counts.values())
    return Validation(tuple(ordered), graph.node_count, links, bool(chosen & CLOSED_RULES), skipped)


def shapes_turtle(ontology: Ontology, origin: SourceDocuments = NO_DOCUMENTS, *, complete: bool = False) -> str:
    """The shapes as a standard SHACL document, which needs nothing but the facts to run on."""
    derived = as_turtle(_all_shapes(ontology, origin, complete), {"": DEFAULT_NAMESPACE} | ontology.header.prefixes)
    return f"{fixed_shapes()}\n# Made from the knowledge base\n\n{derived}"


def shapes_graph(ontology: Ontology, origin: SourceDocuments = NO_DOCUMENTS, *, complete: bool = False) -> "Graph":
    prefixes = {"": DEFAULT_NAMESPACE} | ontology.header.prefixes
    return as_rdflib(_all_shapes(ontology, origin, complete), prefixes, with_fixed_shapes=True)


def _all_shapes(ontology: Ontology, origin: SourceDocuments, complete: bool) -> Described:
    graph = EntityGraph(Schema(ontology, origin.ontology_iris))
    translator = Translator(graph.schema, _whole_scope(graph))
    checks = _checks(graph, complete, lambda _doubt: None)
    shapes = {name: declared(check, translator, check.targets()) for name, check in checks.items()}
    said = {name: shape for name, shape in shapes.items() if any(value != () for value in shape.values())}
    return (said | translator.shared).items()


def _checks(graph: EntityGraph, complete: bool, warn: Warn) -> dict[str, Check[Any]]:
    closed = closed_checks(graph, warn) if complete else ()
    names = ShapeNames()
    checks = chain(etg_checks(graph), entity_checks(graph), link_checks(graph), closed)
    return {names.new(check.rule, check.label): check for check in checks}


def _whole_scope(graph: EntityGraph) -> Scope:
    ontology, hierarchy = graph.schema.ontology, graph.schema.hierarchy
    names = [
        *ontology.schema_names(),
        *graph.members,
        *hierarchy.parents,
        *hierarchy.children,
    ]
    in_data: list[Value] = [graph.nodes[node] for node in sorted(graph.values)]
    told = (part for each in ontology.compound_assertions() for part in walk(each) if isinstance(part, Value))
    values = list(dict.fromkeys([*in_data, *told]))
    # pySHACL tries every listed dtype on every value, so they are all listed only if the values are yet to come.
    named = (name for name in graph.schema.names if isinstance(name, Dtype) and name.iri in graph.schema.own_dtypes)
    dtypes = {value.dtype for value in values}.union(named, () if in_data else BUILTIN_DTYPES)
    second_names = (graph.nodes[node] for node in sorted(graph.synonyms) if graph.first_name(node) != node)
    return Scope(
        iris={name.iri for name in names} | graph.links.keys() | graph.schema.other_predicates,
        kinds=graph.kinds,
        dtypes=by_iri(dtypes),
        values=values,
        second_names=[name for name in second_names if isinstance(name, Entity)],
    )


def causes_of(failed: Iterable[tuple[Case, str]], size: Callable[[Case, Any], int] | None = None) -> Iterator[Cause]:
    """Where the graph is only a sample, `size` says how many violations a member stands for."""
    faults = (
        _Fault(case, component, member, case.check.finding(member))
        for case, component in failed
        for member in case.group.members
    )
    for alike in grouped(faults, lambda each: (each.case.check.rule, each.finding.cause)):
        case, component, _member, finding = alike[0]
        if violations := tuple(chain.from_iterable(each.case.check.violations(each.member) for each in alike)):
            count = sum(size(each.case, each.member) for each in alike) if size else len(violations)
            message, shape = finding.message(count, (each.finding.etype for each in alike)), full_iri(case.shape)
            yield Cause(
                case.check.rule, message, finding.fix, violations, shape, component, unlisted=count - len(violations)
            )


def _warn_of_strangers(graph: EntityGraph, warn: Warn) -> None:
    in_schema = {name.iri for name in graph.schema.in_axioms}
    in_data = {etype.iri for etype in graph.members if not etype.is_builtin} | graph.links.keys()
    # A declared name is the schema's too, unless it is the double of one in an axiom: an editor declares all it saves.
    doubles = {Iri(iri).local for iri in in_schema} & {Iri(iri).local for iri in in_data}
    declared_names = set() if doubles else {name.iri for name in graph.schema.names}
    if in_schema and in_data and in_data.isdisjoint(in_schema | declared_names):
        ours, theirs = ({f"<{split_iri(iri)[0]}>" for iri in iris} for iris in (in_schema, in_data))
        spaces = f": the schema uses the namespace {listing(sorted(ours))}, and the data {listing(sorted(theirs))}"
        warn("the schema and the data share no names" + (spaces if ours != theirs else ""))


def _warn_of_unchecked_ends(schema: Schema, warn: Warn) -> None:
    statements = chain.from_iterable(schema.etg.values())
    if partly := [each for each in statements if not all(is_fully_checked(end) for end in ends(each) if end)]:
        warn(f"only the types at the ends of a link are checked, and so not all of {listing(partly, most=3)}")
