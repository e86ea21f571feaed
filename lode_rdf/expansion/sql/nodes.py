"""The real nodes with their types: `nodes(id, type, move)`. A *move* is a node's last change of type."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from lode_rdf.database.connection import Database, union
from lode_rdf.database.sets import number_sets
from lode_rdf.expansion.rules.symbols import Label
from lode_rdf.expansion.sql.abstraction import BARE, Abstraction, TypeId


class Message(NamedTuple):
    """What a node is told: that it has these labels, and all of that type's."""

    labels: frozenset[Label]
    type: TypeId = BARE


class Move(NamedTuple):
    before: TypeId
    after: TypeId
    size: int


class Messages:
    """Those of one round, each with the query that gives it its `(id, token)`."""

    def __init__(self) -> None:
        self.tokens: dict[Message, int] = {}
        self.queries: list[str] = []

    def token(self, labels: Iterable[Label] = (), type_id: TypeId = BARE) -> int:
        return self.tokens.setdefault(Message(frozenset(labels), type_id), len(self.tokens))


class StoredNodes:
    def __init__(self, db: Database, abstraction: Abstraction, concrete: dict[int, TypeId]) -> None:
        self._db, self._abstraction = db, abstraction
        self.moves: list[Move] = []
        db.put("nodes", "id, type INTEGER", concrete.items())

    @property
    def types(self) -> dict[TypeId, frozenset[Label]]:
        """Those that some node has."""
        return {move.after: self._abstraction.types[move.after].labels for move in self.moves}

    def having(self, label: Label) -> list[TypeId]:
        return [type_id for type_id, labels in self.types.items() if label in labels]

    def put_having(self, name: str, labels: Collection[Label]) -> None:
        """A table `(type, label)` that says which types have each of these."""
        rows = ((type_id, label) for type_id, own in self.types.items() for label in own.intersection(labels))
        self._db.put(name, "type INTEGER, label INTEGER", rows)

    def refine(self, messages: Messages, kept: str = "nodes") -> bool:
        """Deliver the messages to the `kept` nodes, and to new ones. False if no node's type changes."""
        db, said = self._db, [*messages.tokens]
        tokens_of = number_sets(db, "received", union(messages.queries), len(said))
        db.store(
            "signatures",
            f"""SELECT coalesce(old.id, received.id) AS id, coalesce(type, {BARE}) AS was, coalesce(key, 0) AS key
            FROM {kept} AS old FULL JOIN received ON old.id = received.id""",
        )
        db.drop("received")
        census = db.rows("SELECT was, key, count(*) FROM signatures GROUP BY was, key ORDER BY was, key")
        heard = [(was, [said[token] for token in tokens_of(key)]) for was, key, _ in census]
        types = self._abstraction.refined(
            [({was, *(each.type for each in some)}, {n for each in some for n in each.labels}) for was, some in heard]
        )
        self.moves = [Move(was, now, size) for (was, _, size), now in zip(census, types, strict=True)]
        moves = ((was, key, now, move) for move, ((was, key, _), now) in enumerate(zip(census, types, strict=True)))
        db.put("moves", "was INTEGER, key, type INTEGER, move INTEGER", moves)
        db.define("nodes", "SELECT id, type, move FROM signatures JOIN moves USING (was, key)")
        return any(move.before != move.after for move in self.moves)
