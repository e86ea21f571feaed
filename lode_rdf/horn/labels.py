"""The label of a link is a conjunction of roles. It gathers the axioms that apply along such a link."""

from collections.abc import Iterable
from typing import TypeAlias, cast

from lode_rdf.horn.axioms import INCOMPLETE, NOTHING, THING, Atom, Axioms, Limit
from lode_rdf.logic.names import EMPTY_PROPERTY, Role, inverse
from lode_rdf.support.lazy import lazy

Table: TypeAlias = dict[Atom, list[Atom]]  # from an atom at one end of a link to those that it puts at the other


def image(table: Table, atoms: Iterable[Atom]) -> set[Atom]:
    return {there for here in table.keys() & atoms for there in table[here]}


class Label:
    def __init__(self, roles: frozenset[Role], labels: "Labels") -> None:
        self.roles = roles  # with all that are above them
        self._labels, self._axioms = labels, labels.axioms

    def __and__(self, other: "Label") -> "Label":
        return self if self is other else self._labels.of(self.roles | other.roles)

    @lazy
    def inverse(self) -> "Label":
        return self._labels.of(frozenset(map(inverse, self.roles)))

    @lazy
    def universals(self) -> Table:
        """A ⊑ ∀r.B, for each role r of the label."""
        table: Table = {}
        for role in self.roles:
            for here, there, rows in self._axioms.universals.get(role, ()):
                for row in rows:
                    table.setdefault(row[here], []).append(row[there])
        return table

    @lazy
    def range(self) -> frozenset[Atom]:
        """What holds of every target."""
        return frozenset(self.universals.get(THING, ()))

    @lazy
    def forward(self) -> Table:
        """What a source says of its target, beyond the range."""
        return {here: there for here, there in self.universals.items() if not self.range.issuperset(there)}

    @lazy
    def backward(self) -> Table:
        """What a target says of its source."""
        table = self.inverse.universals | {NOTHING: [NOTHING], INCOMPLETE: [INCOMPLETE]}
        return table | {THING: [NOTHING]} if self.is_empty else table

    @lazy
    def limits(self) -> list[Limit]:
        """Those that count such a link."""
        return [limit for role in self.roles for limit in self._axioms.limits.get(role, ())]

    @lazy
    def has_qualified_limit(self) -> bool:
        return any(limit.filler != THING for limit in self.limits)

    @lazy
    def is_empty(self) -> bool:
        """Whether there can be no such link, as between disjoint properties."""
        both_ways = self.roles, self.inverse.roles
        has_disjoint = any(len(apart & roles) > 1 for apart in self._axioms.disjoint_roles for roles in both_ways)
        return has_disjoint or any(EMPTY_PROPERTY in roles for roles in both_ways)

    @lazy
    def is_plain(self) -> bool:
        """Whether the target depends on nothing else that holds of the source, as always in EL."""
        return not (self.forward or self.limits or self.inverse.limits)


class Labels(dict[Role, Label]):
    """The label of each role. Equal labels are one object."""

    def __init__(self, axioms: Axioms) -> None:
        self.axioms = axioms
        self._made: dict[frozenset[Role], Label] = {}

    def __missing__(self, role: Role) -> Label:
        return self.setdefault(role, self.of(frozenset(cast(set[Role], self.axioms.rbox.hierarchy.above(role)))))

    def of(self, roles: frozenset[Role]) -> Label:
        return self._made.get(roles) or self._made.setdefault(roles, Label(roles, self))
