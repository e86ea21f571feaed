"""Where a branch can go by cases: the alternatives that a fact leaves, and assertions that are yet undecided."""

from collections.abc import Collection, Iterator
from itertools import combinations
from typing import NamedTuple

from lode_rdf.logic import statements as s
from lode_rdf.logic.concepts import (
    And,
    AtLeast,
    AtMost,
    Exactly,
    HasSelf,
    HasValue,
    Not,
    OneOf,
    Or,
    Some,
    disjuncts,
)
from lode_rdf.logic.names import Concept, Etype, Node, Property
from lode_rdf.logic.normal import negation
from lode_rdf.proofs.atoms import ValueWitness, different, factors, is_value, member, same
from lode_rdf.proofs.search.branch import Branch
from lode_rdf.proofs.search.inferences import Fact
from lode_rdf.proofs.search.recognition import (
    Evidence,
    all_of,
    candidates,
    evidence,
    fitting,
    groups,
    matches,
    support,
    value_fact,
    value_facts,
)
from lode_rdf.proofs.search.theory import opposite
from lode_rdf.proofs.steps import By


class Split(NamedTuple):
    """One of the cases holds, by the premises or, with none, because the second is the opposite of the first."""

    cases: list[s.Assertion]
    premises: list[Fact]
    rule: By = By.CASES  # for when at most one case is left


def splits(branch: Branch, goal: s.Assertion | None, blocked: Collection[Node]) -> Iterator[Split]:
    """A branch that has none, and no ∃ to fulfil, describes a model in which the goal is false."""
    members = [(*each, node) for node, label in branch.labels.items() if node not in blocked for each in label.items()]
    yield from filter(None, (alternatives(branch, concept, node, fact) for concept, fact, node in members))
    for atom in _undecided(branch, goal, blocked):
        yield Split([contrary(atom), atom], [])
    yield from filter(None, (_enumeration(branch, node) for node in branch.labels if isinstance(node, ValueWitness)))


def alternatives(branch: Branch, concept: Concept, node: Node, fact: Fact) -> Split | None:
    """Those of a ⊔, a {…} or a ≤ that are not ruled out, unless one holds already."""
    match concept:
        case Or() if not is_value(node) and all(support(branch, each, node) is None for each in disjuncts(concept)):
            cases = {member(each, node): _ruling_out(branch, each, node) for each in disjuncts(concept)}
            return _remaining(cases, [fact], By.OR)
        case OneOf(members) if not is_value(node) and node not in map(branch.find, members):
            return _one_equality(branch, [(node, each) for each in members], [fact], By.NOMINAL)
        case AtMost(count, prop, filler) if count:
            found = fitting(branch, node, prop, filler)
            options = []
            for group in groups(found, count + 1):
                premises = [fact, *(premise for each in group for premise in found[each])]
                options.append(_one_equality(branch, [*combinations(group, 2)], premises, By.AT_MOST))
            return min(options, key=lambda split: len(split.cases), default=None)
    return None


def contrary(atom: s.Assertion) -> s.Assertion:
    if isinstance(atom, s.Instance):
        return s.Instance(opposite(atom.concept), atom.entity)
    denial = negation(atom)
    assert isinstance(denial, s.Assertion)
    return denial


def _ruling_out(branch: Branch, concept: Concept, node: Node) -> Evidence:
    facts = support(branch, opposite(concept), node)
    return support(branch, Not(concept), node) if facts is None else facts


def _one_equality(branch: Branch, pairs: list[tuple[Node, Node]], premises: list[Fact], rule: By) -> Split:
    return _remaining({same(*pair): evidence(branch, different(*pair)) for pair in pairs}, premises, rule)


def _remaining(cases: dict[s.Assertion, Evidence], premises: list[Fact], rule: By) -> Split:
    against = [fact for facts in cases.values() for fact in facts or ()]
    return Split([case for case, facts in cases.items() if facts is None], premises + against, rule)


def _enumeration(branch: Branch, node: Node) -> Split | None:
    if not (few := candidates(branch, value_facts(branch, node), node)):
        return None
    listed = OneOf(tuple(few))
    fact = branch.labels[node].get(listed) or value_fact(branch, member(listed, node), Not(listed), node)
    return fact and Split([same(node, each) for each in few], [fact], By.NOMINAL)


def _undecided(branch: Branch, goal: s.Assertion | None, blocked: Collection[Node]) -> Iterator[s.Assertion]:
    """What must be decided to tell whether the goal holds, an axiom applies, or a ≤ or a ¬ is broken."""
    yield from (goal and _gaps(branch, goal)) or ()
    for axiom, _ in branch.theory.axioms:
        for binding, gaps in matches(branch, axiom, _gaps):
            if gaps and not (binding and all(each in blocked for each in binding.values())):
                yield from gaps
    for node, label in branch.labels.items():
        for concept in label if node not in blocked and not is_value(node) else ():
            if isinstance(concept, AtMost):
                possible = _possible(branch, node, concept.property, concept.filler)
                yield from (atom for gaps in possible for atom in gaps if len(possible) > concept.count)
            elif isinstance(concept, Not) and not branch.pushes_negation:
                yield from _concept_gaps(branch, concept.operand, node) or ()


def _gaps(branch: Branch, atom: s.Assertion) -> list[s.Assertion] | None:
    """None if it is false in the model that the branch describes. Else what to decide before it can be recognised."""
    match atom:
        case s.Instance(concept, node) | s.ValueInstance(concept, node):
            return _concept_gaps(branch, concept, branch.find(node))
        case _ if evidence(branch, atom) is not None:
            return []
        case s.Different((_, _)) | s.NegativeRelation() if evidence(branch, contrary(atom)) is None:
            return [atom]
    return None


def _concept_gaps(branch: Branch, concept: Concept, node: Node) -> list[s.Assertion] | None:
    """In that model a name, a link or an equality holds only if it is known, so these need no cases."""
    if support(branch, concept, node) is not None:
        return []
    match concept:
        case _ if is_value(node):
            pass
        case Etype() | OneOf() | HasSelf() | HasValue():
            return None
        case And() | Exactly():
            return all_of(_concept_gaps(branch, each, node) for each in factors(concept))
        case Or(operands):
            return _any_of([_concept_gaps(branch, each, node) for each in operands])
        case Some(prop, filler):
            return _any_of([*_possible(branch, node, prop, filler)])
        case AtLeast(count, prop, filler) if len(_possible(branch, node, prop, filler)) < count:
            return None
        case Not(Some() | AtLeast()):
            pass  # refuting what it denies gives it as it was written
        case Not(operand) if branch.pushes_negation and opposite(operand) != concept:
            return _concept_gaps(branch, opposite(operand), node)
    atom = member(concept, node)
    return [atom] if evidence(branch, contrary(atom)) is None else None


def _possible(branch: Branch, node: Node, prop: Property, filler: Concept) -> list[list[s.Assertion]]:
    """The gaps of each successor that may be in the filler."""
    found = (_concept_gaps(branch, filler, each) for each in branch.successors(node, prop))
    return [gaps for gaps in found if gaps is not None]


def _any_of(options: list[list[s.Assertion] | None]) -> list[s.Assertion] | None:
    return [atom for gaps in options for atom in gaps or ()] or None
