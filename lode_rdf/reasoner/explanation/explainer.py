"""Justifications as a user sees them: told statements, with the places where they were written."""

from itertools import chain, islice

from lode_rdf.engine.reasons import Diagnosis, Explanation
from lode_rdf.logic.answer import Answer, Question
from lode_rdf.logic.core import Premise, Provenance
from lode_rdf.logic.hierarchy import told_etypes
from lode_rdf.logic.names import Etype
from lode_rdf.logic.statements import Inclusion, Key, Rule, Statement
from lode_rdf.reasoner.encoding.theory import Hypothesis, Theory
from lode_rdf.reasoner.explanation.justification import Search
from lode_rdf.reasoner.explanation.root_causes import root_causes
from lode_rdf.reasoner.services.refutation import counterexamples, example


def explanations(
    theory: Theory, question: Question | None, answer: Answer, refuted: list[Hypothesis], limit: int
) -> list[Explanation]:
    """Shortest first. With no question, they are for the inconsistency."""
    context, found = theory.context, []
    if limit == 1 and (path := _told_path(theory, question)):
        return [Explanation(question, path, context.ontology.sources_of(path))]
    if isinstance(question, Statement) and question in context.ontology:
        found.append(Explanation(question, (question,), context.ontology.sources_of([question])))
        # One of several ETG links is yes only as told, and the engines cannot refute every key or rule.
        if limit <= 1 or isinstance(question, Key | Rule) or all(each.told != (question,) for each in context.premises):
            return found
        refuted = counterexamples(question)
    search = Search(theory.covering(chain(*refuted)), refuted)
    others = (each for each in search.justifications(context.premises) if [one.told for one in each] != [(question,)])
    found += (_explanation(question, answer, search, each) for each in islice(others, max(limit - len(found), 0)))
    return sorted(found, key=lambda explanation: len(explanation.statements))


def diagnosis(theory: Theory, unsatisfiable: set[Etype]) -> Diagnosis:
    if not unsatisfiable:
        return Diagnosis()
    roots, derived = root_causes(theory, unsatisfiable)
    explained = {root: _explanation(root, Answer.NO, Search(theory, [example(root)]), roots[root]) for root in roots}
    return Diagnosis(None, explained, derived)


def _explanation(question: Question | None, answer: Answer, search: Search, reason: list[Premise]) -> Explanation:
    statements = [statement for premise in reason for statement in premise.told]
    sources = search.theory.context.ontology.sources_of(statements)
    if len(sources) == len(statements):
        statements.sort(key=lambda each: (sources[each].file or "", sources[each].line or 0))
    needs_unique_names = search.theory.context.unique_names and not search.refutes(reason, unique_names=False)
    return Explanation(question, tuple(statements), sources, answer, needs_unique_names)


def _told_path(theory: Theory, question: object) -> Provenance:
    """The commonest reason needs no engine: a shortest path of told inclusions between names, which is minimal."""
    if not (ends := _named_ends(question)):
        return ()
    return told_etypes(each for each in theory.context.core if _named_ends(each.told[0])).why(*ends)


def _named_ends(statement: object) -> tuple[Etype, Etype] | None:
    match statement:
        case Inclusion(Etype() as sub, Etype() as sup) if not (sub.is_builtin or sup.is_builtin):
            return sub, sup
    return None
