"""The course's operations on a knowledge base, in plain Python: unfold, expand and contract (docs/expansion.md).

`rules/` compiles statements to rows and `memory/` runs them. `expansion` shows a run to its users as `results`, and
`engine` to the other services; `focusing` expands one assertion. `hypotheses` turns a question about an axiom into one
about entities. `unfolding`, `contraction` and `profiling` go by the written definitions, which `terminology` finds.
`theory_kinds` and `languages` hold the course's kinds of theory and its grammars.
"""

from lode_rdf.expansion.contraction import contract
from lode_rdf.expansion.engine import ExpansionEngine
from lode_rdf.expansion.expansion import Expansion, expand
from lode_rdf.expansion.focusing import expand_one
from lode_rdf.expansion.profiling import profile
from lode_rdf.expansion.results import Profile
from lode_rdf.expansion.unfolding import unfold, unfold_stepwise

__all__ = [
    "Expansion",
    "ExpansionEngine",
    "Profile",
    "contract",
    "expand",
    "expand_one",
    "profile",
    "unfold",
    "unfold_stepwise",
]
