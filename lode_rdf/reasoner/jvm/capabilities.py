"""How the engines differ in what they can be sent: the two that owlready2 bundles, and Konclude."""

from dataclasses import dataclass

from lode_rdf.errors import LodeError


@dataclass(frozen=True)
class Capabilities:
    title: str
    takes_unknowns: bool = False  # dtypes and values whose meaning it is not told
    takes_text_facets: bool = False  # lengths, patterns and language ranges
    takes_builtins: bool = False  # in rules
    takes_transitivity: bool = False  # where there is no chain; see `chains`
    hides_fresh: bool = False  # etypes, from its hierarchies
    keeps_clauses: bool = False  # so that a few more assertions need no new reasoner
    has_faults: bool = False  # see `workarounds` for those that are avoided, and `pellet_fragment` for the rest

    @property
    def name(self) -> str:
        return self.title.lower()


KONCLUDE = Capabilities("Konclude")
_ON_JAVA = (
    Capabilities("HermiT", takes_unknowns=True, takes_text_facets=True, hides_fresh=True, keeps_clauses=True),
    Capabilities("Pellet", takes_builtins=True, takes_transitivity=True, has_faults=True),
)


def engine_named(name: str) -> Capabilities:
    for engine in _ON_JAVA:
        if engine.name == name:
            return engine
    raise LodeError(f"there is no reasoner called {name}; choose hermit or pellet")
