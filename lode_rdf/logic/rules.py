"""The variables of SWRL rules."""

from lode_rdf.logic.expression import Expression, walk
from lode_rdf.logic.names import Attribute, Variable
from lode_rdf.logic.statements import BuiltIn, NegativeRelation, Relation, Rule, ValueInstance


def variables(*expressions: Expression) -> list[Variable]:
    """Each once, in the order they are written."""
    return list(dict.fromkeys(part for each in expressions for part in walk(each) if isinstance(part, Variable)))


def rule_variables(rule: Rule) -> dict[Variable, bool]:
    """The variables of a rule, and for each whether it stands for a value."""
    for_values: set[Expression] = set()
    for atom in (*rule.body, *rule.head):
        match atom:
            case Relation(Attribute(), _, target) | NegativeRelation(Attribute(), _, target) | ValueInstance(_, target):
                for_values.add(target)
            case BuiltIn(_, arguments):
                for_values.update(arguments)
    return {part: part in for_values for part in variables(rule)}
