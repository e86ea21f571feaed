"""The warning of `logic.pitfalls` that depends on the facts."""

from lode_rdf.database.facts import StoredFacts, ranks
from lode_rdf.database.verbs import Sort, of_sort
from lode_rdf.errors import Warn
from lode_rdf.logic.core import lowered
from lode_rdf.logic.names import Inverse, named
from lode_rdf.logic.ontology import Ontology
from lode_rdf.logic.pitfalls import functional_role, merge_warning


def warn_of_merges(facts: StoredFacts, ontology: Ontology, warn: Warn) -> None:
    db, verbs = facts.db, {verb: number for number, verb in facts.verbs.of(Sort.LINK).items()}
    for form, (axiom, *_) in lowered(ontology.axioms()):
        if not (role := functional_role(form)) or named(role) not in verbs:
            continue
        ends = "o AS near, s AS far" if isinstance(role, Inverse) else "s AS near, o AS far"
        db.define("functional", f"SELECT s, o, {ends} FROM facts WHERE verb = {verbs[named(role)]}")
        db.store(
            "forked",
            """SELECT s, o, near, far, count(*) OVER (PARTITION BY near) AS size FROM functional JOIN terms ON id = far
            WHERE starts_with(text, '<') AND near IN (SELECT near FROM functional GROUP BY near HAVING count(*) > 1)""",
        )
        if not db.rows("SELECT 1 FROM forked WHERE size > 1 LIMIT 1"):
            continue
        db.store(
            "surprises",
            f"""SELECT * FROM forked ANTI JOIN (
                SELECT one.near FROM forked AS one JOIN facts ON one.far = facts.s AND {of_sort(Sort.SAME)}
                JOIN forked AS other ON other.near = one.near AND other.far = facts.o
                WHERE one.size = 2 AND facts.s <> facts.o
            ) AS told_same USING (near) WHERE size > 1""",
        )
        db.store("ranks", f"SELECT * FROM ({ranks()}) AS ranks WHERE id IN (SELECT unnest([s, o]) FROM surprises)")
        db.define(
            "ranked",
            """SELECT near, far, of_s.rank AS s_rank, of_o.rank AS o_rank
            FROM surprises JOIN ranks AS of_s ON of_s.id = s JOIN ranks AS of_o ON of_o.id = o""",
        )
        earliest = "SELECT near FROM ranked ORDER BY s_rank, o_rank LIMIT 1"
        if pair := db.column(f"SELECT far FROM ranked WHERE near IN ({earliest}) ORDER BY s_rank, o_rank LIMIT 2"):
            nodes, (places,) = facts.nodes(pair), db.column("SELECT count(DISTINCT near) FROM surprises")
            warn(merge_warning(role, axiom, nodes[pair[0]], nodes[pair[1]], places))
