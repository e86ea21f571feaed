"""One run of the rules over the facts in a database."""

from collections import defaultdict
from collections.abc import Iterator
from copy import copy

from lode_rdf.database.facts import StoredFacts, is_stored
from lode_rdf.database.verbs import Sort, of_sort
from lode_rdf.expansion.rules import rows
from lode_rdf.expansion.rules.symbols import EVERYTHING, NOTHING, Label, RoleId, Stance, flipped
from lode_rdf.expansion.sql.abstraction import BARE, Abstraction
from lode_rdf.expansion.sql.attributes import StoredValues
from lode_rdf.expansion.sql.equality import Equality
from lode_rdf.expansion.sql.links import StoredLinks
from lode_rdf.expansion.sql.nodes import Messages, StoredNodes
from lode_rdf.expansion.sql.successors import StoredSuccessors
from lode_rdf.logic.concepts import is_data_range
from lode_rdf.logic.expression import walk
from lode_rdf.logic.facts import Facts
from lode_rdf.logic.names import TOP, Concept, Entity
from lode_rdf.logic.normal import nnf
from lode_rdf.logic.ontology import Ontology


class StoredSaturation:
    """It leaves the tables `nodes`, `links` and `synonyms`. `asked` is the label of the concept that it was given."""

    def __init__(self, facts: StoredFacts, ontology: Ontology, question: Concept = TOP) -> None:
        self.facts, self.schema = facts, without_stored(ontology)
        self._db = db = facts.db
        self.abstraction = abstraction = Abstraction(self.schema)
        concepts, self.symbols = abstraction.compiler.concepts, abstraction.table.symbols
        self._told = {verb: concepts.require(each) for verb, each in facts.verbs.of(Sort.MEMBER, Sort.DENIED).items()}
        roles = {verb: self.symbols.role(each) for verb, each in facts.verbs.of(Sort.LINK, Sort.ATTRIBUTE).items()}
        self.asked = EVERYTHING if is_data_range(question) else concepts.recognise(nnf(question), Stance.ASKED)
        named = {abstraction.store.nodes.intern(part) for part in walk(question) if isinstance(part, Entity)}
        abstraction.store.add(EVERYTHING, named)
        self.values = StoredValues(db, abstraction, [*(form for form, _ in abstraction.compiler.core), question])
        concrete = abstraction.start()
        ids = facts.ids(concrete)
        self._index_rows()
        with db.working("Expanding"):
            self.nodes = StoredNodes(db, abstraction, {ids[node]: type_id for node, type_id in concrete.items()})
            self.links = StoredLinks(db, abstraction.table.rows, roles)
            self.equality = Equality(db, abstraction, self.nodes, self.links)
            self.successors = StoredSuccessors(db, abstraction, self.nodes, self.links)
            self._saturate()

    def _index_rows(self) -> None:
        self._universals: defaultdict[Label, list[rows.Universal]] = defaultdict(list)
        self._sources: defaultdict[RoleId, set[Label]] = defaultdict(set)
        self._loops: defaultdict[RoleId, set[Label]] = defaultdict(set)
        for row in self.abstraction.table.rows:
            match row:
                case rows.Universal(_, label):
                    self._universals[label].append(row)
                case rows.Source(_, role, result):
                    self._sources[role].add(result)
                case rows.Loop(_, role, result):
                    self._loops[role & ~1].add(result)

    def _saturate(self) -> None:
        equality, messages = self.equality, Messages()
        self._tell(messages)
        self._from_links(messages)
        self.nodes.refine(messages)
        # A concrete node starts with labels, and has not sent those either.
        self.nodes.moves = [move._replace(before=BARE) for move in self.nodes.moves]
        are_links_new = equality.merge([f"SELECT s AS a, o AS b FROM facts WHERE {of_sort(Sort.SAME)}"])
        while True:
            self._pass_labels(are_links_new)
            if self._link_types() or equality.merge([*equality.by_nominals(), *equality.by_counting()]):
                are_links_new = True
                continue
            are_labels_new, are_links_new = equality.inherit()
            if not (are_labels_new or are_links_new):
                if not (equality.merge([*equality.by_keys()]) or self.successors.grow()):
                    return
                are_links_new = True

    def _tell(self, messages: Messages) -> None:
        db, entity, absurd = self._db, messages.token([EVERYTHING]), messages.token([NOTHING])
        told = [(verb, messages.token([label, EVERYTHING])) for verb, label in self._told.items()]
        db.put("told_tokens", "verb INTEGER, token INTEGER", told)
        messages.queries += [
            "SELECT s AS id, token FROM facts JOIN told_tokens USING (verb)",
            f"SELECT s AS id, {entity} AS token FROM facts WHERE {of_sort(Sort.DECLARED, Sort.SAME, Sort.DIFFERENT)}",
            f"SELECT o AS id, {entity} AS token FROM facts WHERE {of_sort(Sort.SAME, Sort.DIFFERENT)}",
            f"SELECT s AS id, {absurd} AS token FROM facts WHERE {of_sort(Sort.DIFFERENT)} AND s = o",
        ]

    def _from_links(self, messages: Messages) -> None:
        """What a link says of its ends, whatever their types."""
        db, values = self._db, self.values
        values.place(messages, self.links.roles)
        starts = [
            (role, messages.token(self._sources[role] | (set() if is_value else {EVERYTHING})))
            for role in self._arc_roles()
            if not ((is_value := flipped(role) in values.roles) and flipped(role) in values.idle)
        ]
        db.put("starts", "role INTEGER, token INTEGER", starts)
        arcs = self.links.arcs({role for role, _ in starts})
        messages.queries.append(f"SELECT s AS id, token FROM {arcs} AS arcs JOIN starts USING (role)")
        if loops := [
            (role, messages.token(labels)) for role, labels in self._loops.items() if role in self.links.roles
        ]:
            db.put("loops", "role INTEGER, token INTEGER", loops)
            messages.queries.append("SELECT s AS id, token FROM links JOIN loops USING (role) WHERE s = o")

    def _pass_labels(self, are_links_new: bool) -> None:
        """Apply each ∀ until no type changes. Only what is new is sent: a node's new labels, or all over new links."""
        while True:
            messages = Messages()
            if are_links_new:
                self._from_links(messages)
            sends = [(*key, messages.token(labels)) for key, labels in self._sends(everything=are_links_new)]
            if sends:
                self._db.put("sends", "move INTEGER, role INTEGER, token INTEGER", sends)
                messages.queries.append(
                    f"""SELECT o AS id, token FROM {self.links.arcs({role for _, role, _ in sends})} AS arcs
                    JOIN (SELECT id, move FROM nodes WHERE move IN (SELECT move FROM sends)) AS senders ON id = s
                    JOIN sends USING (move, role)"""
                )
            if not (messages.queries and self.nodes.refine(messages)):
                return
            are_links_new = False

    def _sends(self, *, everything: bool) -> Iterator[tuple[tuple[int, RoleId], set[Label]]]:
        types, roles = self.abstraction.types, self._arc_roles() - self.values.idle
        for number, move in enumerate(self.nodes.moves):
            labels = types[move.after].labels - (frozenset() if everything else types[move.before].labels)
            by_role: defaultdict[tuple[int, RoleId], set[Label]] = defaultdict(set)
            for row in (row for label in labels for row in self._universals.get(label, ())):
                if row.role in roles:
                    by_role[number, row.role].add(row.filler)
            yield from by_role.items()

    def _link_types(self) -> bool:
        """Add the links that the abstraction has: to nominals, above all, and from a node to itself."""
        if not (found := [*self.abstraction.links(self.nodes.types)]):
            return False
        self._db.put("type_links", "role INTEGER, s_type INTEGER, o_type INTEGER", found)
        return self.links.add(
            """SELECT role, id AS s, id AS o FROM type_links JOIN nodes ON type = s_type WHERE o_type IS NULL
            UNION ALL SELECT role, of_s.id, of_o.id FROM type_links
            JOIN nodes AS of_s ON of_s.type = s_type JOIN nodes AS of_o ON of_o.type = o_type""",
            {role for role, *_ in found},
        )

    def _arc_roles(self) -> set[RoleId]:
        return {way for role in self.links.roles for way in (role, flipped(role))}


def without_stored(ontology: Ontology) -> Ontology:
    """All but what the database has. Links of the built-in properties stay, so that the compiler lists them."""
    schema = copy(ontology)
    schema.compound = {key: each for key, each in ontology.compound.items() if not is_stored(each)}
    schema.facts = Facts()
    for prop in (prop for prop in ontology.facts.links if prop.is_builtin):
        ends = (map(ontology.facts.nodes.__getitem__, pair) for pair in ontology.facts.links[prop])
        schema.facts.links[prop] = {
            (one, other) for one, other in (map(schema.facts.nodes.intern, each) for each in ends)
        }
    return schema
