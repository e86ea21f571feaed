"""The part of a knowledge base whose expansion is that of one assertion: the slides' exp(C(a))."""

from collections.abc import Iterable

from lode_rdf.errors import InputError
from lode_rdf.expansion.expansion import Expansion, expand
from lode_rdf.logic.answer import Question
from lode_rdf.logic.names import anonymous_in, names_in
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.statements import Assertion, Link, Relation, Same, Statement


def expand_one(ontology: Ontology, assertion: Question, *, full: bool, unique_names: bool) -> Expansion:
    """Of the other assertions, it holds only the links and synonyms along which this one has consequences."""
    if not isinstance(assertion, Assertion):
        raise InputError(f"only an assertion such as A(a) can be expanded, and {assertion} is not one")

    def expanded(axioms: Iterable[Statement], links: Iterable[Statement]) -> Expansion:
        part = Ontology(nodes=ontology.facts.nodes)  # so that a new anonymous entity is new in the whole ABox
        part.header = ontology.header.copy()
        for statement in (*axioms, assertion, *links):
            part.add(statement, source=ontology.sources.get(statement))
        return expand(part, full=full, unique_names=unique_names)

    axioms = [*ontology.axioms()]
    result = expanded(axioms, ())
    if links := [each for each in ontology.assertions() if isinstance(each, Relation | Same)]:
        own = {assertion, *(each for each in result.added() if not anonymous_in(each))}
        used = _premises_beside(own, expanded(axioms, links))
        links = [each for each in links if each in used]
        result = expanded(axioms, links) if links else result
    idle = _idle(result)
    return expanded((each for each in axioms if each not in idle), links) if idle else result


def _premises_beside(own: set[Statement], expansion: Expansion) -> set[Statement]:
    """All that is behind the steps which build on these facts."""
    steps, following, used = expansion.trace(), set(own), set[Statement]()
    for step in steps:
        if not following.isdisjoint(step.premises + step.axioms):
            following.add(step.fact)
    for step in reversed(steps):
        if step.fact in following or step.fact in used:
            used.update(step.premises + step.axioms)
    if (clash := expansion.clash) and not following.isdisjoint(clash.statements):
        used.update(clash.statements)
    return used


def _idle(expansion: Expansion) -> set[Statement]:
    """The axioms that are listed as unused, though they are about other names altogether."""
    if expansion.clash:
        return set()
    steps = expansion.trace()
    facts = [*expansion.told.assertions(), *(each for step in steps for each in (step.fact, *step.axioms))]
    names = {name for fact in facts for name in names_in(fact) if not name.is_builtin}
    unused = (each.statement for each in expansion.unused)
    # The links of a property mean something only together.
    return {
        each for each in unused if names.isdisjoint(names_in(each)) and not (expansion.full and isinstance(each, Link))
    }
