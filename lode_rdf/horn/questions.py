"""A question as tests of satisfiability."""

from collections.abc import Iterator
from itertools import combinations, product

from lode_rdf.errors import LodeError
from lode_rdf.horn.classifier import MARK, Classifier
from lode_rdf.logic import statements as s
from lode_rdf.logic.answer import Answer, Question
from lode_rdf.logic.concepts import And, HasValue, Not, Only, Some, conjuncts, disjuncts, is_data_range
from lode_rdf.logic.core import CoreForm, core_forms
from lode_rdf.logic.expression import Expression, walk
from lode_rdf.logic.names import BOTTOM, DATA, UNIVERSAL, Anonymous, Attribute, Concept, Dtype, Entity, Value
from lode_rdf.logic.values import is_known


def decided(classifier: Classifier, question: Question) -> Answer | None:
    """What a complete reasoner answers if the knowledge base is consistent, or None where the calculus cannot tell."""
    if isinstance(question, s.Statement) and question in classifier.ontology:
        return Answer.YES
    if isinstance(question, s.Remark) or any(map(_is_beyond, walk(question))):
        return None
    if isinstance(question, Concept):
        is_empty = None if is_data_range(question) else decided(classifier, s.Inclusion(question, BOTTOM))
        return None if is_empty is None else Answer.NO if is_empty else Answer.YES
    forms = core_forms(question)
    try:
        classifier.restrictions.check_asked(forms, question)
    except LodeError:
        return None
    return _of_assertion(classifier, forms) if isinstance(question, s.Assertion) else _of_axiom(classifier, forms)


def _of_axiom(classifier: Classifier, forms: list[CoreForm]) -> Answer | None:
    answer: Answer | None = Answer.YES
    for concept in (concept for form in forms for concept in _counterexamples(form)):
        if (is_satisfiable := concept and classifier.is_satisfiable(concept)) is None:
            answer = None
        elif is_satisfiable:
            return Answer.NO
    return answer


def _counterexamples(form: CoreForm) -> Iterator[Concept | None]:
    """The axiom follows if all of these are empty. None stands for what no concept can say."""
    match form:
        case s.Inclusion(sub, sup) if not is_data_range(sub):
            yield from (And((one, Not(other))) for one, other in product(disjuncts(sub), conjuncts(sup)))
        case s.Disjointness(concepts) if not any(map(is_data_range, concepts)):
            yield from map(And, combinations(concepts, 2))
        case s.SubProperty(sub, sup) if not isinstance(sub, Attribute):
            yield And((Some(sub, MARK), Only(sup, Not(MARK))))
        case s.Chain(steps, sup):
            path: Concept = MARK
            for step in reversed(steps):
                path = Some(step, path)
            yield And((path, Only(sup, Not(MARK))))
        case _:
            yield None


def _of_assertion(classifier: Classifier, forms: list[CoreForm]) -> Answer | None:
    match forms:
        case [s.Instance(concept, entity)]:
            pass
        case [s.Relation(prop, entity, Entity() as target)]:
            concept = HasValue(prop, target)
        case _:
            return None
    if (may_fail := classifier.abox_with([s.Instance(Not(concept), entity)]).is_consistent) is False:
        return Answer.YES

    if (may_hold := classifier.abox_with(forms).is_consistent) is False:
        return Answer.NO
    return Answer.UNKNOWN if may_fail and may_hold else None


def _is_beyond(part: Expression) -> bool:
    if isinstance(part, Dtype):
        return part != DATA and not is_known(part.iri)
    return isinstance(part, Value | Anonymous) or part == UNIVERSAL
