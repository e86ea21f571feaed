"""A proof in words, the same in every medium. `show` spells an expression, and `say` the words around it."""

from collections.abc import Callable
from typing import TypeAlias

from lode_rdf.logic.answer import Answer
from lode_rdf.logic.concepts import And, AtLeast, HasSelf, HasValue, Not, Or, Some
from lode_rdf.logic.expression import Expression
from lode_rdf.logic.names import BOTTOM, TOP, Concept, Name
from lode_rdf.logic.statements import Equivalence, Inclusion, Instance
from lode_rdf.proofs.atoms import NamedWitness
from lode_rdf.proofs.implications import claim
from lode_rdf.proofs.steps import CLOSING, OPENING, By, Proof, Step

Show: TypeAlias = Callable[[Expression], str]
Say: TypeAlias = Callable[[str], str]

_LEADS = {By.LET: "let ", By.SUPPOSE: "suppose ", By.ASSUMPTION: "suppose ", By.CASE: "case "}
_NAMES = {
    By.SUPPOSE: "for a contradiction",
    By.ASSUMPTION: "for a contradiction",
    By.REFUTATION: "by contradiction",
    By.CASES: "by cases",
    By.AND: "⊓-rule",
    By.OR: "⊔-rule",
    By.SOME: "∃-rule",
    By.ONLY: "∀-rule",
    By.AT_LEAST: "≥-rule",
    By.AT_MOST: "≤-rule",
    By.NOMINAL: "nominal rule",
    By.GENERALISATION: "generalise",
    By.COMPARISON: "compare",
    By.NEGATION: "push ¬ inwards",
    By.DIFFERENCE: "nothing is both",
    By.UNIQUE_NAMES: "names are unique",
    By.UNIVERSAL: "U links everything",
    By.VALUES: "compare values",
    By.DISTRIBUTION: "distribute ⊓ over ⊔",
    By.HIERARCHY: "follow the inclusions",
}
_SYMBOLS = {And: "⊓", Or: "⊔", Some: "∃", HasValue: "∃", HasSelf: "∃", AtLeast: "≥"}


def heading(proof: Proof, show: Show = str, say: Say = str) -> str:
    if proof.question is None:
        return say("Proof that the knowledge base is inconsistent")
    if isinstance(proof.question, Concept):
        return say("Proof that ") + show(proof.question) + say(" can have no members")
    conclusion = claim(proof.question, proof.answer).conclusion
    if proof.answer is Answer.YES or conclusion:
        return say("Proof of ") + show(conclusion or proof.question)
    return say("Proof that ") + show(proof.question) + say(" is false")


def line(step: Step) -> str:
    return f"{'│  ' * indentation(step)}{step.number}. {content(step)}    {justification(step)}"


def indentation(step: Step) -> int:
    """A step that opens a subproof stands level with what is around it, as its heading."""
    return step.depth - (step.rule in OPENING)


def content(step: Step, show: Show = str, say: Say = str) -> str:
    """What the step says."""
    match step.statements:
        case ():
            return say("contradiction")
        case (Instance(concept, entity),) if step.rule is By.LET and concept == TOP:
            return say("let ") + show(entity) + say(" be anything")
        case (Equivalence((left, right)),) if _goes_on(step) and not isinstance(left, Name):
            return say("… ≡ ") + show(right)
    lead = "so " if step.rule in CLOSING else _LEADS.get(step.rule)
    return (say(lead) if lead else "") + say(", ").join(map(show, step.statements))


def justification(step: Step, show: Show = str, say: Say = str) -> str:
    """Its rule, its premises, and what to look at in them."""
    numbers = [*map(str, step.premises)]
    if step.rule in CLOSING:
        spans = zip(numbers[::2], numbers[1::2], strict=True)
        numbers = [first if first == last else f"{first}–{last}" for first, last in spans]
    cited = f" ({', '.join(numbers)})" if numbers else ""
    if step.rule is By.LET and step.about:
        named = "named " * isinstance(step.about[0], NamedWitness)
        return say(f"for any {named}") + say(", ").join(map(show, step.about))
    remark = _remark(step, show, say)
    return say(_name(step) + cited) + (say(": ") + remark if remark else "")


def _goes_on(step: Step) -> bool:
    """Whether it only rewrites the right side of the line above."""
    return step.rule in (By.NEGATION, By.DISTRIBUTION) and step.premises == (step.number - 1,)


def _name(step: Step) -> str:
    match step.rule, step.statements:
        case By.CASE, _:
            return "one alternative" if step.premises else "it holds or it does not"
        case By.GENERALISATION, _ if not step.about:
            return "by contradiction"
        case By.INTRODUCTION, (Instance(concept),) if type(concept) in _SYMBOLS:
            return f"{_SYMBOLS[type(concept)]}-introduction"
        case By.INTRODUCTION, (Instance(Not()),):
            return "move ¬ outwards"
        case By.RESTATEMENT, (Equivalence(),) if len(step.premises) == 2:
            return "both directions"
        case By.RESTATEMENT | By.INTRODUCTION, _:
            return "in other words" if step.premises else "it always holds"
    return _NAMES.get(step.rule, step.rule.value)


def _remark(step: Step, show: Show, say: Say) -> str:
    about, is_one = say(", ").join(map(show, step.about)), len(step.about) == 1
    match step.rule, step.statements:
        case By.GENERALISATION, _ if about:
            return about + say(" was arbitrary" if is_one else " were arbitrary")
        case By.SOME | By.AT_LEAST, _ if about:
            return about + say(" is new" if is_one else " are new")
        case By.HIERARCHY, _ if about:
            return say("through ") + about
        case By.CLASH, _:
            return say("; ").join(_clash(each, show, say) for each in step.about if isinstance(each, And))
        case By.VALUES, () if is_one:
            return about + say(" does not fit")
        case By.VALUES, ():
            return say("these are two values" if about else "no value fits")
        case By.OR | By.NOMINAL, ():
            return say("every alternative is ruled out")
        case By.OR | By.NOMINAL, _ if len(step.premises) > 1:
            return say("the rest is ruled out")
        case By.AT_MOST, ():
            return say("there are too many")
        case By.INCLUSION, () if len(step.premises) == 1:
            return say("a world is never empty")
        case By.INCLUSION, ():
            return _clash(And((BOTTOM,)), show, say)
        case By.COMPARISON, (Equivalence(),):
            return say("both sides are the same")
        case By.COMPARISON, (Inclusion(_, sup),) if sup == TOP:
            return say("everything is in ") + show(TOP)
        case By.COMPARISON, _:
            return say("the left has every conjunct of the right")
    return ""


def _clash(conjuncts: And, show: Show, say: Say) -> str:
    shown = [*map(show, conjuncts.operands)]
    return say(" beside ").join(shown) if len(shown) > 1 else say("nothing is in ") + shown[0]
