"""The regions of a Venn diagram: which must be empty, and which entities are certain to be in each."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import TypeAlias

from lode_rdf.errors import InputError
from lode_rdf.logic.answer import Answer
from lode_rdf.logic.concepts import intersection, is_data_range
from lode_rdf.logic.names import Concept, Entity
from lode_rdf.notation.questions import read_query
from lode_rdf.services.engines import Engines
from lode_rdf.services.registry import DEFAULT

Region: TypeAlias = tuple[bool, ...]  # for each concept, whether the region is inside it

_MOST_FACTS = 2000  # placing entities takes a retrieval for each region


@dataclass(frozen=True)
class Regions:
    circles: Sequence[Concept]
    empty: Sequence[Region]
    members: Mapping[Region, Sequence[Entity]]


def regions(engines: Engines, concepts: Sequence[Concept | str], engine: str = DEFAULT) -> Regions:
    circles = [_circle(engines, each) for each in concepts]
    if len(circles) not in (2, 3):
        raise InputError(f"a Venn diagram takes two or three etypes, not {len(circles)}")
    judge, has_few_facts = engines.named(engine), len(engines.ontology.facts) <= _MOST_FACTS
    empty, members = [], {}
    for region in every_region(len(circles)):
        concept = intersection(each if inside else ~each for each, inside in zip(circles, region, strict=True))
        if judge.ask(concept) is Answer.NO:
            empty.append(region)
        elif has_few_facts and (found := [each for each in judge.find(concept) if isinstance(each, Entity)]):
            members[region] = found
    return Regions(circles, empty, members)


def every_region(circles: int) -> list[Region]:
    """From the outside inwards."""
    return sorted(product((False, True), repeat=circles), key=sum)


def _circle(engines: Engines, given: Concept | str) -> Concept:
    found = read_query(given, engines.vocabulary)
    if not isinstance(found, Concept) or is_data_range(found):
        raise InputError(f"a Venn diagram is drawn for etypes, and {given} is not one")
    return found
