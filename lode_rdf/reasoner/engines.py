"""The two engines that owlready2 bundles, and how they differ."""

from dataclasses import dataclass

from lode_rdf.errors import LodeError


@dataclass(frozen=True)
class Engine:
    name: str
    title: str
    takes_unknowns: bool  # dtypes and values whose meaning it is not told
    takes_builtins: bool  # in rules
    keeps_clauses: bool  # so that a few more assertions need no new reasoner
    lists_implied_links: bool  # those that come from chains and transitivity


HERMIT = Engine("hermit", "HermiT", True, False, True, False)
PELLET = Engine("pellet", "Pellet", False, True, False, True)


def engine_named(name: str) -> Engine:
    for engine in (HERMIT, PELLET):
        if engine.name == name:
            return engine
    raise LodeError(f"there is no reasoner called {name}; choose hermit or pellet")
