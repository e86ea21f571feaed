"""Three things that plans need and SQL lacks: numbers for sets, connected components, and what can be reached."""

from collections import defaultdict
from collections.abc import Callable, Collection
from itertools import count

from lode_rdf.database.connection import Database

_BITS = 62


def number_sets(db: Database, name: str, pairs: str, tokens: int) -> Callable[[int], Collection[int]]:
    """From `(id, token)`, with tokens below a bound, store `(id, key)`. Two keys are equal just if their sets are.

    Gives the function from a key to its set. The key 0 is the empty set's.
    """
    if tokens <= _BITS:
        db.store(name, f"SELECT id, bit_or(CAST(1 AS BIGINT) << token) AS key FROM ({pairs}) AS pairs GROUP BY id")
        return lambda key: [token for token in range(tokens) if key >> token & 1]
    db.store("set_pairs", f"SELECT DISTINCT id, CAST(token AS BIGINT) AS token FROM ({pairs}) AS pairs")
    for attempt in count():
        db.store(
            name, f"SELECT id, bit_xor(scrambled(token + {1 + attempt * tokens})) AS key FROM set_pairs GROUP BY id"
        )
        found = db.rows(
            f"""SELECT key, token, count(*) = min(size) FROM set_pairs JOIN {name} USING (id)
            JOIN (SELECT key, count(*) AS size FROM {name} GROUP BY key) AS sizes USING (key) GROUP BY key, token"""
        )
        if all(key and is_in_all for key, _, is_in_all in found):  # or two sets have one fingerprint
            break
    db.drop("set_pairs")
    sets: defaultdict[int, list[int]] = defaultdict(list)
    for key, token, _ in found:
        sets[key].append(token)
    return sets.__getitem__


def components(db: Database, name: str, pairs: str) -> bool:
    """From `(a, b)`, store `(id, root)` for each end, where the root is the largest id that it is connected to.

    Each round joins every tree to its largest neighbour and halves the paths, so long chains take few rounds.
    False if no pair has two different ends.
    """
    db.store("apart", f"SELECT DISTINCT least(a, b) AS a, greatest(a, b) AS b FROM ({pairs}) AS pairs WHERE a <> b")
    db.store(name, "SELECT id, id AS root FROM (SELECT a AS id FROM apart UNION SELECT b FROM apart) AS ends")
    has_pairs = False
    while not db.is_empty("apart"):
        has_pairs = True
        db.store("moved", "SELECT a AS old, max(b) AS new FROM apart GROUP BY a")
        while db.rows("SELECT 1 FROM moved WHERE new IN (SELECT old FROM moved) LIMIT 1"):
            db.store(
                "moved",
                """SELECT near.old, coalesce(far.new, near.new) AS new
                FROM moved AS near LEFT JOIN moved AS far ON far.old = near.new""",
            )
        db.store(name, f"SELECT id, coalesce(new, root) AS root FROM {name} LEFT JOIN moved ON old = root")
        db.store(
            "apart",
            """SELECT DISTINCT least(x, y) AS a, greatest(x, y) AS b FROM (
                SELECT coalesce(of_a.new, a) AS x, coalesce(of_b.new, b) AS y FROM apart
                LEFT JOIN moved AS of_a ON of_a.old = a LEFT JOIN moved AS of_b ON of_b.old = b
            ) AS renamed WHERE x <> y""",
        )
    db.drop("apart", "moved")
    return has_pairs


def reachable(db: Database, name: str, starts: str, steps: str) -> None:
    """Store `(id)` for the starts, and for all that steps `(s, o)` lead to from them."""
    db.store("frontier", f"SELECT DISTINCT id FROM ({starts}) AS starts")
    db.store(name, "SELECT id FROM frontier")
    while not db.is_empty("frontier"):
        db.store(
            "frontier",
            f"SELECT o AS id FROM ({steps}) AS steps WHERE s IN (SELECT id FROM frontier) EXCEPT SELECT id FROM {name}",
        )
        db.append(name, "SELECT id FROM frontier")
