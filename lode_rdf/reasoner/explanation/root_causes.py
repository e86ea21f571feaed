"""Separates the etypes that are unsatisfiable for a reason of their own from those that only inherit one."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from lode_rdf.logic.concepts import AtLeast, Exactly, Some, conjuncts
from lode_rdf.logic.core import CoreForm, Premise
from lode_rdf.logic.graphs import reachable
from lode_rdf.logic.names import Concept, Etype, by_spelling
from lode_rdf.logic.statements import Inclusion
from lode_rdf.reasoner.encoding.theory import Theory
from lode_rdf.reasoner.explanation.justification import Search
from lode_rdf.reasoner.services.refutation import example
from lode_rdf.support import progress


def root_causes(
    theory: Theory, unsatisfiable: set[Etype]
) -> tuple[dict[Etype, list[Premise]], dict[Etype, tuple[Etype, ...]]]:
    """Each root with its reason, and each other etype with the roots that it comes from."""
    dependents: defaultdict[Etype, list[Etype]] = defaultdict(list)
    for etype, needed in _needs(theory.context.forms):
        if etype != needed and {etype, needed} <= unsatisfiable:
            dependents[needed].append(etype)
    dependent = {etype for etypes in dependents.values() for etype in etypes}
    roots: dict[Etype, list[Premise]] = {}
    blamed: defaultdict[Etype, set[Etype]] = defaultdict(set)
    with progress.task("Looking for root causes", len(unsatisfiable)) as advance:
        for etype in sorted(unsatisfiable, key=lambda each: (each in dependent, by_spelling(each))):
            if etype not in blamed:
                root, reason = _root_behind(theory, etype, theory.context.premises, unsatisfiable)
                roots.setdefault(root, reason)
                for affected in reachable([root, etype], dependents):
                    blamed[affected].add(root)
            advance(1)
    derived = sorted(blamed.keys() - roots.keys(), key=by_spelling)
    return (
        {root: roots[root] for root in sorted(roots, key=by_spelling)},
        {etype: tuple(sorted(blamed[etype], key=by_spelling)) for etype in derived},
    )


def _root_behind(
    theory: Theory, etype: Etype, premises: Sequence[Premise], suspects: set[Etype]
) -> tuple[Etype, list[Premise]]:
    """An etype is no root if a part of its reason is enough to make another unsatisfiable."""
    reason = next(Search(theory, [example(etype)]).justifications(premises))
    mentioned = {name for premise in reason for name in premise.names}
    for other in sorted((suspects & mentioned) - {etype}, key=by_spelling):
        search = Search(theory, [example(other)])
        if search.suffices(reason) and len(smaller := next(search.justifications(reason))) < len(reason):
            return _root_behind(theory, other, smaller, suspects)
    return etype, reason


def _needs(forms: Iterable[CoreForm]) -> Iterator[tuple[Etype, Etype]]:
    """Pairs of etypes where the first is told to have no member unless the second has one."""
    for form in forms:
        if isinstance(form, Inclusion) and isinstance(form.sub, Etype):
            yield from ((form.sub, needed) for needed in _required(form.sup))


def _required(concept: Concept) -> Iterator[Etype]:
    for part in conjuncts(concept):
        match part:
            case Etype():
                yield part
            case Some(_, filler):
                yield from _required(filler)
            case AtLeast(count, _, filler) | Exactly(count, _, filler) if count:
                yield from _required(filler)
