"""Results as JSON data. Scripts rely on these keys: add to them, never rename one (see docs/commands.md)."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import asdict
from typing import TYPE_CHECKING, Any, TypeAlias

from lode_rdf.errors import Source
from lode_rdf.logic.expression import Expression
from lode_rdf.logic.names import Name
from lode_rdf.logic.statements import Statement
from lode_rdf.notation.printer import Printer
from lode_rdf.views.look import Extension

if TYPE_CHECKING:
    from lode_rdf.comparison import Answers, Change, Comparison, Difference
    from lode_rdf.engine.reasons import Diagnosis, Explanation
    from lode_rdf.engine.taxonomy import Taxonomy
    from lode_rdf.expansion import Expansion, Profile
    from lode_rdf.expansion.results import Clash, Derivation, Step
    from lode_rdf.expansion.sql.expansion import StoredExpansion
    from lode_rdf.kb import KnowledgeBase
    from lode_rdf.models import Model, Verdict
    from lode_rdf.models.graph_size import GraphSize
    from lode_rdf.services.answering import NoModel, Reply
    from lode_rdf.services.reporting import Report
    from lode_rdf.shapes.results import Cause, Validation

Record: TypeAlias = dict[str, Any]


def knowledge_base(kb: KnowledgeBase, show: Printer) -> Record:
    return {"statements": _all(kb.statements, show)}


def reply(result: Reply, show: Printer) -> Record:
    return {
        "question": show(result.question),
        "answer": result.answer,
        "satisfiable": result.satisfiable,
        "explanations": [explanation(each, show) for each in result.explanations],
        "derivation": _optional(derivation, result.derivation, show),
        "model": _optional(model, result.model, show),
        "witnesses": [_all(each, show) for each in result.failure.witnesses] if result.failure else [],
        "grounds": [{"statement": show(each.statement), "depth": each.depth} for each in result.grounds],
        "remark": result.remark or None,
    }


def found(results: Extension, show: Printer) -> Record:
    def spelled(spell: Callable[[Expression], str | None]) -> list[object]:
        return [[*map(spell, each)] if isinstance(each, tuple) else spell(each) for each in results]

    return {"found": spelled(show), "iris": spelled(lambda node: node.iri if isinstance(node, Name) else None)}


def explanation(result: Explanation, show: Printer) -> Record:
    return {"statements": _cited(result.statements, result.sources, show), "unique_names": result.unique_names}


def diagnosis(result: Diagnosis, show: Printer) -> Record:
    unsatisfiable = [
        {
            "etype": show(etype),
            "explanation": _optional(explanation, result.roots.get(etype), show),
            "through": _all(result.derived.get(etype, ()), show),
        }
        for etype in result.unsatisfiable
    ]
    reason = _optional(explanation, result.explanation, show)
    return {"consistent": result.consistent, "explanation": reason, "unsatisfiable": unsatisfiable}


def taxonomy(result: Taxonomy, show: Printer) -> Record:
    def named(name: Name) -> Record:
        return {"name": show(name), "iri": name.iri, "equivalents": _all(result.equivalents(name), show)}

    def placed(names: Iterable[Name]) -> list[Record]:
        return [named(name) | {"parents": _all(result.parents(name), show)} for name in names]

    return {
        "etypes": placed(result.etypes),
        "properties": placed(result.properties),
        "entities": [named(each) | {"etypes": _all(result.etypes_of(each), show)} for each in result.entities],
        "unsatisfiable": _all(result.unsatisfiable, show),
        "empty_properties": _all(result.empty_properties, show),
    }


def validation(result: Validation, show: Printer, *, examples: int | None = None) -> Record:
    def cause(each: Cause) -> Record:
        violations = [
            {"focus": show(one.focus), "statements": _all(one.statements, show)}
            | ({"message": one.message} if one.message else {})
            | place(one.source)
            for one in each.violations[:examples]
        ]
        described = {"rule": each.rule, "message": each.message, "fix": each.fix or None}
        return described | {"count": each.count, "violations": violations}

    checked = {"complete": result.complete, "nodes": result.nodes, "links": result.links}
    return {"conforms": result.conforms, **checked, "causes": [*map(cause, result.causes)], "skipped": result.skipped}


def expansion(result: Expansion, show: Printer, *, trace: bool = False, size: GraphSize | None = None) -> Record:
    steps = [_step(step, show) for step in result.trace()] if trace else None
    graph = {"graph": {"nodes": size.nodes, "links": size.links, **asdict(size)}} if size else {}
    return expansion_summary(result, show) | {"added": _all(result.added(), show), "trace": steps} | graph


def derivation(result: Derivation | Clash, show: Printer) -> Record:
    steps = [_step(step, show) for step in result.steps]
    return {"statements": _cited(result.statements, result.sources, show), "steps": steps}


def clash(result: Clash, show: Printer) -> Record:
    return {"facts": _all(result.facts, show)} | derivation(result, show)


def comparison(result: Comparison, show: Printer, *, most: int | None = None) -> Record:
    rows = [
        row._asdict()
        | {"assertion": show(row.assertion)}
        | {"explanation": _optional(explanation, result.explanations.get(row.assertion), show)}
        for row in result.rows[:most]
    ]
    return {"told": result.told, "count": len(result.rows), "derived": rows}


def answers(result: Answers, show: Printer) -> Record:
    given = {"course": result.course, "full": result.full, "reasoner": result.reasoner, "closed": result.closed}
    members = result.members and {engine: found(each, show)["found"] for engine, each in result.members.items()}
    reason = _optional(explanation, result.explanation, show)
    return {"question": show(result.question), **given, "explanation": reason, "members": members}


def difference(result: Difference, show: Printer) -> Record:
    def change(each: Change) -> Record:
        told = {"statement": show(each.statement), "annotations": sorted(map(show, each.annotations))}
        return told | place(each.source) | {"changes_meaning": each.changes_meaning}

    return {
        "same": not result,
        "changes_meaning": result.changes_meaning,
        "added": [*map(change, result.added)],
        "removed": [*map(change, result.removed)],
        "added_header": result.added_header,
        "removed_header": result.removed_header,
    }


def model(result: Model, show: Printer) -> Record:
    return {
        "units": _all(result.units, show),
        "names": {show(name): show(unit) for name, unit in result.names.items()},
        "etypes": {show(etype): _all(units, show) for etype, units in result.etypes.items()},
        "links": {show(prop): [_all(pair, show) for pair in pairs] for prop, pairs in result.links.items()},
    }


def smallest(result: Model, show: Printer) -> Record:
    return {"model": model(result, show), "remark": None, "clash": None}


def no_model(result: NoModel, show: Printer) -> Record:
    return {"model": None, "remark": result.remark, "clash": _optional(clash, result.clash, show)}


def checked(result: Verdict, show: Printer) -> Record:
    failures = [
        {"statement": show(each.statement), **place(each.source), "reason": each.reason(show)}
        | {"witnesses": [_all(witness, show) for witness in each.witnesses]}
        for each in result.failures
    ]
    return {"is_model": bool(result), "checked": result.checked, "failures": failures, "notes": result.notes}


def report(result: Report, show: Printer) -> Record:
    return {
        "ontology": {key: getattr(result.header, key) for key in ("iri", "version", "version_info")},
        "contents": asdict(result.census),
        "profile": _optional(profile, result.profile, show),
        "validation": _optional(validation, result.validation, show, examples=3),
        "consistent": result.consistent,
        "diagnosis": _optional(diagnosis, result.diagnosis, show),
        "taxonomy": _optional(taxonomy, result.taxonomy, show),
        "expansion": _optional(expansion_summary, result.expansion, show),
        "comparison": _optional(comparison, result.comparison, show, most=1000),
        "answers": [answers(each, show) for each in result.answers or ()],
        "skipped": {part: str(error) for part, error in result.skipped.items()},
    }


def place(source: Source | None) -> Record:
    return {"file": source and source.file, "line": source and source.line}


def profile(result: Profile, show: Printer) -> Record:
    obstacle = result.obstacle and show(result.obstacle)
    kinds = [
        {"kind": each.kind, "holds": bool(each), "obstacle": each.obstacle and show(each.obstacle)}
        | {"reason": each.reason, **place(each.source)}
        for each in result.kinds
    ]
    summary = {"logic": result.logic, "kind": result.kind, "obstacle": obstacle, "reason": result.reason}
    return summary | {"kinds": kinds, "cycle": _all(result.cycle, show)}


def expansion_summary(result: Expansion | StoredExpansion, show: Printer) -> Record:
    unused = [{"statement": show(one.statement), "reason": one.reason, "partly": one.partly} for one in result.unused]
    summary = {"full": result.full, "counts": asdict(result.counts), "unused": unused}
    return summary | {"clash": _optional(clash, result.clash, show)}


def _step(step: Step, show: Printer) -> Record:
    grounds = {"premises": _all(step.premises, show), "axioms": _all(step.axioms, show)}
    return {"fact": show(step.fact), "rule": step.rule, **grounds}


def _cited(statements: Iterable[Statement], sources: Mapping[Statement, Source], show: Printer) -> list[Record]:
    return [{"statement": show(each)} | place(sources.get(each)) for each in statements]


def _all(expressions: Iterable[Expression], show: Printer) -> list[str]:
    return [*map(show, expressions)]


def _optional(record: Callable[..., Record], result: object, show: Printer, **options: int) -> Record | None:
    return None if result is None else record(result, show, **options)
