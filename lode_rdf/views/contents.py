"""What a knowledge base holds."""

from collections.abc import Sequence
from itertools import islice

from lode_rdf.kb import KnowledgeBase
from lode_rdf.logic.census import Census, census
from lode_rdf.logic.ontology import Header, Ontology
from lode_rdf.logic.statements import Domain, Link, Range, Statement
from lode_rdf.support.wording import counted
from lode_rdf.support.words import UsersText, speaks_owl
from lode_rdf.views.document import Block, Document, Table, Text, remainder, section
from lode_rdf.views.look import Look

_OPEN_UP_TO = 40  # statements; longer lists start folded


def identity_rows(header: Header) -> list[list[Text]]:
    """What the ontology calls itself. One with no IRI and no version gets no row."""
    said = {"Ontology": header.iri, "Version IRI": header.version, "Version": header.version_info}
    return [[Text(what), Text(UsersText(text))] for what, text in said.items() if text]


def census_rows(counts: Census) -> list[list[Text]]:
    role = "object property" if speaks_owl() else "property"
    names = {"etype": counts.etypes, role: counts.properties, "attribute": counts.attributes}
    named = ", ".join(counted(number, noun) for noun, number in (names | {"entity": counts.entities}).items())
    told = f"{counted(counts.axioms, 'axiom')}, {counted(counts.assertions, 'assertion')}"
    imported = f"{counts.imported:,} of them imported" if counts.imported else ""
    return [[Text("Names"), Text(named)], [Text("Statements"), Text(told, note=imported)]]


def knowledge_base(kb: KnowledgeBase, look: Look) -> Document:
    return [Table([], census_rows(census(kb.ontology, kb.closure))), *statements(kb.ontology, look)]


def statements(ontology: Ontology, look: Look) -> list[Block]:
    links = [axiom for axiom in ontology.axioms() if isinstance(axiom, Link | Domain | Range)]
    others = [axiom for axiom in ontology.axioms() if not isinstance(axiom, Link | Domain | Range)]
    groups: dict[str, tuple[Sequence[Statement], int]] = {
        "TBox": (others, len(others)),
        "Links of the ETG": (links, len(links)),
        "ABox": ([*islice(ontology.assertions(), look.most)], ontology.sizes()[1]),
    }
    blocks: list[Block] = []
    for title, (told, total) in groups.items():
        shown = told[: look.most]
        listing = [look.cited(shown, {}), *remainder(total - len(shown))] if shown else []
        is_long = total > _OPEN_UP_TO
        blocks += section(f"{title} ({counted(total, 'statement')})" if is_long else title, listing, folded=is_long)
    return blocks
