"""Whether an answer may be due to what the engine was not given.

A statement is only ever weakened or left out on its way to an engine. So a conflict that the engine finds is real, but
where it finds none, one may hide in those statements.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from lode_rdf.logic.concepts import Cardinality, HasValue, OneOf, Only, Restricted, Some
from lode_rdf.logic.core import CoreForm, Premise, forms_of, signature
from lode_rdf.logic.expression import Expression, substitute, walk
from lode_rdf.logic.graphs import components
from lode_rdf.logic.locality import module
from lode_rdf.logic.names import DATA, STRING, Attribute, Dtype, Value, names_in
from lode_rdf.logic.statements import Assertion, DisjointProperties, Relation, Rule, SubProperty, ValueInstance
from lode_rdf.reasoner.encoding.rewriting import Rewriter
from lode_rdf.reasoner.encoding.theory import Hypothesis, Theory, has_nominal, is_about_abox
from lode_rdf.support.wording import some_of


def warn(theory: Theory, consequence: str, weakened: Sequence[object]) -> None:
    if weakened:
        named = some_of(map(str, dict.fromkeys(weakened)), 3)
        theory.context.warn(f"{consequence}: {theory.engine.title} could not use all of {named}")


def warn_if_approximate(theory: Theory, consequence: str, query: Hypothesis = ()) -> None:
    """For a result such as a list, which has no way to say unknown of what it leaves out."""
    if theory.is_approximate:
        warn(theory, consequence, _weakened(theory, theory.context.premises, query, "the query"))


def bearing_on(theory: Theory, hypothesis: Hypothesis, question: object) -> list[object]:
    """The weakened statements that might refute a hypothesis, if the knowledge base is consistent."""
    if not theory.is_approximate:
        return []
    premises = theory.context.premises
    if not is_about_abox(hypothesis) and not any(map(has_nominal, (*hypothesis, *theory.context.forms))):
        premises = [premise for premise in premises if not all(map(_is_about_entities, premise.forms))]
    return _weakened(theory, module(premises, signature(hypothesis)), hypothesis, question)


def _weakened(theory: Theory, premises: Sequence[Premise], asked: Hypothesis, question: object) -> list[object]:
    """The question, and the told statements, that the rewriter warns about."""
    warnings: list[str] = []
    rewriter = Rewriter(theory.setting, theory.inlined, warnings.append)
    compared = _compared_attributes([*asked, *forms_of(premises)])

    def is_warned_of(form: CoreForm) -> bool:
        warnings.clear()
        list(rewriter.rewritten([form]))
        return bool(warnings)

    def closed(part: Expression) -> Expression | None:
        if isinstance(part, OneOf | HasValue | Restricted):
            return part
        return STRING if isinstance(part, Dtype) and not part.is_builtin and part not in rewriter.definitions else None

    def is_weakened(form: CoreForm) -> bool:
        """What a dtype with no definition holds matters only where it is compared with another data range."""
        is_compared = not theory.engine.takes_unknowns or not compared.isdisjoint(names_in(form))
        return is_warned_of(form) and (is_compared or is_warned_of(substitute(form, closed)))

    told = (statement for premise in premises if any(map(is_weakened, premise.forms)) for statement in premise.told)
    return [*[question] * any(map(is_weakened, asked)), *told]


def _compared_attributes(forms: Iterable[CoreForm]) -> set[Attribute]:
    """Those that lead to two different data ranges, themselves or with the attributes that they share values with."""
    ranges: defaultdict[Attribute, set[Expression]] = defaultdict(set)
    sharing = []
    for part in (part for form in forms for part in walk(form)):
        match part:
            case Some(Attribute() as each, values) | Only(Attribute() as each, values):
                ranges[each].add(values)
            case Cardinality(_, Attribute() as each, values):
                ranges[each].add(values)
            case HasValue(Attribute() as each, Value(_, dtype)) | Relation(Attribute() as each, _, Value(_, dtype)):
                ranges[each].add(dtype)
            case SubProperty() | DisjointProperties() | Rule():
                sharing.append([name for name in names_in(part) if isinstance(name, Attribute)])
    groups = components([*([attribute] for attribute in ranges), *sharing])
    mixed = (group for group in groups if len({values for each in group for values in ranges[each]} - {DATA}) > 1)
    return set().union(*mixed)


def _is_about_entities(form: CoreForm) -> bool:
    return isinstance(form, Assertion) and not isinstance(form, ValueInstance)
