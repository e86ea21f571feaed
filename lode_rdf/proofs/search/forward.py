"""The rules that need no choice."""

from collections.abc import Collection, Iterator
from itertools import combinations

from lode_rdf.logic.concepts import And, AtLeast, AtMost, Not, OneOf, Only, Some
from lode_rdf.logic.names import DATA, Concept, Etype, Node, anything
from lode_rdf.logic.statements import Assertion, Same
from lode_rdf.proofs.atoms import ValueWitness, Witness, bound, different, is_value, link, member, same, successor_kind
from lode_rdf.proofs.search.branch import Branch
from lode_rdf.proofs.search.inferences import Fact, Inference, cost, derived
from lode_rdf.proofs.search.recognition import (
    candidates,
    evidence,
    fact_of,
    fulfilment,
    matches,
    promise,
    value_fact,
    value_facts,
)
from lode_rdf.proofs.search.splits import alternatives
from lode_rdf.proofs.search.theory import opposite
from lode_rdf.proofs.steps import By

_MOST_WITNESSES = 12  # of one ≥; a reader would follow no more


def advance(branch: Branch) -> bool:
    """Add all that follows in one step, each by its shortest derivation. Says whether there was anything."""
    found = [*_by_axioms(branch)]
    for node, label in branch.labels.items():
        if is_value(node):
            found += _by_values(branch, node)
        else:
            found += (each for concept, fact in label.items() for each in _by_concept(branch, concept, node, fact))
    branch.add(*sorted(found, key=lambda fact: (not fact.is_contradiction, cost(fact))))
    return bool(found)


def unfulfilled(branch: Branch) -> Iterator[tuple[Some | AtLeast, Node]]:
    """Each ∃ and ≥ that lacks its successors."""
    for node, label in branch.labels.items():
        for concept in label:
            is_due = isinstance(concept, Some | AtLeast) and (concept, node) not in branch.witnessed
            if is_due and isinstance(concept, Some | AtLeast) and fulfilment(branch, concept, node) is None:
                yield concept, node


def add_witnesses(branch: Branch, due: Collection[tuple[Some | AtLeast, Node]]) -> None:
    facts: list[Fact] = []
    for concept, node in due:
        branch.witnessed.add((concept, node))
        prop, filler = concept.property, concept.filler
        count, rule = (concept.count, By.AT_LEAST) if isinstance(concept, AtLeast) else (1, By.SOME)
        new = [branch.theory.new(successor_kind(prop)) for _ in range(min(count, _MOST_WITNESSES))]
        branch.parents.update(dict.fromkeys(new, node))
        links = [link(prop, node, each) for each in new]
        members = [member(filler, each) for each in new if filler != anything(prop)]
        source = Inference(rule, [branch.labels[node][concept]], stated=links, about=new)
        facts += map(source.gives, [*links, *members, *(different(*pair) for pair in combinations(new, 2))])
    branch.add(*facts)


def _by_axioms(branch: Branch) -> Iterator[Fact]:
    for axiom, told in branch.theory.axioms:
        for binding, facts in matches(branch, axiom, evidence):
            if not axiom.head:
                yield derived(None, axiom.rule, *told, *facts)
            elif not branch.holds(conclusion := bound(axiom.head[0], binding)):
                yield derived(_witness_first(conclusion), axiom.rule, *told, *facts)


def _by_concept(branch: Branch, concept: Concept, node: Node, fact: Fact) -> Iterator[Fact]:
    match concept:
        case Not(operand) if against := fact_of(branch, member(operand, node)):
            yield derived(None, By.CLASH, fact, against, about=[And((operand, concept))] * isinstance(operand, Etype))
        case Only() if branch.pushes_negation and (against := branch.labels[node].get(opposite(concept))):
            yield derived(None, By.CLASH, fact, against)
        case Only(prop, filler):
            for target, edge in branch.successors(node, prop).items():
                if filler not in branch.labels[target]:
                    yield derived(member(filler, target), By.ONLY, fact, edge)
        case AtMost() if (too_many := fulfilment(branch, opposite(concept), node)) is not None:
            yield derived(None, By.AT_MOST, fact, *too_many)
        case AtMost() if promised := promise(branch, opposite(concept), node):
            yield derived(None, By.AT_MOST, fact, *promised)
        case _ if (split := alternatives(branch, concept, node, fact)) and len(split.cases) < 2:
            yield derived(next(iter(split.cases), None), split.rule, *split.premises)


def _witness_first(atom: Assertion) -> Assertion:
    """`v = 7` reads better than `7 = v`."""
    if isinstance(atom, Same):
        return same(*sorted(atom.operands, key=lambda each: not isinstance(each, Witness)))
    return atom


def _by_values(branch: Branch, node: Node) -> Iterator[Fact]:
    few = candidates(branch, value_facts(branch, node), node) if branch.labels[node] else None
    if few == []:
        yield from filter(None, [value_fact(branch, None, DATA, node)])
    elif few and len(few) == 1 and isinstance(node, ValueWitness):
        yield from filter(None, [value_fact(branch, same(node, few[0]), Not(OneOf(tuple(few))), node)])
