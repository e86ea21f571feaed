"""What the engines can make of SWRL rules."""

from collections.abc import Iterable, Iterator
from itertools import product
from typing import Any

from lode_rdf.errors import Warn
from lode_rdf.logic.concepts import Not, Only, is_data_range
from lode_rdf.logic.core import CoreForm
from lode_rdf.logic.expression import Expression, substitute, walk
from lode_rdf.logic.names import BOTTOM, Attribute, Concept, Entity, Etype, ObjectProperty, Value, Variable, named
from lode_rdf.logic.rbox import RBox
from lode_rdf.logic.rules import variables
from lode_rdf.logic.statements import BuiltIn, Instance, Key, Relation, Rule, ValueInstance
from lode_rdf.reasoner.encoding.data import slices
from lode_rdf.reasoner.encoding.data.ranges import DataEncoding, has_unknowns, needs_slices
from lode_rdf.reasoner.encoding.fresh import fresh
from lode_rdf.reasoner.jvm.capabilities import Capabilities

_SLICED = "dates, times, durations, owl:rational, xsd:base64Binary and rdf:XMLLiteral"


def obstacle(rule: Rule, engine: Capabilities, data: DataEncoding) -> str | None:
    """Why the engine cannot use this rule, if it cannot."""
    builtins = [atom for atom in (*rule.body, *rule.head) if isinstance(atom, BuiltIn)]
    if builtins and not engine.takes_builtins:
        return "it has no built-ins, though Pellet does"
    if needs_slices(part for atom in builtins for part in walk(atom)):
        return f"its built-ins do not work on {_SLICED}"
    if unbound := [each for each in variables(*rule.head) if each not in variables(*rule.body)]:
        return f"{unbound[0]} is in the head only"

    def encoded(part: Expression) -> Expression | None:
        if isinstance(part, Value):
            return data.value(part)
        return data.range(part) if isinstance(part, Concept) and is_data_range(part) else None

    return "it does not know all the rule's dtypes" if has_unknowns(substitute(rule, encoded)) else None


def with_head(rule: Rule) -> Rule:
    """An empty head means false, but the engines skip such a rule."""
    subjects = (atom.entity if isinstance(atom, Instance) else getattr(atom, "subject", None) for atom in rule.body)
    subject = next(filter(None, subjects), None)
    return rule if rule.head or subject is None else Rule(rule.body, (Instance(BOTTOM, subject),))


def guarded(encoded: Rule, told: Rule, warn: Warn) -> Rule:
    """Keep the integers that stand in for other values (see `slices`) away from the built-ins."""
    used: list[Any] = variables(*(atom for atom in encoded.body if isinstance(atom, BuiltIn)))
    bound = {
        atom.object for atom in encoded.body if isinstance(atom, Relation) and isinstance(atom.property, Attribute)
    }
    guards = [ValueInstance(Not(slices.ALL), each) for each in used if each in bound]
    if guards:
        warn(f"the built-ins of {told} are not applied to {_SLICED}")
    return Rule((*encoded.body, *guards), encoded.head)


def links_between_names(roles: Iterable[ObjectProperty], entities: Iterable[Entity]) -> Iterator[CoreForm]:
    """Keys and rules see only links that are written down, and those that a chain implies never are (see `chains`).

    So each entity marks all that it reaches, by whatever path, and a rule writes the link to each marked name.
    """
    source: Any = fresh(Variable, "source")
    target: Any = fresh(Variable, "target")
    for role, entity in product(roles, entities):
        itself, reached = fresh(Etype, f"is {entity.iri}"), fresh(Etype, f"from {entity.iri} by {role.iri}")
        yield from (Instance(itself, entity), Instance(Only(role, reached), entity))
        yield Rule((Instance(itself, source), Instance(reached, target)), (Relation(role, source, target),))


def roles_between_names(forms: Iterable[CoreForm], rbox: RBox) -> list[ObjectProperty]:
    """Those that are not simple, and whose links a key or the body of a rule looks at."""
    found: list[ObjectProperty | Attribute] = []
    for form in forms:
        if isinstance(form, Key):
            found += map(named, form.operands)
        elif isinstance(form, Rule):
            found += (named(atom.property) for atom in form.body if isinstance(atom, Relation))
    return [prop for prop in dict.fromkeys(found) if isinstance(prop, ObjectProperty) and not rbox.is_simple(prop)]
