"""Sets the course's rules, the full rules, a reasoner and the closed world side by side."""

from collections.abc import Sequence
from dataclasses import replace

from lode_rdf.comparison import Answers, Comparison, Derived
from lode_rdf.expansion.results import ClashError
from lode_rdf.logic.answer import Question
from lode_rdf.logic.facts import Facts
from lode_rdf.logic.names import TOP, Anonymous, Concept, Name, Value
from lode_rdf.logic.statements import Instance, Relation, Statement
from lode_rdf.logic.values import identity
from lode_rdf.services.engines import Engines
from lode_rdf.services.registry import reference_for, registration


def compare(engines: Engines, engine: str, reasons: int) -> Comparison:
    """With an engine that is no reasoner, only the two sets of rules are compared."""
    reasoner = engines.named(reference_for(engine)) if registration(engine).is_reasoner else None
    course, full = engines.expansion(), engines.expansion(full=True)
    # The reasoner goes first, because it explains an inconsistency with fewer statements than a clash does.
    by_reasoner = _named(reasoner.materialize()) if reasoner else {}
    if full.clash:
        raise ClashError(full.clash)
    told, by_course, by_full = _named(course.told.facts), _named(course.facts), _named(full.facts)
    rows = [
        Derived(assertion, key in by_course, key in by_full, key in by_reasoner if reasoner else None)
        for key, assertion in (by_reasoner | by_full | by_course).items()
        if key not in told
    ]
    rows.sort(key=lambda row: (not row.course, not row.full, _reading_order(row.assertion)))
    wanted: Sequence[Statement] = [row.assertion for row in rows if not (row.course or row.full)][:reasons]
    explanations = {each: found for each in wanted if reasoner for found in reasoner.explain(each)}
    return Comparison(tuple(rows), explanations, len(told))


def compare_answers(engines: Engines, question: Question, engine: str) -> Answers:
    course, full = engines.expansion(), engines.expansion(full=True)
    reasoner, closed = engines.reasoner(reference_for(engine)), engines.closed_world()
    answer, explanation = reasoner.ask(question), next(iter(reasoner.explain(question)), None)
    answers = Answers(question, course.ask(question), full.ask(question), answer, closed.ask(question), explanation)
    if not isinstance(question, Concept):
        return answers
    finders = {"course": course.find, "full": full.find, "reasoner": reasoner.find, "closed": closed.find}
    return replace(answers, members={engine: find(question) for engine, find in finders.items()})


def _named(facts: Facts) -> dict[object, Instance | Relation]:
    """The assertions with no anonymous entity, under keys that ignore how a value is spelled."""
    found: dict[object, Instance | Relation] = {}
    for assertion in facts.assertions():
        match assertion:
            case Instance(_, Anonymous()) | Relation(_, Anonymous(), _) | Relation(_, _, Anonymous()):
                continue
            case Relation(prop, subject, Value() as value):
                found[prop, subject, identity(value)] = assertion
            case Instance(etype, _) if etype == TOP:
                continue
            case _:
                found[assertion] = assertion
    return found


def _reading_order(assertion: Instance | Relation) -> tuple[str, ...]:
    """Sorted by subject: its etypes, then its links."""
    if isinstance(assertion, Instance):
        return _spelling(assertion.entity), "", _spelling(assertion.concept)
    return _spelling(assertion.subject), _spelling(assertion.property), _spelling(assertion.object)


def _spelling(part: object) -> str:
    return part.iri if isinstance(part, Name) else str(part)
