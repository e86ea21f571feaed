"""Lowering: what each statement means, said once, in the few core forms that the engines read.

Core forms are statements too, so they print and save as any other. Among them no operand is repeated, a `Relation` is
over a named property, and no inclusion or chain ends in a top or a bottom property. `Chain((), r)` makes r reflexive;
any other chain has two steps or more.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import reduce
from itertools import pairwise
from typing import NamedTuple, TypeAlias, TypeVar, assert_never, cast

from lode_rdf.errors import LodeError
from lode_rdf.logic import statements as s
from lode_rdf.logic.concepts import AtMost, HasSelf, Only, Some, conjuncts, union
from lode_rdf.logic.names import (
    BOTTOM,
    BUILT_IN,
    EMPTY_ATTRIBUTE,
    EMPTY_PROPERTY,
    TOP,
    UNIVERSAL,
    UNIVERSAL_ATTRIBUTE,
    Attribute,
    Entity,
    Etype,
    Inverse,
    Name,
    Property,
    Value,
    anything,
    inverse,
    named,
    names_in,
)
from lode_rdf.logic.sealed import sealed
from lode_rdf.support.lazy import lazy

T = TypeVar("T")

CoreAxiom: TypeAlias = (
    s.Inclusion | s.Disjointness | s.SubProperty | s.Chain | s.DisjointProperties | s.Key | s.Rule | s.DtypeDefinition
)
CoreAssertion: TypeAlias = s.Instance | s.ValueInstance | s.Relation | s.NegativeRelation | s.Same | s.Different
CoreAtom: TypeAlias = CoreAssertion | s.BuiltIn  # of a rule
CoreForm: TypeAlias = CoreAxiom | CoreAssertion
Provenance: TypeAlias = tuple[s.Statement, ...]  # told statements that say something only together


class Lowered(NamedTuple):
    """A core form, and the statement that it comes from or, for ETG links, all those of one property."""

    form: CoreForm
    told: Provenance


@dataclass(frozen=True, eq=False)
class Premise:
    """What a module or a justification takes or leaves as a whole: told statements, and all their core forms."""

    told: Provenance
    forms: tuple[CoreForm, ...]

    @lazy
    def names(self) -> list[Name]:
        return signature(self.forms)

    @lazy
    def entities(self) -> list[Entity]:
        return [name for name in self.names if isinstance(name, Entity)]


def premises_of(statements: Iterable[s.Statement]) -> list[Premise]:
    forms: defaultdict[Provenance, list[CoreForm]] = defaultdict(list)
    for form, told in lowered(statements):
        forms[told].append(form)
    return [Premise(told, tuple(each)) for told, each in forms.items()]


def forms_of(premises: Iterable[Premise]) -> list[CoreForm]:
    return [form for premise in premises for form in premise.forms]


def signature(statements: Iterable[s.Statement]) -> list[Name]:
    return list(dict.fromkeys(name for each in statements for name in names_in(each) if name not in BUILT_IN))


def lowered(statements: Iterable[s.Statement]) -> Iterator[Lowered]:
    return (Lowered(form, told) for meant, told in without_links(statements) for form in core_forms(meant))


def without_links(statements: Iterable[s.Statement]) -> Iterator[tuple[s.Statement, Provenance]]:
    """Each statement in plain OWL, with the told ones that it stands for.

    The links of a property are alternatives, so they only mean something together: one domain and one range, each
    a union. Leaving one link out would make the others say more.
    """
    links: defaultdict[Property, list[s.Link]] = defaultdict(list)
    for statement in statements:
        if isinstance(statement, s.Link):
            links[statement.property].append(statement)
        else:
            yield statement, (statement,)
    for prop, alternatives in links.items():
        yield s.Domain(prop, union(link.source for link in alternatives)), tuple(alternatives)
        yield s.Range(prop, union(link.target for link in alternatives)), tuple(alternatives)


def core_forms(statement: s.Statement) -> list[CoreForm]:
    """Forms that together say what one statement says on its own. There are none for what always holds."""
    match kind := sealed(statement):
        case s.Inclusion() | s.Key() | s.Rule() | s.DtypeDefinition() | s.Instance() | s.ValueInstance():
            return [kind]
        case s.Equivalence(concepts):
            return [s.Inclusion(*pair) for pair in _both_ways(concepts)]
        case s.Disjointness(concepts):
            distinct, repeated = _tallied(concepts)
            return [
                *(s.Inclusion(each, BOTTOM) for each in repeated),
                *[s.Disjointness(distinct)] * (len(distinct) > 1),
            ]
        case s.DisjointUnion(etype, concepts):
            return _together(s.Equivalence((etype, union(concepts))), s.Disjointness(concepts))
        case s.Link():
            return [form for form, _ in lowered([kind])]
        case s.Domain(prop, concept):
            return [s.Inclusion(Some(prop, anything(prop)), concept)]
        case s.Range(prop, concept):
            return [s.Inclusion(TOP, Only(prop, concept))]
        case s.SubProperty(_, sup) | s.Chain(_, sup) if named(sup) in (UNIVERSAL, UNIVERSAL_ATTRIBUTE):
            return []
        case s.SubProperty(sub, sup):
            return [_no_path(sub) if named(sup) in (EMPTY_PROPERTY, EMPTY_ATTRIBUTE) else kind]
        case s.Chain(steps, sup):
            if len(steps) == 1:
                return core_forms(s.SubProperty(steps[0], sup))
            return [_no_path(*steps) if named(sup) == EMPTY_PROPERTY else kind]
        case s.EquivalentProperties(properties):
            return _together(*(s.SubProperty(*pair) for pair in _both_ways(properties)))
        case s.InverseProperties(roles):
            first, last = roles[0], roles[-1]
            return _together(s.SubProperty(first, inverse(last)), s.SubProperty(last, inverse(first)))
        case s.DisjointProperties(properties):
            apart, empty = _tallied(properties)
            return [*map(_no_path, empty), *[s.DisjointProperties(apart)] * (len(apart) > 1)]
        case s.Characteristic(trait, prop):
            return core_forms(_as_axiom(trait, prop))
        case s.Relation(prop, subject, target) | s.NegativeRelation(prop, subject, target):
            if isinstance(prop, Inverse) and not isinstance(target, Value):
                return [type(kind)(prop.property, target, subject)]
            return [kind]
        case s.Same(entities):
            return [s.Same(names)] if len(names := _tallied(entities)[0]) > 1 else []
        case s.Different(entities):
            names, twice = _tallied(entities)
            return [*(s.Instance(BOTTOM, each) for each in twice), *[s.Different(names)] * (len(names) > 1)]
        case s.BuiltIn():
            raise LodeError(f"{kind} has a meaning only inside a rule")
        case s.Remark():
            return []
    assert_never(kind)


def core_atoms(atom: s.Assertion) -> list[CoreAtom]:
    """The same for an assertion or an atom of a rule, which lower to assertions alone."""
    return [atom] if isinstance(atom, s.BuiltIn) else cast(list[CoreAtom], core_forms(atom))


def atomic_parts(forms: Iterable[CoreForm]) -> Iterator[s.Instance | s.Relation]:
    """The atomic facts that these forms say outright, such as `A(a)` in `(A ⊓ ∃r.B)(a)`."""
    for form in forms:
        if isinstance(form, s.Instance):
            yield from (s.Instance(part, form.entity) for part in conjuncts(form.concept) if isinstance(part, Etype))
        elif isinstance(form, s.Relation):
            yield form


def _as_axiom(trait: s.Trait, prop: Property) -> s.Axiom:
    if trait is s.Trait.FUNCTIONAL:
        return s.Inclusion(TOP, AtMost(1, prop, anything(prop)))
    if isinstance(prop, Attribute):
        raise LodeError(f"an attribute can only be functional, so {trait.value}({prop}) has no meaning")
    match trait:
        case s.Trait.INVERSE_FUNCTIONAL:
            return s.Inclusion(TOP, AtMost(1, inverse(prop), TOP))
        case s.Trait.TRANSITIVE:
            return s.Chain((prop, prop), prop)
        case s.Trait.SYMMETRIC:
            return s.SubProperty(prop, inverse(prop))
        case s.Trait.ASYMMETRIC:
            return s.DisjointProperties((prop, inverse(prop)))
        case s.Trait.REFLEXIVE:
            return s.Chain((), prop)
        case s.Trait.IRREFLEXIVE:
            return s.Inclusion(HasSelf(prop), BOTTOM)
    assert_never(trait)


def _no_path(*steps: Property) -> s.Inclusion:
    """That nothing starts a path along these properties."""
    end = anything(steps[-1]) if steps else TOP
    return s.Inclusion(reduce(lambda rest, step: Some(step, rest), reversed(steps), end), BOTTOM)


def _together(*statements: s.Statement) -> list[CoreForm]:
    return list(dict.fromkeys(form for statement in statements for form in core_forms(statement)))


def _both_ways(operands: Iterable[T]) -> Iterator[tuple[T, T]]:
    return (ends for one, other in pairwise(dict.fromkeys(operands)) for ends in ((one, other), (other, one)))


def _tallied(operands: Iterable[T]) -> tuple[tuple[T, ...], list[T]]:
    """Each operand once, and those that are repeated."""
    counts = Counter(operands)
    return tuple(counts), [operand for operand, count in counts.items() if count > 1]
