"""Where the profile checker of the OWL API 5.1.20 differs from ours. docs/profiles.md gives the same list."""

from typing import NamedTuple

from lode_rdf.logic.concepts import Junction
from lode_rdf.logic.expression import walk
from lode_rdf.logic.names import Inverse, Value
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.profiles.results import Fault
from lode_rdf.logic.statements import Chain, Declaration, Disjointness, DtypeDefinition, Range, Statement, SubProperty


class Violation(NamedTuple):
    profile: str
    kind: str
    statement: Statement | None
    expression: str


# By words of our own sentence.
_OVERLOOKED = {
    "SWRL rules": "It takes SWRL rules for OWL 2 DL",
    "this triple has no meaning": "It never sees the triples that map to nothing",
    "is anonymous, where": "It lacks the restrictions on anonymous individuals",
    "anonymous entities do not form a tree": "It lacks the restrictions on anonymous individuals",
    "a tree of anonymous entities": "It lacks the restrictions on anonymous individuals",
    "more than one definition": "It lets a datatype have several definitions, or none",
    "and has no definition": "It lets a datatype have several definitions, or none",
    "is not a valid": "It does not check that a literal is well-formed",
    "has no facet": "It does not check the value of a facet",
    "may only stand above": "It checks owl:topDataProperty only as a sub-property",
    "RL has no {}": "It lets the top and bottom properties into RL",
}


def excuse_for_ours(fault: Fault, statement: Statement | None) -> str | None:
    """Why the OWL API does not cite what we do."""
    if isinstance(statement, Declaration):
        return "It does not look inside declarations"
    if "not regular" in fault.sentence and isinstance(statement, Chain):
        chains = [each for each in (statement, *fault.because) if isinstance(each, Chain)]
        if any(isinstance(each.sup, Inverse) for each in chains) or len(chains) <= len(fault.because):
            return "We are stricter: a cycle of chains counts though it runs through an inverse or a sub-property"
    return next((excuse for words, excuse in _OVERLOOKED.items() if words in fault.sentence), None)


def excuse_for_theirs(violation: Violation, ontology: Ontology) -> str | None:
    """Why we do not cite what the OWL API does."""
    match violation:
        case Violation(_, "Crash", _, "getBuiltInDatatype"):
            return "It crashes on a facet of an XSD datatype outside OWL 2"
        case Violation("EL", "Crash", _, "isSubPropertyOf"):
            return "It crashes on some chains with an inverse or a built-in property"
        case Violation(_, _, Statement() as statement) if any(map(_has_one_operand, walk(statement))):
            return "It refuses an intersection or a union of one class, which the W3C's tests have in DL"
        case Violation(_, "UseOfIllegalDataRange", Statement() as statement, dtype) if dtype.endswith("#langString"):
            has_text = any(isinstance(part, Value) for part in walk(statement))
            return "It keeps texts with a language out of EL, QL and RL" if has_text else None
        case Violation(_, "UseOfIllegalDataRange", DtypeDefinition(dtype), cited) if dtype.iri in cited:
            return "It keeps datatype definitions out of EL, QL and RL"
        case Violation("RL", "UseOfIllegalDataRange", _, dtype) if dtype.endswith("unsignedInt"):
            return "It keeps xsd:unsignedInt out of RL"
        case Violation("RL", "UseOfIllegalAxiom", DtypeDefinition()):
            return "It keeps datatype definitions out of EL, QL and RL"
        case Violation("RL", "UseOfNonSubClassExpression", Disjointness()):
            return "In RL it takes the operands of a disjointness for those of an equivalence"
        case Violation("EL", "LastPropertyInChainNotInImposedRange", Chain(steps, sup)):
            if _ranges(sup, ontology) <= _ranges(steps[-1], ontology):
                return "In EL it misses the ranges that a chain's last step has or inherits"
    return None


def _has_one_operand(part: object) -> bool:
    return isinstance(part, Junction) and len(set(part.operands)) == 1


def _ranges(prop: object, ontology: Ontology) -> set[object]:
    """Those that the ontology imposes, in the words of section 2.2.6 of the Profiles."""
    above = [prop]
    for each in above:
        above += {one.sup for one in ontology.axioms() if isinstance(one, SubProperty) and one.sub == each} - {*above}
    return {each.concept for each in ontology.axioms() if isinstance(each, Range) and each.property in above}
