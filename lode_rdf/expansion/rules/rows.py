"""The kinds of row that statements compile to. A row is plain data: labels, roles, names, and why it is there.

The course's expansion rests on four. `Implies` unpacks a definition and splits ⊓, `Existential` is the slides'
rule for ∃, `Universal` is theirs for ∀, and `Conjunction` recognises a defined etype. Recognising ∃r.C needs no rule
of its own: whatever is a C passes "∃r.C" back along r, which is `Universal` on the inverse.
"""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias, dataclass_transform

from lode_rdf.expansion.results import RuleName
from lode_rdf.expansion.rules.symbols import Label, RoleId, Symbols
from lode_rdf.logic.core import Provenance
from lode_rdf.logic.graphs import reachable
from lode_rdf.logic.names import Node


class Why(NamedTuple):
    """What a rule is called, and the statements it was compiled from. Mere bookkeeping has no name."""

    name: RuleName | None = None
    statements: Provenance = ()


@dataclass_transform(frozen_default=True, eq_default=False)
@dataclass(frozen=True, eq=False)
class _Row:
    """Each subclass is a frozen dataclass, hashed by identity."""

    why: Why

    def __init_subclass__(cls) -> None:
        dataclass(frozen=True, eq=False)(cls)


class Members(_Row):
    """⟹ C(a), C(b), …"""

    label: Label
    nodes: tuple[Node, ...]


class Linked(_Row):
    """⟹ r(a, b)"""

    role: RoleId
    source: Node
    target: Node


class Synonyms(_Row):
    """⟹ a = b = …"""

    entities: tuple[Node, ...]


class Implies(_Row):
    """A(x) ⟹ B(x)"""

    label: Label
    result: Label


class Conjunction(_Row):
    """A(x), B(x), … ⟹ C(x)"""

    conjuncts: tuple[Label, ...]
    result: Label


class Excludes(_Row):
    """A(x) ⟹ ¬B(x) for each other operand B of a disjointness. `position` is A's own place among the `negations`."""

    label: Label
    position: int
    negations: tuple[Label, ...]


class Existential(_Row):
    """(∃r.C)(x) ⟹ r(x, y), C(y) for a new y"""

    label: Label
    role: RoleId
    filler: Label


class Universal(_Row):
    """(∀r.C)(x), r(x, y) ⟹ C(y)"""

    label: Label
    role: RoleId
    filler: Label


class Source(_Row):
    """r(x, y) ⟹ C(x): a domain or, on the inverse, a range."""

    role: RoleId
    result: Label


class Loop(_Row):
    """r(x, x) ⟹ (∃r.Self)(x)"""

    role: RoleId
    result: Label


class ValueTest(_Row):
    """age(x, v) ⟹ D(v), if the value v lies in the data range that D stands for."""

    role: RoleId
    result: Label


class LinksTo(_Row):
    """(∃r.{a})(x) ⟹ r(x, a). With no `target` it is (∃r.Self)(x) ⟹ r(x, x)."""

    label: Label
    role: RoleId
    target: Node | None


class SubRole(_Row):
    """r(x, y) ⟹ s(x, y). Inverse and symmetric properties are this rule too, with an inverse on one side."""

    role: RoleId
    result: RoleId


class Composition(_Row):
    """r(x, y), s(y, z) ⟹ t(x, z). For a transitive property, the three are one."""

    first: RoleId
    second: RoleId
    result: RoleId


class Nominal(_Row):
    """{a}(x) ⟹ x = a"""

    label: Label
    entity: Node


class AtMostOne(_Row):
    """(≤1 r.C)(x), r(x, y), C(y), r(x, z), C(z) ⟹ y = z. For a functional property, both labels are ⊤."""

    label: Label
    role: RoleId
    filler: Label


class Identifies(_Row):
    """C(a), C(b) ⟹ a = b, for named entities that agree on every property of the key."""

    label: Label
    key: tuple[RoleId, ...]


class Contradiction(_Row):
    """A clash: C(x) and ¬C(x), or ⊥(x) alone."""

    opposed: tuple[Label, ...]


class ValueOutside(_Row):
    """A clash: D(v) for a value v that does not lie in the data range that D stands for."""

    label: Label


class TwoValues(_Row):
    """A clash: (≤1 age)(x), age(x, v), age(x, w) for different values v and w."""

    label: Label
    role: RoleId


class SharedLink(_Row):
    """A clash: r(x, y) and s(x, y) for disjoint properties. Two spellings of one value are one y."""

    first: RoleId
    second: RoleId


class Apart(_Row):
    """A clash: a = b for entities that are told to differ."""

    entities: tuple[Node, ...]


Labelling: TypeAlias = Members | Implies | Conjunction | Excludes | Universal | Source | Loop | ValueTest
Linking: TypeAlias = Linked | Existential | LinksTo | SubRole | Composition
Merging: TypeAlias = Synonyms | Nominal | AtMostOne | Identifies
Check: TypeAlias = Contradiction | ValueOutside | TwoValues | SharedLink | Apart
Row: TypeAlias = Labelling | Linking | Merging | Check


class Table:
    """Rows, and the symbols that they are written in. Both only grow."""

    def __init__(self) -> None:
        self.symbols = Symbols()
        self.rows: list[Row] = []
        self._results: defaultdict[Label, list[Label]] = defaultdict(list)

    def add(self, row: Row) -> None:
        self.rows.append(row)
        if isinstance(row, Implies):
            self._results[row.label].append(row.result)

    def implied(self, label: Label) -> Collection[Label]:
        """The label, and those that `Implies` leads to from it."""
        return reachable([label], self._results)
