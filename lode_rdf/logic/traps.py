"""Statements that are valid OWL, but seldom mean what their authors think."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from lode_rdf.logic.names import DATA, TOP, Concept, Property
from lode_rdf.logic.normal import without_links
from lode_rdf.logic.statements import Domain, Range, Statement
from lode_rdf.wording import some_of

_SHOWN = 12


def several_domains_or_ranges(axioms: Iterable[Statement]) -> Iterator[str]:
    ends: dict[type, defaultdict[Property, dict[Concept, None]]] = {Domain: defaultdict(dict), Range: defaultdict(dict)}
    for statement, _ in without_links(axioms):
        if isinstance(statement, Domain | Range) and statement.concept not in (TOP, DATA):
            ends[type(statement)][statement.property][statement.concept] = None
    for end, properties in ends.items():
        if names := sorted(str(prop) for prop, concepts in properties.items() if len(concepts) > 1):
            listed = some_of(names, _SHOWN)
            yield (
                f"{listed} {'each have' if names[1:] else 'has'} several {end.__name__.lower()}s: a reasoner takes "
                "their intersection, while validation checks them as alternatives; if either is meant, write a union"
            )
