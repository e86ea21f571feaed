"""A rule passes over a value that it cannot place, such as an ill-typed one. This finds where it may have."""

from collections.abc import Iterable
from itertools import combinations

from lode_rdf.expansion.memory.store import Store
from lode_rdf.expansion.rules.symbols import EVERYTHING, RoleId
from lode_rdf.logic.concepts import AtMost, Cardinality, Exactly, HasValue, OneOf, Only, Some
from lode_rdf.logic.dtypes import Dtypes
from lode_rdf.logic.expression import Expression, walk
from lode_rdf.logic.names import DATA, STRING, Attribute, Concept, Dtype, Value
from lode_rdf.logic.statements import NegativeRelation
from lode_rdf.logic.values import is_ill_typed, same_value

OPEN_VALUE = "a value whose meaning is not known"


def any_unplaced(values: Iterable[Value], within: Concept, dtypes: Dtypes) -> bool:
    """Whether a value is ill-typed, or neither in a data range nor outside it."""
    own = within.iri if isinstance(within, Dtype) and within not in dtypes.definitions else None
    if own == STRING.iri:  # every text is a valid string
        values = [value for value in values if value.dtype.iri != own]
    return any(is_ill_typed(v) or (v.dtype.iri != own and dtypes.contains(within, v) is None) for v in values)


class OpenValues:
    def __init__(self, store: Store) -> None:
        self._store = store
        self._attributes: dict[object, RoleId] = {
            prop: role for prop, role in store.symbols.roles.items() if type(prop) is Attribute and store.pairs[role]
        }
        self._verdicts: dict[tuple[RoleId, Concept | None], bool] = {}

    def affect(self, expression: Expression) -> bool:
        return bool(self._attributes) and any(map(self._is_open, walk(expression)))

    def _is_open(self, part: Expression) -> bool:
        if (role := self._attributes.get(getattr(part, "property", None))) is not None:
            match part:
                case AtMost() | Exactly() if self._has_open(role, None):
                    return True
                case Some(_, within) | Only(_, within) | Cardinality(_, _, within):
                    return within != DATA and self._has_open(role, within)
                case HasValue(_, value) | NegativeRelation(_, _, value):
                    return self._has_open(role, OneOf((value,)))
        return False

    def _has_open(self, role: RoleId, within: Concept | None) -> bool:
        if (role, within) not in self._verdicts:
            self._verdicts[role, within] = self._has_unplaced(role, within) if within else self._has_incomparable(role)
        return self._verdicts[role, within]

    def _has_unplaced(self, role: RoleId, within: Concept) -> bool:
        store, nodes = self._store, set(self._store.links(role).targets)
        if isinstance(within, Dtype) and not within.is_builtin and within not in store.dtypes.definitions:
            nodes -= store.members[store.symbols.label(within)]  # such a dtype holds whatever a rule puts in it
        return any_unplaced((value for _, value in store.values(nodes)), within, store.dtypes)

    def _has_incomparable(self, role: RoleId) -> bool:
        store, links = self._store, self._store.links(role)
        groups = (store.values(links.of(node)) for node in links.forking(store.members[EVERYTHING]))
        return any(same_value(one, other) is None for each in groups for (_, one), (_, other) in combinations(each, 2))
