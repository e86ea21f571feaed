"""Blocking: a witness that looks like earlier ones gets no witnesses of its own, so that a cyclic TBox ends."""

from collections import Counter

from lode_rdf.logic.names import Node
from lode_rdf.proofs.atoms import is_value
from lode_rdf.proofs.search.branch import Branch
from lode_rdf.proofs.search.recognition import support


def blocked(branch: Branch, lookalikes: int) -> set[Node]:
    """Those that come after so many unblocked lookalikes, and all below them.

    One lookalike is enough in ALC. Inverses with counting, chains and nominals can need more.
    """
    found: set[Node] = set()
    seen: Counter[frozenset[object]] = Counter()
    for node, label in branch.labels.items():
        if node not in branch.parents or is_value(node):
            continue
        if branch.find(branch.parents[node]) in found:
            found.add(node)
            continue
        recognised = (each for each in branch.theory.existentials if support(branch, each, node) is not None)
        look = frozenset([*label, *recognised])
        if seen[look] >= lookalikes:
            found.add(node)
        seen[look] += 1
    return found
