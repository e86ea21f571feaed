"""An axiom is put to the expansion as a trial: assume something about strangers, and see what follows."""

from itertools import combinations, permutations
from typing import TypeAlias

from lode_rdf.logic.concepts import HasSelf
from lode_rdf.logic.expression import parts
from lode_rdf.logic.names import BOTTOM, TOP, Anonymous, Attribute, Property, inverse
from lode_rdf.logic.normal import inclusions
from lode_rdf.logic.statements import (
    Assertion,
    Axiom,
    Chain,
    Characteristic,
    DisjointProperties,
    EquivalentProperties,
    Instance,
    InverseProperties,
    Range,
    Relation,
    Same,
    SubProperty,
    Trait,
)

Trial: TypeAlias = tuple[list[Assertion], Assertion]  # the assumptions, and what must follow


def stranger(number: int) -> Anonymous:
    """An entity that nothing is known of. No told one has a negative number."""
    return Anonymous(-1 - number)


def trials(axiom: Axiom) -> list[Trial] | None:
    """The axiom holds if it passes all of these. None if it cannot be tried."""
    x, y, z = map(stranger, range(3))

    def implies(sub: Property, sup: Property) -> Trial:
        return [Relation(sub, x, y)], Relation(sup, x, y)

    def excludes(one: Property, other: Property) -> Trial:
        return [Relation(one, x, y), Relation(other, x, y)], Instance(BOTTOM, x)

    if any(isinstance(part, Attribute) for part in parts(axiom)) and inclusions(axiom) is None:
        return None  # there is no value that nothing is known of
    match axiom:
        case SubProperty(sub, sup):
            return [implies(sub, sup)]
        case EquivalentProperties(operands):
            return [implies(*pair) for pair in permutations(operands, 2)]
        case InverseProperties(roles):
            return [implies(roles[0], inverse(roles[-1])), implies(roles[-1], inverse(roles[0]))]
        case DisjointProperties(operands):
            return [excludes(*pair) for pair in combinations(operands, 2)]
        case Chain(steps, sup):
            path: list[Assertion] = [Relation(step, stranger(at), stranger(at + 1)) for at, step in enumerate(steps)]
            return [(path, Relation(sup, x, stranger(len(steps))))]
        case Characteristic(trait, role) if not isinstance(role, Attribute):
            by_trait: dict[Trait, list[Trial]] = {
                Trait.FUNCTIONAL: [([Relation(role, x, y), Relation(role, x, z)], Same((y, z)))],
                Trait.INVERSE_FUNCTIONAL: [([Relation(role, y, x), Relation(role, z, x)], Same((y, z)))],
                Trait.TRANSITIVE: [([Relation(role, x, y), Relation(role, y, z)], Relation(role, x, z))],
                Trait.SYMMETRIC: [implies(role, inverse(role))],
                Trait.ASYMMETRIC: [excludes(role, inverse(role))],
                Trait.REFLEXIVE: [([Instance(TOP, x)], Instance(HasSelf(role), x))],
                Trait.IRREFLEXIVE: [([Relation(role, x, x)], Instance(BOTTOM, x))],
            }
            return by_trait[trait]
        case Range(role, concept) if not isinstance(role, Attribute):
            return [([Relation(role, x, y)], Instance(concept, y))]
    if (halves := inclusions(axiom)) is None:
        return None
    return [([Instance(each.sub, x)], Instance(each.sup, x)) for each in halves]
